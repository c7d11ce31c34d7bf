"""Splitting a problem into components, and a component at its cut vertices."""

from __future__ import annotations

import math
import time
from collections.abc import Generator
from dataclasses import replace
from typing import Any

import numpy as np

from nx_fvs.native import routines
from nx_fvs.native.control import Control
from nx_fvs.native.engine import Settings
from nx_fvs.native.kernel import Kernel
from nx_fvs.native.views import InfeasibleError
from nx_fvs.problem import KEPT, Indices, Mask, Problem
from nx_fvs.search.engines import Engine
from nx_fvs.search.piece import GREEDY, LOCAL_RATIO, REDUCTIONS, START, Piece, Tally, repaired
from nx_fvs.search.portfolio import Aim, Portfolio
from nx_fvs.search.schedule import FIRST_VISIT, Schedule

_MAX_NESTING = 6


class Decomposition:
    """A problem as reduced pieces, each with a set and a bound."""

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        control: Control,
        *,
        solve_small: bool = True,
        start: Mask | None = None,
        gap: float = 0.0,
        nesting: int = 0,
    ) -> None:
        self.settings, self._nesting = settings, nesting
        self._kernel = Kernel(problem, control, solve_small=solve_small)
        self._tally = Tally(self._kernel.offset, self._kernel.offset)
        starts = (
            [None] * len(self._kernel.pieces) if start is None else self._kernel.restrict(start)
        )
        self.pieces = [
            first_piece(piece, part, gap=gap, tolerance=settings.tolerance, tally=self._tally)
            for piece, part in zip(self._kernel.pieces, starts, strict=True)
        ]

    @property
    def found_by(self) -> set[str]:
        names = self._settled_by()
        if not names and self.best.sum() > sum(piece.best.sum() for piece in self.pieces):
            names = {REDUCTIONS}  # They took weightless vertices only.
        return names.union(*(piece.found_by for piece in self.pieces))

    @property
    def proved_by(self) -> set[str]:
        return self._settled_by().union(*(piece.proved_by for piece in self.pieces))

    def _settled_by(self) -> set[str]:
        """Who accounts for the weight outside the pieces."""
        kernel = self._kernel
        names = {"bitset"} if kernel.searched else set()
        if kernel.offset > kernel.searched or not (names or self.pieces):
            names.add(REDUCTIONS)
        return names

    @property
    def best(self) -> Mask:
        return self._kernel.lift([piece.best for piece in self.pieces])

    @property
    def upper(self) -> int:
        return self._tally.upper

    @property
    def lower(self) -> int:
        return self._tally.lower

    def schedule(
        self, control: Control, aim: Aim = Aim.PROOF, effort: float = math.inf
    ) -> Schedule:
        """The engines' work on the open pieces, up to ``effort`` for each vertex and arc."""

        def open_portfolio(piece: Piece, visit: float) -> Portfolio:
            splitter = self._splitter(piece, aim, visit)
            return Portfolio(piece, self.settings, aim, visit * piece.size, splitter)

        workers, is_timed = self.settings.workers, control.is_limited
        return Schedule(self.pieces, open_portfolio, effort, workers=workers, is_timed=is_timed)

    def _splitter(self, piece: Piece, aim: Aim, effort: float) -> Engine | None:
        if aim is Aim.WARM_UP or effort < FIRST_VISIT or self._nesting >= _MAX_NESTING:
            return None
        if not piece.problem.directed and len(blocks := routines.blocks(piece.problem)) > 1:
            return BlockEngine(piece, self.settings, blocks, self._nesting + 1)
        return None


def first_piece(problem: Problem, start: Mask | None = None, **options: Any) -> Piece:
    """The lightest of the start and the greedy sets, with local ratio's bound."""
    quick, bound = routines.first_set(problem)
    name = GREEDY if problem.directed else LOCAL_RATIO
    best, names = (quick, (name,)) if start is None else repaired(problem, start, START)
    piece = Piece(problem, best, *names, **options)
    if start is not None:
        piece.adopt(quick, name)
    piece.raise_lower(bound, name)
    if not (piece.solved or problem.directed):
        piece.adopt(routines.greedy(problem), GREEDY)
    return piece


class BlockEngine(Engine):
    """Solves each leaf block with and without its cut vertex, and folds the difference into that
    vertex's weight. The kernel has already done so for the small and easy blocks."""

    def __init__(
        self, piece: Piece, settings: Settings, blocks: list[Indices], nesting: int
    ) -> None:
        super().__init__("blocks", piece, settings)
        self._blocks, self._nesting = blocks, nesting
        self._steps: Generator[Schedule] | None = self._fold()
        self._control: Control
        """That of the thread which is taking a step."""

    def has_room(self, threads: int, control: Control) -> bool:
        return control.executor is None or self.work > 0

    def _advance(self, work: int, control: Control) -> None:
        end = control.c.work + work
        while control.c.work < end and (steps := self._steps) is not None:
            with self._lock:
                self._control = control
                schedule = next(steps, None)
            if schedule is None:
                self._give_up()
            elif not (schedule.advance(control) or schedule.finished):
                time.sleep(0.01 if control.executor else 0.001)
                return
            if control.failures:
                return

    def close(self) -> None:
        self._steps = None

    def _fold(self) -> Generator[Schedule]:
        """Yields the schedule that is in the way, again and again until it is finished."""
        problem = self.piece.problem.with_weights(self.piece.problem.weights.copy())
        induce = routines.inducer(problem)
        folded: list[tuple[Indices, Mask, Mask]] = []
        paid = 0
        for block in self._blocks[:-1]:
            leaf, own = induce(block), int(problem.weights[block[-1]])
            leaf.weights[-1] = 0 if own < KEPT else KEPT
            gone = stays = yield from self._solved(leaf, block)
            if 0 < own < KEPT:
                leaf.weights[-1] = KEPT
                try:
                    stays = yield from self._solved(leaf, block)
                    difference = min(own, stays.upper - gone.upper)
                except InfeasibleError:
                    difference = own
                problem.weights[block[-1]] -= difference  # at 0, every kernel takes it
                paid += difference
            paid += gone.upper
            folded.append((block, gone.best, stays.best))
            self.piece.raise_lower(paid, self.name)

        root = self._blocks[-1]
        parts = self._parts(induce(root), root)
        chosen = np.zeros(problem.n, dtype=np.bool_)

        schedule, is_finished = parts.schedule(self._control), False
        while not is_finished:
            yield schedule
            is_finished = schedule.finished  # Read first, as other threads go on meanwhile.
            if paid + parts.upper < self.piece.upper:
                chosen[root] = parts.best
                for block, if_gone, if_stays in reversed(folded):
                    chosen[block[:-1]] = (if_gone if chosen[block[-1]] else if_stays)[:-1]
                self.piece.offer(chosen, self.name)
            self.piece.raise_lower(paid + parts.lower, self.name)

    def _parts(self, sub: Problem, block: Indices) -> Decomposition:
        start = self.piece.best[block]
        # The errors of a leaf and of the rest add up, so each may have half.
        settings = replace(self.settings, tolerance=self.settings.tolerance / 2)
        return Decomposition(sub, settings, self._control, start=start, nesting=self._nesting)

    def _solved(self, sub: Problem, block: Indices) -> Generator[Schedule, None, Decomposition]:
        parts = self._parts(sub, block)
        schedule = parts.schedule(self._control)
        while parts.lower < parts.upper:
            yield schedule
        return parts
