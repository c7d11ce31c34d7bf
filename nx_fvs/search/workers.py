"""Who works through a schedule: this thread, several threads, or an executor too."""

from __future__ import annotations

import time
from collections import deque
from concurrent.futures import Executor
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace

from nx_fvs.graph.arrays import Mask
from nx_fvs.native.control import Control, OutOfTime
from nx_fvs.native.engine import Settings
from nx_fvs.search import remote
from nx_fvs.search.decomposition import Decomposition
from nx_fvs.search.piece import START, Piece
from nx_fvs.search.problem import Problem
from nx_fvs.search.schedule import Schedule
from nx_fvs.search.threads import run_together

_WORK_ALONE = 3_000_000
"""Most graphs are done before threads would have started."""
_MAX_FAILURES = 3


@dataclass(frozen=True)
class Workers:
    threads: int = 1
    executor: Executor | None = None
    tasks: int = 0
    """How many to keep in flight on the executor."""
    failures: list[str] = field(default_factory=list)
    """Why the executor was given up, if it was."""

    @classmethod
    def of(cls, threads: int, executor: Executor | None) -> Workers:
        if executor is None:
            return cls(threads)
        # A pool forks its processes at its first task, which is safer before our threads exist.
        executor.submit(int)
        return cls(threads, executor, remote.capacity(executor))

    @property
    def size(self) -> int:
        return self.threads + self.tasks

    def alone(self) -> Workers:
        return replace(self, threads=1, executor=None, tasks=0)

    def finish(self, schedule: Schedule, parts: Decomposition, control: Control) -> None:
        with closing(schedule):
            end = control.c.work + _WORK_ALONE
            while not schedule.finished and (self.size == 1 or control.c.work < end):
                schedule.advance(control)
            if not schedule.finished:
                self._finish_together(schedule, parts, control)

    def _finish_together(self, schedule: Schedule, parts: Decomposition, control: Control) -> None:
        # The threads here begin with the smallest pieces, and the executor with the largest.
        unsent = deque([piece for piece in parts.pieces if not piece.solved])
        if len(unsent) == 1:
            unsent.clear()

        def work(own: Control) -> None:
            while not schedule.finished and len(own.failures) < _MAX_FAILURES:
                if own.executor and (piece := _pop(unsent)):
                    _send(piece, parts.settings, own)
                elif not schedule.advance(own):
                    time.sleep(0.01 if own.executor else 0.001)
                own.check()
            if len(own.failures) >= _MAX_FAILURES:
                self.failures.append(own.failures[-1])

        executors = [None] * self.threads + [self.executor] * self.tasks
        run_together(work, executors, control, lambda: schedule.finished)


def _pop(pieces: deque[Piece]) -> Piece | None:
    with suppress(IndexError):
        return pieces.pop()
    return None


def _send(piece: Piece, settings: Settings, control: Control) -> None:
    """Give a whole piece one task's time. If that is too little, its subtrees follow."""
    if piece.solved:
        return
    task = piece.problem, piece.best, piece.gap
    if answer := remote.ask(solve_piece, task, settings, control):
        best, lower, found_by, proved_by = answer
        piece.offer(best, *(found_by - {START} or piece.found_by))
        piece.raise_lower(lower, *proved_by)


def solve_piece(
    problem: Problem, start: Mask, gap: float, settings: Settings, seconds: float
) -> tuple[Mask, int, set[str], set[str]]:
    control = Control(seconds)
    parts = Decomposition(problem, settings, control, start=start, gap=gap)
    with suppress(OutOfTime, MemoryError):
        Workers().finish(parts.schedule(control), parts, control)
    return parts.best, parts.lower, parts.found_by, parts.proved_by
