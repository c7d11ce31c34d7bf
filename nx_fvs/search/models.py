"""The methods that run a formulation on an ILP solver."""

from __future__ import annotations

import logging
from itertools import takewhile
from typing import Any

from nx_fvs.native import routines
from nx_fvs.native.control import Control
from nx_fvs.search import ilp
from nx_fvs.search.crew import Crew
from nx_fvs.search.decomposition import Decomposition
from nx_fvs.search.driver import Search, Task
from nx_fvs.search.piece import Piece
from nx_fvs.search.portfolio import Aim
from nx_fvs.search.threads import run_together

logger = logging.getLogger(__name__)

_WARM_UP_EFFORT = 5_000  # for each vertex and arc
_ILP_SECONDS_PER_ARC = 2e-5
"""Below this a solver cannot even load the model and take its first steps."""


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
