"""Splits a problem with rules into independent groups, and shares the work among them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_fvs.graph.arrays import Indices, Mask
from nx_fvs.graph.counted import CountedCycles, components
from nx_fvs.native.control import Control
from nx_fvs.native.engine import Settings
from nx_fvs.rules.domination import replaceable, without_trees
from nx_fvs.rules.first_sets import first_sets
from nx_fvs.rules.group import Group
from nx_fvs.rules.rows import Row
from nx_fvs.search.long_weights import weigh
from nx_fvs.search.piece import GREEDY, REDUCTIONS

_SLICE = 20_000_000
_POLLS_A_ROUND = 8  # A poll may check the whole set, so one for each group would take too long.


class NoSetFits(Exception):
    """Its argument lists the constraints that cannot be met together."""


@dataclass(frozen=True)
class RuledProblem:
    """The ``kept`` vertices weigh 0, and alone they hold no cycle that counts. Each row on its own
    can hold, given ``kept`` and ``removed``."""

    cycles: CountedCycles
    counts_all: bool
    rows: list[Row]
    weights: list[int]
    is_integral: bool
    """Whether the user's weights are integers, so that no tie may be rounded."""
    has_long_floats: bool
    """Whether some weight is a float that is neither whole nor a short decimal."""
    kept: Mask
    removed: Mask

    def fits(self, chosen: Mask) -> bool:
        return (
            not (chosen & self.kept).any()
            and not (self.removed & ~chosen).any()
            and all(row.holds(chosen) for row in self.rows)
            and not self.cycles.edges_near_cycles(chosen).any()
        )

    def weigh(self, chosen: Mask) -> int:
        return weigh(self.weights, chosen)


class RuledSearch:
    """Raises ``NoSetFits`` once that is proven."""

    def __init__(self, problem: RuledProblem, settings: Settings) -> None:
        self.problem, self._settings, self.work = problem, settings, 0
        free = ~(problem.kept | problem.removed)
        rows = [row.given(problem.removed, free) for row in problem.rows]
        rows = self._rows = [row for row in rows if row.can_fail]
        for row in rows:
            free[row.vertices] = False
        # A negative vertex in no constraint is in every optimum.
        self._taken = problem.removed | (free & np.array([w < 0 for w in problem.weights], bool))
        near = problem.cycles.edges_near_cycles(self._taken)
        self._cycles = without_trees(problem.cycles.with_edges(near))
        self._kept = problem.kept | replaceable(self._cycles, problem.weights, free)
        self.groups = list(self._split(rows))

    def _split(self, rows: list[Row]) -> Iterator[Group]:
        problem, cycles = self.problem, self._cycles
        tails = [cycles.ends[:, 0], *(np.roll(row.vertices, 1) for row in rows)]
        heads = [cycles.ends[:, 1], *(row.vertices for row in rows)]
        involved = np.unique(np.concatenate(tails + heads)).astype(np.int32)
        label = components(cycles.n, tails, heads, False)
        local = np.zeros(cycles.n, dtype=np.int32)
        edges = dict(_by_label(np.arange(len(cycles.ends)), label[tails[0]]))
        own_rows = dict(_by_label(np.arange(len(rows)), label[[row.vertices[0] for row in rows]]))
        for name, vertices in _by_label(involved, label[involved]):
            local[vertices] = np.arange(len(vertices))
            part = cycles.with_edges(edges.get(name, involved[:0]))
            middles, kept = int((vertices < cycles.middles).sum()), self._kept[vertices]
            yield Group(
                vertices,
                replace(part, n=len(vertices), ends=local[part.ends], middles=middles),
                [
                    replace(rows[i], vertices=local[rows[i].vertices])
                    for i in own_rows.get(name, ())
                ],
                [problem.weights[v] for v in vertices.tolist()],
                kept,
                counts_all=problem.counts_all,
                is_integral=problem.is_integral,
                has_long_floats=problem.has_long_floats,
            )

    def offer(self, chosen: Mask, *by: str, proved_by: tuple[str, ...] | None = None) -> None:
        """Give each group its part of a set that breaks the cycles. With ``proved_by`` the set is
        optimal without the constraints, so each part is a bound too."""
        for group in self.groups:
            part = chosen[group.vertices]
            group.offer(part, *by)
            if proved_by is not None:
                weight = sum(self.problem.weights[v] for v in group.vertices[part].tolist())
                group.raise_lower(min(weight, group.upper), *proved_by)

    def offer_first_sets(self) -> None:
        sets = first_sets(self._cycles, self.problem.weights, self._rows, self.problem.kept)
        for place, chosen in enumerate(sets):
            self.offer(chosen, GREEDY)
            if place > 0 and self.best is not None:
                return

    def run(self, control: Control, effort: float = math.inf) -> None:
        """Go on to a proof. With an ``effort``, stop after that much work, once there is a set."""
        groups = self.groups
        while groups := [group for group in groups if not group.is_settled]:
            for i, group in enumerate(groups):
                if self.work >= effort and group.best is not None:
                    continue
                is_due = i % (1 + len(groups) // _POLLS_A_ROUND) == 0
                if is_due or control.c.stopped or not control.seconds_left():
                    control.check()
                before = control.c.work
                group.advance(_SLICE, self._settings, control)
                self.work += control.c.work - before
                control.reraise()
                if group.is_settled and group.best is None:
                    raise NoSetFits(sorted({row.origin for row in group.rows}))
            if self.work >= effort and all(group.best is not None for group in groups):
                return

    @property
    def best(self) -> Mask | None:
        chosen = self._taken.copy()
        for group in self.groups:
            if group.best is None:
                return None
            chosen[group.vertices] = group.best
        return chosen

    @property
    def lower(self) -> int:
        return self.problem.weigh(self._taken) + sum(group.lower for group in self.groups)

    @property
    def found_by(self) -> set[str]:
        return self._first_steps().union(*(group.found_by for group in self.groups))

    @property
    def proved_by(self) -> set[str]:
        return self._first_steps().union(*(group.proved_by for group in self.groups))

    def _first_steps(self) -> set[str]:
        return {REDUCTIONS} if self._taken.any() or not self.groups else set()


def _by_label(items: NDArray[Any], labels: Indices) -> Iterator[tuple[int, Indices]]:
    order = np.argsort(labels, kind="stable")
    names, firsts = np.unique(labels[order], return_index=True)
    for name, (low, high) in zip(names.tolist(), pairwise([*firsts, len(order)]), strict=True):
        yield name, items[order[low:high]]
