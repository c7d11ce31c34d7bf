"""Engines: searches that advance on a piece a slice at a time, and share its bounds."""

from __future__ import annotations

import threading
from abc import ABC, abstractmethod

from nx_fvs.errors import InternalError
from nx_fvs.graph.arrays import Mask
from nx_fvs.native import routines
from nx_fvs.native.control import Control
from nx_fvs.native.engine import Settings
from nx_fvs.search.piece import Piece
from nx_fvs.search.problem import EngineKind


class Engine(ABC):
    """Threads may advance it at once, as far as :meth:`has_room` says."""

    def __init__(self, kind: EngineKind, piece: Piece, settings: Settings) -> None:
        self.kind, self.name, self.piece, self.settings = kind, kind.name, piece, settings
        self.work = 0
        self.gave_up = False
        self.horizon = 0
        """The work that it can still expect, or 0 if there is no end."""
        self._lock = threading.Lock()

    def advance(self, work: int, control: Control) -> None:
        """Spend about ``work`` units, each near a nanosecond, on the piece's bounds."""
        before = control.c.work
        try:
            self._advance(work, control)
        except MemoryError:
            self._give_up()
        finally:
            with self._lock:
                self.work += control.c.work - before + 1
        control.check()

    def _adopt(self, best: Mask, weight: int) -> None:
        problem = self.piece.problem
        if routines.find_cycle(problem, best) or problem.weigh(best) > weight:
            raise InternalError(f"{self.name} gave an invalid set")
        self.piece.adopt(best, self.name)

    def _give_up(self) -> None:
        self.gave_up = True
        self.close()

    @abstractmethod
    def has_room(self, threads: int, control: Control) -> bool:
        """Whether there is work for this thread, beside the ``threads`` here that are at it."""

    @abstractmethod
    def _advance(self, work: int, control: Control) -> None: ...

    @abstractmethod
    def close(self) -> None:
        """Let go of what the engine holds. A thread that is still running keeps its own part."""
