"""Every inclusion-minimal optimal set, by Lawler's partition with the exact solver as its oracle.

No other minimal set contains a solution ``s1..sk``, so each spares a first ``si``. That splits the
remaining sets into disjoint cases, in each of which some vertices are taken and one is kept. So
the reductions need no strict forms: they only ever have to find one optimum.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from nx_fvs.graph.arrays import KEPT, Mask
from nx_fvs.native import routines
from nx_fvs.native.control import Control
from nx_fvs.native.engine import Settings
from nx_fvs.search import components
from nx_fvs.search.decomposition import Decomposition
from nx_fvs.search.problem import Problem


def optimal_sets(problem: Problem, settings: Settings, tie: float) -> Iterator[Mask]:
    """All combinations of the components' sets. Weights within the share ``tie`` are equal."""
    parts = list(components.with_cycles(problem))
    sources = [_Enumerator(component, settings, tie).sets() for _, component in parts]
    seen = [[next(source)] for source in sources]
    chosen = np.zeros(problem.n, dtype=np.bool_)
    for (vertices, _), sets in zip(parts, seen, strict=True):
        chosen[vertices] = sets[0]
    position = [0] * len(parts)
    while True:
        yield chosen.copy()
        # An odometer, whose wheels grow during their first turn.
        for i, (vertices, _) in enumerate(parts):
            if position[i] + 1 == len(seen[i]) and (more := next(sources[i], None)) is not None:
                seen[i].append(more)
            position[i] = (position[i] + 1) % len(seen[i])
            chosen[vertices] = seen[i][position[i]]
            if position[i]:
                break
        else:
            return


@dataclass(frozen=True)
class _Case:
    taken: Mask
    kept: Mask
    hint: Mask | None = None


class _Enumerator:
    def __init__(self, problem: Problem, settings: Settings, tie: float) -> None:
        self._problem, self._settings, self._tie = problem, settings, tie
        self._optimum, self._limit = 0, KEPT

    def sets(self) -> Iterator[Mask]:
        problem = self._problem
        stack = [iter([_Case(np.zeros(problem.n, dtype=np.bool_), problem.weights == KEPT)])]
        while stack:
            if (case := next(stack[-1], None)) is None:
                stack.pop()
            elif (chosen := self._solve(case)) is not None:
                if (routines.make_minimal(problem, chosen) == chosen).all():
                    yield chosen
                stack.append(self._cases_without(chosen, case))

    def _cases_without(self, chosen: Mask, case: _Case) -> Iterator[_Case]:
        taken = case.taken.copy()
        for v in np.flatnonzero(chosen & ~case.taken):
            kept = case.kept.copy()
            kept[v] = True
            if not routines.find_cycle(self._problem, ~kept):
                yield _Case(taken.copy(), kept, chosen)
            taken[v] = True
            if self._has_idle(taken):
                return

    def _has_idle(self, taken: Mask) -> bool:
        """Whether a taken vertex lies on no cycle that avoids the other taken ones. Only a
        weightless vertex of an optimum can, and then no later case holds a minimal set."""
        weightless = np.flatnonzero(taken & (self._problem.weights <= self._limit - self._optimum))
        return not all(components.is_on_cycle(self._problem, v, taken) for v in weightless.tolist())

    def _solve(self, case: _Case) -> Mask | None:
        """An optimal set that fits the case, minimal but for what the case takes."""
        problem, control = self._problem, Control()
        rest = routines.isolate(problem, case.taken)
        rest = rest.with_weights(np.where(case.kept | case.taken, KEPT, problem.weights))
        paid = problem.weigh(case.taken)
        parts = Decomposition(rest, self._settings, control, start=case.hint)
        schedule = parts.schedule(control)
        while paid + parts.lower <= self._limit and paid + parts.upper > self._optimum:
            if not schedule.advance(control):
                break
        if case.hint is None:
            self._optimum = parts.upper
            self._limit = parts.upper + int(self._tie * parts.upper)
        if paid + parts.upper > self._limit:
            return None
        return routines.make_minimal(rest, parts.best) | case.taken
