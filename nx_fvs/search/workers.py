"""Who works through a schedule: this thread, several threads, or an executor too."""

from __future__ import annotations

import math
from collections import deque
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

from nx_fvs.graph.arrays import Mask
from nx_fvs.native.control import Control, OutOfTime
from nx_fvs.native.engine import Settings
from nx_fvs.search import remote
from nx_fvs.search.piece import Piece
from nx_fvs.search.portfolio import Aim
from nx_fvs.search.problem import Problem
from nx_fvs.search.schedule import Schedule
from nx_fvs.search.subsearch import Subsearch
from nx_fvs.search.threads import idle, run_together, take

_WORK_ALONE = 3_000_000  # Most graphs are done within this, before threads would have started.
_MAX_FAILURES = 3  # After this many tasks fail in a row, the executor is taken to be broken.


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

    def finish(self, parts: Subsearch, aim: Aim = Aim.PROOF, effort: float = math.inf) -> None:
        """Run ``parts`` to its end: alone at first, and then with all the workers."""
        control = parts.control
        end = control.c.work + _WORK_ALONE if self.size > 1 else math.inf
        parts.run(aim, effort, lambda: control.c.work >= end, partial(self._together, parts))

    def _together(self, parts: Subsearch, schedule: Schedule) -> None:
        # The threads here begin with the smallest pieces, and the executor with the largest.
        unsent = deque([piece for piece in parts.pieces if not piece.solved])
        if len(unsent) == 1:
            unsent.clear()

        def work(own: Control) -> None:
            while not schedule.finished and len(own.failures) < _MAX_FAILURES:
                if own.executor and (piece := take(unsent.pop)):
                    _send(piece, parts.settings, own)
                elif not schedule.advance(own):
                    idle(own)
                own.check()
            if len(own.failures) >= _MAX_FAILURES:
                self.failures.append(own.failures[-1])

        executors = [None] * self.threads + [self.executor] * self.tasks
        run_together(work, executors, parts.control, lambda: schedule.finished)


def _send(piece: Piece, settings: Settings, control: Control) -> None:
    """Let one task try a whole piece. If it fails to solve it, later tasks get its subtrees."""
    if piece.solved:
        return
    task = piece.problem, piece.best, piece.found_by, piece.gap
    if answer := remote.ask(solve_piece, task, settings, control):
        best, lower, found_by, proved_by = answer
        piece.offer(best, *found_by)
        piece.raise_lower(lower, *proved_by)


def solve_piece(
    problem: Problem, start: Mask, by: set[str], gap: float, settings: Settings, seconds: float
) -> tuple[Mask, int, set[str], set[str]]:
    parts = Subsearch(problem, settings, Control(seconds), start, by, gap=gap)
    with suppress(OutOfTime, MemoryError):
        parts.run()
    return parts.best, parts.lower, parts.found_by, parts.proved_by
