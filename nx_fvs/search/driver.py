"""From a problem to a proven set: reduce, split, and run the method on each piece."""

from __future__ import annotations

import logging
import math
from abc import ABC, abstractmethod
from collections import Counter
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from nx_fvs.native import routines
from nx_fvs.native.control import Control
from nx_fvs.native.engine import Settings
from nx_fvs.problem import Mask, Problem
from nx_fvs.search import ilp
from nx_fvs.search.crew import Crew
from nx_fvs.search.decomposition import Decomposition
from nx_fvs.search.piece import START, Piece, repaired
from nx_fvs.search.portfolio import Aim
from nx_fvs.search.threads import run_together

logger = logging.getLogger(__name__)

# Efforts are units of work for each vertex and arc.
_WARM_UP_EFFORT = 5_000
_APPROXIMATE_EFFORT = 60
_APPROXIMATE_EXTRA = 100_000_000
"""Work on top, which is what makes the sets of graphs of ordinary size near optimal."""

_ILP_SECONDS_PER_ARC = 2e-5
"""Below this a solver cannot even load the model and take its first steps."""


@dataclass(frozen=True)
class Task:
    problem: Problem
    method: str
    solver: str | None
    settings: Settings
    crew: Crew
    start: Mask | None = None
    gap: float = 0.0


class Search(ABC):
    """A method at work. Once it exists it holds a valid set and a bound."""

    def __init__(self, task: Task, control: Control) -> None:
        self._task, self._control = task, control
        self.stats: dict[str, Any] = {}
        self.solver: str | None = None
        self._start = None
        if task.start is not None:
            best, names = repaired(task.problem, task.start, START)
            self._start = Piece(task.problem, best, *names)
        self._state = self._first_state()

    def _first_state(self) -> Decomposition | Piece:
        return self._decomposition(solve_small=True)

    def _decomposition(self, *, solve_small: bool) -> Decomposition:
        task, start = self._task, None if self._start is None else self._start.best
        self._parts = Decomposition(
            task.problem,
            task.settings,
            self._control,
            solve_small=solve_small,
            start=start,
            gap=task.gap,
        )
        self.stats["pieces"] = sizes = [piece.problem.n for piece in self._parts.pieces]
        logger.debug("the reductions leave %d nodes in %d pieces", sum(sizes), len(sizes))
        return self._parts

    @property
    def _lightest(self) -> Decomposition | Piece:
        """The reductions can strike nodes of the start, so it may be lighter than its parts."""
        if self._start is not None and self._start.upper <= self._state.upper:
            return self._start
        return self._state

    @property
    def best(self) -> Mask:
        return self._lightest.best

    @property
    def upper(self) -> int:
        """No less than the weight of ``best``."""
        return self._lightest.upper

    @property
    def lower(self) -> int:
        return self._state.lower

    @property
    def found_by(self) -> set[str]:
        return self._lightest.found_by

    @property
    def proved_by(self) -> set[str]:
        return self._state.proved_by

    @abstractmethod
    def run(self) -> None:
        """Go on to the method's end, or raise ``OutOfTime``."""

    def _run_engines(self, aim: Aim, effort: float = math.inf) -> None:
        schedule = self._parts.schedule(self._control, aim, effort)
        try:
            self._task.crew.finish(schedule, self._parts, self._control)
        finally:
            self.stats["engines"] = engines = dict(
                schedule.work + Counter(self.stats.get("engines"))
            )
            if self._task.settings.relaxer and "branch_and_cut" in engines:
                self.solver = "lp_solve"


class AutoSearch(Search):
    """The engines alone."""

    def run(self) -> None:
        self._run_engines(Aim.PROOF)


class ApproximateSearch(Search):
    """Mostly local search, until the deadline or else for a fixed effort."""

    def run(self) -> None:
        size = max(1, sum(piece.size for piece in self._parts.pieces))
        effort = _APPROXIMATE_EFFORT + min(20_000, _APPROXIMATE_EXTRA / size)
        self._run_engines(Aim.LIGHT_SET, math.inf if self._control.is_limited else effort)


class ModelSearch(Search):
    """A formulation on an ILP solver, whose answer the exact search confirms or improves."""

    def __init__(self, task: Task, control: Control) -> None:
        super().__init__(task, control)
        self.stats.update(models=[], exact_check="not reached")

    def _has_time_for(self, piece: Piece) -> bool:
        return piece.size * _ILP_SECONDS_PER_ARC <= self._control.seconds_left()

    def _solve(self, piece: Piece, crew: Crew, control: Control, *, published: bool) -> None:
        task = self._task
        control.check()
        self.solver = solver = str(task.solver)
        model: dict[str, Any] = {}
        self.stats["models"].append(model)
        solve = ilp.solve_published if published else ilp.solve_strengthened
        solve(piece, task.method, solver, control, model)
        logger.debug("%s model of %d nodes on %s: %s", task.method, piece.problem.n, solver, model)
        claimed = piece.upper
        if not piece.solved:
            exact = Decomposition(
                piece.problem, task.settings, control, start=piece.best, gap=piece.gap
            )
            try:
                crew.finish(exact.schedule(control), exact, control)
            finally:
                piece.offer(exact.best)
                piece.raise_lower(exact.lower)
        if piece.upper < claimed:
            self.stats["exact_check"] = "improved"
        elif self.stats["exact_check"] != "improved":
            self.stats["exact_check"] = "confirmed"


class PublishedSearch(ModelSearch):
    """The whole graph as the paper's model. A quick set stands in if time runs out."""

    def _first_state(self) -> Piece:
        problem = self._task.problem
        self._piece = Piece(problem, routines.first_set(problem)[0])
        return self._piece

    def run(self) -> None:
        # The other two models refuse a large graph at once, and say why.
        if self._task.method != "flow" or self._has_time_for(self._piece):
            self._solve(self._piece, self._task.crew, self._control, published=True)


class PresolvedSearch(ModelSearch):
    """Every piece that the reductions leave as a strengthened model.

    A solver that is stopped has little to show, so under a time limit it gets half of the time,
    and the engines improve both bounds before and after it.
    """

    def _first_state(self) -> Decomposition:
        return self._decomposition(solve_small=False)

    def run(self) -> None:
        control = self._control
        with control.within(0.2):
            self._run_engines(Aim.WARM_UP, _WARM_UP_EFFORT)
        with control.within(0.6):
            self._solve_pieces()
        if control.is_limited:
            self._run_engines(Aim.PROOF)

    def _solve_pieces(self) -> None:
        crew, pieces = self._task.crew, iter(self._parts.pieces)
        threads = min(crew.threads, len(self._parts.pieces))

        def work(control: Control) -> None:
            for piece in takewhile(self._has_time_for, pieces):
                self._solve(piece, crew.alone() if threads > 1 else crew, control, published=False)

        if threads > 1:
            run_together(work, [None] * threads, self._control, lambda: False)
        else:
            work(self._control)


def begin(task: Task, control: Control, *, presolve: bool) -> Search:
    if task.method == "auto":
        return AutoSearch(task, control)
    if task.method == "approximate":
        return ApproximateSearch(task, control)
    return (PresolvedSearch if presolve else PublishedSearch)(task, control)
