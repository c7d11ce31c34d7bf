"""Engines: searches that advance on a piece a slice at a time, and share its bounds."""

from __future__ import annotations

import math
import threading
from abc import ABC, abstractmethod

from nx_fvs.errors import InternalError
from nx_fvs.graph.arrays import Mask
from nx_fvs.native import routines
from nx_fvs.native.budget import Refused
from nx_fvs.native.control import Control
from nx_fvs.native.engine import Settings
from nx_fvs.search.piece import Piece
from nx_fvs.search.problem import EngineKind, Role

_GROWTH = 1.5
"""Each new start needs this much more room than the last, so there are only a few."""


class Starved(MemoryError):
    """No engine that could finish a piece has the memory for it."""


class Engine(ABC):
    """Threads may advance it at once, as far as :meth:`has_room` says."""

    def __init__(self, kind: EngineKind, piece: Piece, settings: Settings) -> None:
        self.kind, self.name, self.piece, self.settings = kind, kind.name, piece, settings
        self.work = 0
        self.gave_up = False
        self.needs = 0.0
        """If it gave way for lack of memory, the room in which it is worth starting again."""
        self.horizon = 0
        """The work that it can still expect, or 0 if there is no end."""
        self.forecast = 0.0
        """The work that its whole proof should take, or 0 if it cannot tell."""
        self.wakes_at = 0
        """It gets no turn until all the engines of the piece have done this much work."""
        self._lock = threading.Lock()

    @property
    def can_prove(self) -> bool:
        return self.kind.role is Role.PROVER

    def advance(self, work: int, control: Control) -> None:
        """Spend about ``work`` units, each near a nanosecond, on the piece's bounds."""
        before = control.c.work
        try:
            self._advance(work, control)
        except Starved:
            self._give_up()
        except MemoryError as error:
            self._make_room(error.wanted if isinstance(error, Refused) else None)
        finally:
            if self.gave_up:  # Another thread may have closed it meanwhile.
                self.close()
            with self._lock:
                self.work += control.c.work - before + 1
        control.check()

    def _adopt(self, best: Mask, weight: int) -> None:
        problem = self.piece.problem
        if routines.find_cycle(problem, best) or problem.weigh(best) > weight:
            raise InternalError(f"{self.name} gave an invalid set")
        self.piece.adopt(best, self.name)

    def _make_room(self, wanted: int | None) -> None:
        """An allocation has failed, which ends this search. If another engine holds more, it goes
        too, so that this one can start again.

        Without ``wanted`` it was the system that refused. Then the budget cannot tell when there is
        room again, and the hungriest goes for good.
        """
        holdings = self.settings.budget.holdings()
        own = max(holdings.pop(self, 1), wanted or 0)
        hungrier = [(other, held) for other, held in holdings.most_common(1) if held > own]
        for other, held in hungrier:
            other.give_way(held if wanted else math.inf)
        self._give_up(own if wanted or hungrier else math.inf)

    def give_way(self, wanted: float) -> None:
        if not self.gave_up:
            self._give_up(wanted)

    def _give_up(self, wanted: float = math.inf) -> None:
        self.needs, self.gave_up = _GROWTH * max(wanted, self.needs), True
        self.close()

    @abstractmethod
    def has_room(self, threads: int, control: Control) -> bool:
        """Whether there is work for this thread, beside the ``threads`` here that are at it."""

    @abstractmethod
    def _advance(self, work: int, control: Control) -> None: ...

    @abstractmethod
    def close(self) -> None:
        """Let go of what the engine holds. A thread that is still running keeps its own part."""
