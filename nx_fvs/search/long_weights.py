"""Finishing a search exactly when integer weights are too long for the engines' 62 bits.

Round the weights of the best set up and all others down. If the set is still a lightest one, it
is so under the true weights. If not, branch on a heavy vertex: once it is decided, the rest can be
rounded more finely, and in the end not at all.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from itertools import compress

import numpy as np

from nx_fvs.graph.arrays import KEPT, Mask
from nx_fvs.graph.gaps import LP_BITS, close_gap
from nx_fvs.native import routines
from nx_fvs.native.control import Control
from nx_fvs.native.engine import Settings
from nx_fvs.search.decomposition import Decomposition
from nx_fvs.search.piece import GREEDY, START
from nx_fvs.search.problem import Problem

_WORK_A_CASE, _WORK_A_VERTEX = 300_000, 1_000


class ExactFinish:
    """Improves ``best`` under the true ``weights``. The problem's own only say who is kept."""

    def __init__(
        self, problem: Problem, weights: Sequence[int], best: Mask, settings: Settings
    ) -> None:
        settings = replace(settings, tolerance=0.0, workers=1)
        self._size = problem.n
        self.work: Counter[str] = Counter()
        """What each engine has spent."""
        self._components = [
            (at, _Component(part, [weights[v] for v in at.tolist()], best[at], settings, self.work))
            for at, part in problem.cyclic_parts()
        ]

    def run(self, work: int, control: Control) -> None:
        """Prove ``best`` optimal, unless that takes more than ``work``."""
        end = control.c.work + work
        for vertices, component in self._components:
            end += _WORK_A_CASE + _WORK_A_VERTEX * len(vertices)
            component.run(end, control)

    @property
    def best(self) -> Mask:
        chosen = np.zeros(self._size, dtype=np.bool_)
        for vertices, component in self._components:
            chosen[vertices] = component.best
        return chosen

    @property
    def is_proven(self) -> bool:
        return all(component.is_proven for _, component in self._components)

    def found_by(self, first_found_by: set[str]) -> set[str]:
        """The finders of the first set keep their credit if some component still has its part."""
        return set[str]().union(*(part.found_by or first_found_by for _, part in self._components))

    @property
    def proved_by(self) -> set[str]:
        return set[str]().union(*(component.proved_by for _, component in self._components))


class _Component:
    def __init__(
        self,
        problem: Problem,
        weights: list[int],
        best: Mask,
        settings: Settings,
        work: Counter[str],
    ) -> None:
        self._problem, self._weights, self._settings, self._work = problem, weights, settings, work
        self.best, self._upper = best, self._weigh(best)
        self.found_by: set[str] = set()
        self.proved_by: set[str] = set()
        self.is_proven = False

    def run(self, end: int, control: Control) -> None:
        problem = self._problem
        cases = [(np.zeros(problem.n, dtype=np.bool_), problem.weights == KEPT)]
        proved_by: set[str] = set()
        while cases:
            taken, kept = cases.pop()
            room = self._upper - self._weigh(taken)
            kept = kept | (np.array([w >= room for w in self._weights], dtype=np.bool_) & ~taken)
            control.c.work += _WORK_A_CASE + _WORK_A_VERTEX * problem.n
            if room <= 0 or routines.find_cycle(problem, ~kept):
                continue
            free = ~(taken | kept)
            short, unit = _shortened(list(compress(self._weights, free)), self.best[free].tolist())
            parts = self._solved(taken, free, short, end, control)
            if parts is None:
                return
            proved_by |= parts.proved_by
            rest = parts.best & free
            is_lighter = self._offer(rest | taken, parts.found_by - {START} or {GREEDY})
            if unit is None or not rest.any():
                continue
            excess = sum(-w % unit for w in compress(self._weights, self.best & free))
            if is_lighter:
                cases.append((taken, kept))
            elif parts.lower * unit - excess < room:
                heaviest = max(np.flatnonzero(rest).tolist(), key=self._weights.__getitem__)
                decided = np.arange(problem.n) == heaviest
                cases += [(taken, kept | decided), (taken | decided, kept)]
        self.is_proven, self.proved_by = True, proved_by

    def _solved(
        self, taken: Mask, free: Mask, short: list[int], end: int, control: Control
    ) -> Decomposition | None:
        control.check()
        weights = np.full(len(free), KEPT)
        weights[free] = short
        problem = self._problem.isolate(taken).with_weights(weights)
        parts = Decomposition(problem, self._settings, control, start=self.best)
        with closing(parts.schedule(control)) as schedule:
            while parts.lower < parts.upper and control.c.work < end:
                schedule.advance(control)
        self._work.update(schedule.work)
        return parts if control.c.work < end else None

    def _offer(self, valid: Mask, by: set[str]) -> bool:
        minimal = routines.make_minimal(self._problem, valid)
        weight = self._weigh(minimal)
        if weight >= self._upper:
            return False
        self.best, self._upper, self.found_by = minimal, weight, by
        return True

    def _weigh(self, chosen: Mask) -> int:
        return sum(compress(self._weights, chosen.tolist()))


def _shortened(weights: list[int], round_up: list[bool]) -> tuple[list[int], int | None]:
    """Weights that fit, and their unit; or no unit if they rank all sets as the true ones do."""
    common = math.gcd(*weights) or 1
    closed, _ = close_gap(weights, max(weights, default=0) >> LP_BITS)
    if sum(same := min([w // common for w in weights], closed, key=sum)) < KEPT:
        return same, None
    unit = 1 << (sum(weights).bit_length() - LP_BITS)
    return [
        -(-w // unit) if up else w // unit for w, up in zip(weights, round_up, strict=True)
    ], unit
