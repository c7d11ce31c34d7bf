"""Which vertices are in every minimal optimum, and which in some, without listing the optima.

A vertex is in doubt while all the optima seen so far treat it as the first one does. One search
asks about all such vertices at once: their weights are tilted against the first optimum, so that
any optimum that differs on one of them becomes the lighter. Either it finds one, which tends to
differ on many, or its bound settles them all.
"""

from __future__ import annotations

import numpy as np

from nx_fvs.graph.arrays import KEPT, Indices, Mask
from nx_fvs.native import routines
from nx_fvs.native.cycles import cycle_finder
from nx_fvs.search import components
from nx_fvs.search.optima import Optima


def classify(optima: Optima) -> tuple[Mask, Mask]:
    """The vertices that are in every minimal optimum, and those that are in at least one."""
    classifier = _Classifier(optima)
    classifier.settle_by_weight()
    classifier.settle_weightless()
    return classifier.always, classifier.ever


class _Classifier:
    def __init__(self, optima: Optima) -> None:
        self._optima, self._problem = optima, optima.problem
        self.always, self.ever = optima.first.copy(), np.zeros_like(optima.first)
        self._latest = optima.first
        # What is proven of all minimal optima, which shrinks later searches.
        self._taken, self._kept = np.zeros_like(optima.first), self._problem.weights == KEPT
        self._guards = components.guards(self._problem)
        self._weights: list[int] = self._problem.weights.tolist()
        self._offered = [-1] * self._problem.n
        self._note(optima.first)

    def _note(self, chosen: Mask) -> None:
        """Learn from a minimal optimum."""
        fresh = np.flatnonzero(chosen & ~self.ever).tolist()
        self._latest = chosen
        self.always &= chosen
        self.ever |= chosen
        for v in sorted(fresh, key=self._weights.__getitem__, reverse=True):
            self._note_stand_ins(v)

    def _note_stand_ins(self, v: int) -> None:
        """A vertex on all the cycles of ``v`` can take its place, if it is no heavier. A long
        path would otherwise cost a search for each of its vertices."""
        weight, stack = self._weights[v], [v]
        while stack:
            if self._offered[u := stack.pop()] < weight:
                self._offered[u] = weight
                self.ever[u] |= self._weights[u] <= weight
                stack += self._guards.get(u, ())

    def settle_by_weight(self) -> None:
        """Settle all but whether a weightless vertex is ever needed."""
        unseen = ~(self._optima.weightless | self._kept)
        groups = [np.arange(self._problem.n, dtype=np.int32)]
        while groups:
            group = groups.pop()
            group = group[(self.always | (unseen & ~self.ever))[group]]
            if not len(group):
                continue
            chosen = self._differing(group)
            if chosen is None:
                self._taken[group], self._kept[group] = self.always[group], ~self.always[group]
            elif self._is_news(chosen, group):
                self._note(chosen)
                groups.append(group)
            elif len(group) > 1:
                groups += np.array_split(group, 2)

    def _is_news(self, chosen: Mask, group: Indices) -> bool:
        """Weights with no room for a fine tilt can let a heavier set win."""
        differs = (chosen[group] != self.always[group]).any()
        return bool(differs) and self._problem.weigh(chosen) <= self._optima.limit

    def _differing(self, group: Indices) -> Mask | None:
        """A minimal set to look at, or None if all the optima agree on ``group``."""
        optima, problem = self._optima, self._problem
        if len(group) == 1:
            taken, kept = self._taken.copy(), self._kept.copy()
            (kept if self.always[group[0]] else taken)[group] = True
            chosen = optima.find(taken, kept, self._latest)
        else:
            # Twice the slack, because a bound on rounded weights has a tolerance of its own.
            tilt, free = 2 * optima.slack + 1, ~(self._taken | self._kept)
            inside, outside = group[self.always[group]], group[~self.always[group]]
            room = (KEPT - 1 - tilt * len(inside)) // max(1, problem.weigh(free))
            factor = min(room, 1 if optima.slack else len(group) + 1)
            if factor < 1 or int(problem.weights[outside].min(initial=KEPT)) * factor < tilt:
                return optima.first
            weights = np.where(free, problem.weights, 0) * factor
            weights[inside] += tilt
            weights[outside] -= tilt
            limit = int(weights[optima.first].sum()) - 1 - optima.slack // 2
            weights[~free] = KEPT
            tilted = routines.isolate(problem, self._taken).with_weights(weights)
            chosen = optima.within(tilted, limit, self._latest)
        return None if chosen is None else routines.make_minimal(problem, chosen | self._taken)

    def settle_weightless(self) -> None:
        """A weightless vertex counts if an optimum takes it and spares the rest of a cycle."""
        optima, problem = self._optima, self._problem
        if not (doubtful := np.flatnonzero(optima.weightless & ~self.ever).tolist()):
            return
        # The cycles that the first optimum breaks for free are the likeliest to be spared.
        paid = self._taken | (optima.first & ~optima.weightless)
        for v in doubtful:
            if not self.ever[v] and (chosen := self._needing(v, paid)) is not None:
                self._note(routines.make_minimal(problem, chosen))

    def _needing(self, v: int, paid: Mask) -> Mask | None:
        """If no optimum spares a given cycle, each takes a first vertex of it: disjoint cases."""
        cases = [(_with(self._taken, [v]), self._kept)]
        while cases:
            taken, kept = cases.pop()
            self._optima.control.check()
            likely = cycle_finder(self._problem, taken | (paid & ~kept))(v)
            if not (cycle := likely or cycle_finder(self._problem, taken)(v)):
                continue
            others = [u for u in cycle[1:] if not kept[u]]
            if (chosen := self._optima.find(taken, _with(kept, others), self._latest)) is not None:
                return chosen
            culprits = self._culprits(taken, kept, others)
            cases += [
                (_with(taken, [u]), _with(kept, culprits[:i])) for i, u in enumerate(culprits)
            ]
        return None

    def _culprits(self, taken: Mask, kept: Mask, needed: list[int]) -> list[int]:
        """A minimal part of ``needed`` that no optimum of the case can spare either."""
        for u in sorted(needed, key=self._weights.__getitem__):
            fewer = [other for other in needed if other != u]
            if self._optima.find(taken, _with(kept, fewer), self._latest) is None:
                needed = fewer
        return needed


def _with(vertices: Mask, more: list[int]) -> Mask:
    both = vertices.copy()
    both[more] = True
    return both
