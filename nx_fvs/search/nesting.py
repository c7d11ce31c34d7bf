"""Engines that run searches of their own."""

from __future__ import annotations

import time
from abc import abstractmethod
from collections.abc import Generator

from nx_fvs.native.control import Control
from nx_fvs.native.engine import Settings
from nx_fvs.search.engines import Engine
from nx_fvs.search.piece import Piece
from nx_fvs.search.problem import EngineKind
from nx_fvs.search.schedule import Schedule


class NestingEngine(Engine):
    """One thread at a time takes its steps, and all share the schedule that it waits for."""

    def __init__(self, kind: EngineKind, piece: Piece, settings: Settings) -> None:
        super().__init__(kind, piece, settings)
        self._steps: Generator[Schedule] | None = self._search()
        self._schedule: Schedule | None = None
        self._control: Control
        """That of the thread which is taking a step."""

    @property
    def can_prove(self) -> bool:
        return True

    def has_room(self, threads: int, control: Control) -> bool:
        return control.executor is None or self.work > 0

    def _advance(self, work: int, control: Control) -> None:
        end = control.c.work + work
        while control.c.work < end and (steps := self._steps) is not None:
            with self._lock:
                self._control = control
                schedule = next(steps, None)
                self._wait_for(schedule)
            if schedule is None:
                self._give_up()
            elif not (schedule.advance(control) or schedule.finished):
                time.sleep(0.01 if control.executor else 0.001)
                return
            if control.failures:
                return

    def _wait_for(self, schedule: Schedule | None) -> None:
        """The one before is closed, so that its engines' memory is free at once."""
        before, self._schedule = self._schedule, schedule
        if before is not None and before is not schedule:
            before.close()

    def close(self) -> None:
        self._steps = None
        self._wait_for(None)

    @abstractmethod
    def _search(self) -> Generator[Schedule]:
        """Yields the schedule that is in the way, again and again until it is finished."""
