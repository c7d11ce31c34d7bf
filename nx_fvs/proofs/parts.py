"""Proves a bound on each component of the reduced graph."""

from __future__ import annotations

import math
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from tempfile import SpooledTemporaryFile
from typing import IO

import numpy as np

from nx_fvs.errors import warn_caller
from nx_fvs.graph.arrays import KEPT, Indices, Mask
from nx_fvs.graph.gaps import LP_BITS
from nx_fvs.native import routines
from nx_fvs.native.control import Control, OutOfTime
from nx_fvs.native.engine import Ending, NativeSearch, Settings
from nx_fvs.proofs.steps import Steps
from nx_fvs.proofs.tree import Tree
from nx_fvs.search.long_weights import weigh
from nx_fvs.search.problem import Problem
from nx_fvs.search.subsearch import Subsearch

_MANY_VERTICES = 2_000  # From here on, the simplex method is slow to give a first bound.
_SLICE = 20_000_000
_IN_MEMORY = 2**24  # bytes of a tree; a larger one waits in a temporary file
_SET_SHARE = 0.3  # of the time, to find the part's own optimum
_LEAST_SHARE = 0.5  # of the time that is left, for any one part
_WEIGHT_BITS = 60
_ROUNDING = 2e-10
"""The share of the optimum that may be lost to each of pruning and the choice of a unit."""
_EXACT_WORK = 30_000_000  # for exact weights, beyond twice the work that rounded ones took


@dataclass(frozen=True)
class Demands:
    settings: Settings
    gap: float
    """The share of the optimum that may be left unproven."""
    is_integral: bool
    """Whether the user's weights are integers, so that only the exact optimum counts."""
    decimal: Fraction | None
    """A unit of which the weights may nearly be multiples, as floats are of 0.1."""


def prove_parts(
    graph: Problem,
    weights: list[int],
    names: Indices,
    most: int,
    demands: Demands,
    steps: Steps,
    control: Control,
) -> int:
    """Write a part for each component with a cycle, and give the sum of their bounds.

    ``weights`` are exact, and the optimum is at most ``most``. ``names`` is as for a ``Tree``.
    """
    pieces = sorted(graph.cyclic_parts(), key=lambda piece: piece[1].n)
    bound, left = 0, sum(problem.n for _, problem in pieces)
    with suppress(OutOfTime):
        for vertices, problem in pieces:
            control.check()
            own = [weights[v] for v in vertices.tolist()]
            part = _Part(problem, own, names[vertices], most - bound, demands)
            with control.within(max(_LEAST_SHARE, problem.n / left)):
                bound += part.prove(steps, control)
            left -= problem.n
    return bound


class _Part:
    def __init__(
        self, problem: Problem, weights: list[int], names: Indices, most: int, demands: Demands
    ) -> None:
        self._weights, self._names, self._most, self._demands = weights, names, most, demands
        free = [w for w in weights if w <= most]
        self._unit, self._tolerance = _unit_and_tolerance(free, demands)
        self._is_exact = not (self._tolerance or any(w % self._unit for w in free))
        units = np.array([w // self._unit if w <= most else KEPT for w in weights], np.int64)
        self._problem = problem.with_weights(units)

    def prove(self, steps: Steps, control: Control) -> int:
        """Write the part, and give its bound."""
        if (weightless := self._problem.weights == 0).any():  # The search cannot price those.
            rest = self._problem.isolate(weightless)
            return prove_parts(
                rest, self._weights, self._names, self._most, self._demands, steps, control
            )
        best, before = self._light_set(control), control.c.work
        with self._tree(self._problem.weigh(best), 1, control) as (tree, file):
            self._search(tree, best, max(self._tolerance, self._demands.gap), math.inf, control)
            goal = tree.aim if tree.is_closed else tree.close_at_root()
            if tree.is_closed and not (self._is_exact or self._demands.gap):
                work = _EXACT_WORK + 2 * (control.c.work - before)
                if exact := self._prove_exactly(best, work, steps, control):
                    return exact
            return self._copy(file, self._unit, goal, steps)

    def _prove_exactly(self, best: Mask, work: float, steps: Steps, control: Control) -> int:
        """Weigh each set that rounding could have hidden. Many ties make that slow, so it may give
        up, and then it gives 0."""
        goal = weigh(self._weights, best)

        def lower_goal(chosen: Mask) -> None:
            nonlocal goal
            goal = min(goal, weigh(self._weights, chosen))

        with self._tree(-(-goal // self._unit) + 1, self._unit, control) as (tree, file):
            tree.visit_every_set(lower_goal)
            self._search(tree, best, 0, work, control)
            return self._copy(file, 1, goal, steps) if tree.is_closed else 0

    def _light_set(self, control: Control) -> Mask:
        """Any engine may find it. Without it, the tree would be far larger."""
        demands = self._demands
        settings = replace(demands.settings, tolerance=self._tolerance)
        search = Subsearch(self._problem, settings, control, gap=demands.gap)
        enough = self._most * (1 + Fraction(self._tolerance)) // self._unit
        with control.within(_SET_SHARE), suppress(MemoryError):
            search.run(until=lambda: search.upper <= enough and search.lower > 0.5 * enough)
        return routines.make_minimal(self._problem, search.best)

    @contextmanager
    def _tree(self, aim: int, factor: int, control: Control) -> Iterator[tuple[Tree, IO[bytes]]]:
        with SpooledTemporaryFile(_IN_MEMORY) as file:
            if len(nodes := np.unique(self._names[:, 1:]).tolist()):
                Steps(file).write("fix", 1, len(nodes), *nodes, 0, 0)
            yield Tree(self._names, file, aim, factor, control), file

    def _search(
        self, tree: Tree, best: Mask, tolerance: float, work: float, control: Control
    ) -> None:
        """Run branch and cut until it has closed the tree, or has no more work, time or memory."""
        settings = replace(self._demands.settings, tolerance=tolerance)
        upper, end, ending = tree.aim, control.c.work + work, Ending.PAUSED
        try:
            search = NativeSearch(_engine_for(self._problem), self._problem, settings)
            search.tracer = tree
            while ending is Ending.PAUSED and control.c.work < end:
                control.check()
                ending, upper, _ = search.run(best, upper, 0, _SLICE, control)
                tree.aim = upper - int(tolerance * upper)
        except OutOfTime:
            pass
        except MemoryError:
            ending = Ending.GAVE_UP
        control.reraise()
        if ending is Ending.GAVE_UP:
            warn_caller(
                f"the search for a proof outgrew the memory cap of {settings.budget.cap:,} bytes, "
                "so its bound may be weak; raise nx.config.backends.fvs.memory (--memory)"
            )

    def _copy(self, file: IO[bytes], unit: int, goal: int, steps: Steps) -> int:
        if goal > 0:
            steps.write("part", unit, goal, *np.unique(self._names).tolist())
            file.seek(0)
            shutil.copyfileobj(file, steps.file)
        return unit * max(0, goal)


def _engine_for(problem: Problem) -> str:
    """The form of branch and cut that suits it."""
    if problem.name == "arcs":
        return "rough_branch_and_cut"
    return "deepening" if problem.directed or problem.n > _MANY_VERTICES else "branch_and_cut"


def _unit_and_tolerance(weights: list[int], demands: Demands) -> tuple[int, float]:
    """The search counts in this unit, and a bound this near to its best set is enough."""
    total, common = sum(weights), math.gcd(*weights) or 1
    if total // common < 2 ** (_WEIGHT_BITS if demands.is_integral else LP_BITS):
        return common, 0.0
    # Whole multiples let a bound round up, which saves most of the tree.
    unit = int((demands.decimal or 0) * (1 - Fraction(_ROUNDING) / 2))
    is_short = unit and total // unit < 2**LP_BITS
    if is_short and all(w % unit <= _ROUNDING * max(w, unit) for w in weights):
        return unit, 0.0
    return (total >> _WEIGHT_BITS) + 1, _ROUNDING
