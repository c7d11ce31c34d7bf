"""The methods that run a formulation on an ILP solver."""

from __future__ import annotations

import logging
import time
from abc import abstractmethod
from collections import deque

import numpy as np

from nx_fvs.errors import warn_caller
from nx_fvs.ilp.model_run import ModelRun
from nx_fvs.native.control import Control
from nx_fvs.search.decomposition import first_piece
from nx_fvs.search.driver import Plan, Search
from nx_fvs.search.piece import Piece
from nx_fvs.search.portfolio import Aim
from nx_fvs.search.subsearch import Subsearch
from nx_fvs.search.threads import run_together, take

logger = logging.getLogger(__name__)

ALLOWANCE = 3.3
"""The seconds for the warm-up and the solver together, if there is no time limit."""
_FEW_VERTICES = 24
"""With at most this many vertices in all, the solver needs no local search to run first."""
_WARM_UP_GROWTH = 150
"""The warm-up's work is this times the square of the size: larger pieces need slower cooling."""
_MOST_WARM_UP = 250_000_000
_ILP_SECONDS_PER_ARC = 2e-5
"""With less time for each arc, a solver cannot even load the model and take its first steps."""
_WARM_UP_SHARE, _SOLVER_SHARE = 0.2, 0.6
"""Each is a share of the time that is left, so a third of a time limit remains for the engines."""


class ModelSearch(Search):
    """A formulation on an ILP solver, whose verdict an exact search confirms or improves."""

    def __init__(self, plan: Plan, control: Control) -> None:
        super().__init__(plan, control)
        self.stats.update(models=[], exact_check="not reached", exact_check_seconds=0.0)
        self._runs: dict[Piece, ModelRun] = {}

    @property
    @abstractmethod
    def _pieces(self) -> list[Piece]:
        """The pieces that each get a model."""

    @abstractmethod
    def _run_models(self) -> None:
        """Call :meth:`_solve` for each piece, time allowing."""

    @abstractmethod
    def _check(self) -> None:
        """Solve the pieces in exact arithmetic, unless integer bounds have closed them."""

    def run(self) -> None:
        try:
            self._run_models()
            began = time.perf_counter()
            try:
                self._check()
            finally:
                self.stats["exact_check_seconds"] = time.perf_counter() - began
        finally:
            self._settle()

    def _has_time_for(self, piece: Piece) -> bool:
        return piece.size * _ILP_SECONDS_PER_ARC <= self._control.seconds_left()

    def _begin(self, piece: Piece, worked_on: Piece) -> ModelRun:
        plan = self._plan
        memory = plan.settings.memory // min(plan.workers.threads, len(self._pieces))
        model = self._runs[piece] = ModelRun(worked_on, plan.method, str(plan.solver), memory)
        self.stats["models"].append(model.stats)
        return model

    def _solve(self, model: ModelRun, control: Control, *, published: bool) -> None:
        try:
            (model.solve_published if published else model.solve_strengthened)(control)
        finally:
            if model.solver_took_part:
                self.solver = self._plan.solver
        logger.debug("%s on %d nodes: %s", model.name, model.piece.problem.n, model.stats)

    def _settle(self) -> None:
        """Credit each model with what it did, and say what the check made of the verdicts."""
        runs = self._runs.copy()  # After Ctrl-C, a thread may still be adding to it.
        confirmed = [_credit(piece, model) for piece, model in runs.items()]
        if any(m.claim is not None and piece.upper < m.claim for piece, m in runs.items()):
            self.stats["exact_check"] = "improved"
        elif any(model.stats["status"] == "failed" for model in runs.values()):
            self.stats["exact_check"] = "no verdict"
        elif 0 < sum(confirmed) == len(self._pieces):
            self.stats["exact_check"] = "confirmed"
        if failures := "; ".join({text: 0 for model in runs.values() for text in model.failures}):
            warn_caller(f"{failures}. The result is valid, and names who did the work instead.")


def _credit(piece: Piece, model: ModelRun) -> bool:
    """Give the piece what the model found, and say whether a proof has confirmed its verdict."""
    own = model.piece
    piece.adopt(own.best, *own.found_by)
    piece.raise_lower(own.lower, *own.proved_by)
    if np.array_equal(piece.best, own.best):  # The engines may have found it a second time.
        piece.found_by = own.found_by
    if model.claim is None or not piece.solved:
        return False
    if piece.lower <= model.claim <= piece.upper:
        piece.proved_by = piece.proved_by | {model.name}
    return True


class PublishedSearch(ModelSearch):
    """The whole graph as the paper's model. A quick set and bound stand in if time runs out."""

    def _first_state(self) -> Piece:
        self._piece = first_piece(self._plan.problem, tolerance=self._plan.settings.tolerance)
        return self._piece

    @property
    def _pieces(self) -> list[Piece]:
        return [self._piece]

    def _run_models(self) -> None:
        piece = self._piece
        is_compact = piece.problem.formulations[self._plan.method].is_compact
        # The exponential models refuse a large graph at once, and say why.
        if piece.problem.n and (not is_compact or self._has_time_for(piece)):
            self._control.check()
            self._solve(self._begin(piece, piece), self._control, published=True)

    def _check(self) -> None:
        piece, plan, control = self._piece, self._plan, self._control
        if piece.solved or not self._runs:
            return
        exact = Subsearch(piece.problem, plan.settings, control, piece.best, piece.found_by)
        try:
            plan.workers.finish(exact)
        finally:
            piece.offer(exact.best, *exact.found_by)
            exact.relay(piece, exact.lower)


class PresolvedSearch(ModelSearch):
    """Local search, then a strengthened model of every reduced piece, then the engines.

    The solver gets about half of a time limit, or else a fixed allowance. How far it gets in that
    allowance depends on the machine, and the set must depend on the seed alone. So it works on
    copies of the pieces, and the engines go on from the sets that local search left.
    """

    def _first_state(self) -> Subsearch:
        return self._reduced(for_model=True)

    @property
    def _pieces(self) -> list[Piece]:
        return self._parts.pieces

    def _run_models(self) -> None:
        control, began = self._control, time.perf_counter()
        if sum(piece.problem.n for piece in self._pieces) > _FEW_VERTICES:
            with control.within(_WARM_UP_SHARE):
                self._run_engines(Aim.WARM_UP, self._warm_up_effort())
        if control.is_limited:
            with control.within(_SOLVER_SHARE):
                self._solve_pieces(on_copies=False)
            return
        with control.for_at_most(ALLOWANCE - (time.perf_counter() - began)):
            self._solve_pieces(on_copies=True)
        for piece in self._pieces:
            if piece not in self._runs:  # It shows as stopped, with no rows.
                self._begin(piece, piece)

    def _warm_up_effort(self) -> float:
        sizes = [piece.size for piece in self._pieces]
        return min(_WARM_UP_GROWTH * max(sizes), _MOST_WARM_UP / sum(sizes))

    def _solve_pieces(self, *, on_copies: bool) -> None:
        # Without the GIL, a shared iterator can give one piece to two threads.
        waiting = deque(self._pieces)
        threads = min(self._plan.workers.threads, len(self._pieces))

        def work(control: Control) -> None:
            while (piece := take(waiting.popleft)) and self._has_time_for(piece):
                control.check()
                model = self._begin(piece, piece.copy() if on_copies else piece)
                self._solve(model, control, published=False)

        if threads > 1:
            run_together(work, [None] * threads, self._control, lambda: False)
        else:
            work(self._control)

    def _check(self) -> None:
        bounds = {piece: model.piece.lower for piece, model in self._runs.items()}
        if any(bounds.get(piece, piece.lower) < piece.target for piece in self._pieces):
            self._run_engines(Aim.PROOF)
