"""Dividing the work among pieces."""

from __future__ import annotations

import math
import threading
from collections import Counter, deque
from collections.abc import Callable

from nx_fvs.native.control import Control
from nx_fvs.search.engines import Starved
from nx_fvs.search.piece import Piece
from nx_fvs.search.portfolio import Portfolio, Slice

_PIECES_AT_ONCE = 32
FIRST_VISIT = 500


class Schedule:
    """Works on the open pieces in proportion to their size. Any thread may advance it.

    ``effort`` is the most work for each vertex and arc. Engines hold memory, so many pieces are
    visited a few at a time, four times as long in each round. Pieces that leave each other no
    memory are taken one by one. If one has too little even then, the others are finished first,
    and ``Starved`` is raised.
    """

    def __init__(
        self,
        pieces: list[Piece],
        open_portfolio: Callable[[Piece, float], Portfolio],
        effort: float,
        *,
        workers: int,
        is_timed: bool,
    ) -> None:
        self._pieces, self._open_portfolio = pieces, open_portfolio
        self._effort, self._workers = effort, workers
        self._next_visit = FIRST_VISIT if is_timed or effort == math.inf else effort
        self._visit, self._at_once = 0.0, 0
        self._waiting: deque[Piece] = deque()
        self._active: list[Portfolio] = []
        self._starved: set[Piece] = set()
        self._lock = threading.Lock()
        self.finished = False
        self.work: Counter[str] = Counter()
        """What each kind of engine has spent, once it is closed."""

    def advance(self, control: Control) -> bool:
        """Run one slice, and say whether there was one to run."""
        with self._lock:
            claimed = self._claim(control)
        if claimed is None:
            return False
        try:
            claimed.run(control)
        finally:
            with self._lock:
                claimed.settle()
        return True

    def _claim(self, control: Control) -> Slice | None:
        for portfolio in [portfolio for portfolio in self._active if portfolio.finished]:
            self._retire(portfolio)
        while not (control.executor or self.finished) and len(self._active) < max(1, self._at_once):
            if not self._waiting and self._active:
                break
            if not self._waiting:
                self._begin_round()
            elif not (piece := self._waiting.popleft()).solved:
                control.check()
                self._active.append(self._open_portfolio(piece, self._visit))
                break
        for portfolio in sorted(self._active, key=lambda p: p.work / p.piece.size):
            if claimed := portfolio.claim(control):
                return claimed
        may_open = self._waiting and len(self._active) < self._at_once
        if not may_open and all(portfolio.is_starved(control) for portfolio in self._active):
            self._put_off_active()
        return None

    def _put_off_active(self) -> None:
        pieces = [portfolio.piece for portfolio in self._active]
        for portfolio in self._active.copy():
            self._retire(portfolio)
        if len(pieces) > 1:
            self._waiting.extend(pieces)
            self._at_once = 1
        else:
            self._starved.update(pieces)

    def _begin_round(self) -> None:
        self._pieces = [p for p in self._pieces if not (p.solved or p in self._starved)]
        if self._starved and not self._pieces and self._effort == math.inf:
            largest = max(piece.problem.n for piece in self._starved)
            raise Starved(f"no exact engine has room for a piece of {largest:,} nodes")
        self.finished = not self._pieces or self._effort <= self._visit < math.inf
        self._waiting.extend(self._pieces)
        if len(self._pieces) > _PIECES_AT_ONCE:
            self._visit, self._at_once = min(self._next_visit, self._effort), self._workers
            self._next_visit *= 4
        else:
            self._visit, self._at_once = self._effort, _PIECES_AT_ONCE

    def _retire(self, portfolio: Portfolio) -> None:
        self._active.remove(portfolio)
        portfolio.close()
        self.work.update({engine.name: engine.work for engine in portfolio.engines if engine.work})

    def close(self) -> None:
        self.finished = True
        with self._lock:
            for portfolio in self._active.copy():
                self._retire(portfolio)
