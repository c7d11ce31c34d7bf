"""The choice among the engines.

No engine wins everywhere, and which one will is hard to tell beforehand. So those that suit a
piece's structure take turns, each with a share of the work, and pass bounds through the piece.
"""

from __future__ import annotations

import math
import time
from contextlib import nullcontext
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from nx_fvs.native.control import UNLIMITED, Control
from nx_fvs.native.engine import Settings
from nx_fvs.native.tunables import TUNABLES as T
from nx_fvs.search.engines import Engine
from nx_fvs.search.piece import Piece
from nx_fvs.search.problem import EngineKind, Problem, Role, is_large


class Aim(Enum):
    PROOF = auto()
    LIGHT_SET = auto()  # A proof is welcome if it comes cheaply.
    WARM_UP = auto()  # The proof is left to another method.


@dataclass
class Slice:
    """One slice of one engine. Only claiming and settling it need the schedule's lock."""

    portfolio: Portfolio
    engine: Engine
    work: int
    share: float
    is_local: bool
    spent: int = 0

    def run(self, control: Control) -> None:
        engine, before = self.engine, control.c.work
        if not self.is_local:  # Its work does not count against the shares of the threads here.
            engine.advance(self.work, control)
            return
        relaxer = engine.settings.relaxer if engine.kind.uses_relaxer else None
        with relaxer.lock(control) if relaxer else nullcontext():
            engine.advance(self.work, control)
        # An engine that found nothing to do must not be first again at once.
        self.spent = control.c.work - before or self.work // T.idle_slices + 1

    def settle(self) -> None:
        self.portfolio.settle(self)


class Portfolio:
    """All the engines for one piece, to which ``workers`` threads are due.

    With ``may_nest`` an engine may run searches of its own.
    """

    def __init__(
        self,
        piece: Piece,
        settings: Settings,
        aim: Aim = Aim.PROOF,
        effort: float = math.inf,
        *,
        may_nest: bool = False,
        workers: float = 1,
    ) -> None:
        # A fixed effort is better spent on one local search than on several.
        self._workers = max(1, workers) if effort == math.inf else 1
        self.piece, self._settings, self._aim, self._effort = piece, settings, aim, effort
        self._shares = _shares(piece.problem, aim, may_nest=may_nest)
        self.engines: list[Engine] = [kind.create(kind, piece, settings) for kind in self._shares]
        self._turns = dict.fromkeys(self._shares, 0.0)
        self._threads = dict.fromkeys(self._shares, 0)
        self._size = piece.size
        if is_large(piece.problem):
            lead = max(self._shares.values())
            self._turns = {kind: kind.delay * self._size / lead for kind in self._shares}
        self._began: dict[EngineKind, float] = {}
        self._is_hurried = False
        """Whether the time limit is too short for the bounds of a large piece to converge."""
        self.work = 0

    @property
    def finished(self) -> bool:
        return self.piece.solved or self.work >= self._effort

    def claim(self, control: Control) -> Slice | None:
        """A slice of the engine that is furthest behind its share, if one has room."""
        running = self._running()
        if self._is_futile(running, control):
            return None
        running = [engine for engine in running if engine.wakes_at <= self.work] or running
        if not self.work and is_large(self.piece.problem):
            self._is_hurried = control.seconds_left() < T.hurried_seconds * self._size
        free = [engine for engine in running if self._has_room(engine, running, control)]
        if not free:
            return None
        if control.executor:
            engine = max(free, key=lambda engine: self._shares[engine.kind])
        else:
            engine = min(free, key=lambda engine: self._turns[engine.kind])
        share = max(self._share(engine.kind), self._earned(engine, running))
        work = share * (T.first_slice + T.slice_effort * self._size + self.work // T.slice_growth)
        longest = max(T.longest_slice, T.least_slice_effort * share * self._size)
        work = min(work, longest, self._effort - self.work)
        due = min(running, key=lambda engine: self._turns[engine.kind])
        if engine is not due and not control.executor and not is_large(self.piece.problem):
            work /= T.filler_slices  # It only fills in until the engine that is due has room.
        if engine.kind.role is Role.LOCAL_SEARCH:
            engine.horizon = self._horizon(engine, running, control)
        claimed = Slice(self, engine, int(work), share, is_local=control.executor is None)
        self._threads[engine.kind] += claimed.is_local
        return claimed

    def _has_room(self, engine: Engine, running: list[Engine], control: Control) -> bool:
        kind, threads = engine.kind, self._threads[engine.kind]
        # If its first step would take all the time left, it must hold half of the shares to run.
        is_too_long = kind.first_step * self._size > T.safe_rate * control.seconds_left()
        if is_too_long and not engine.work and 2 * self._shares[kind] < sum(self._shares.values()):
            return False
        # A local search gains most from its first thread, so it gets only as many as are due.
        if kind.role is Role.LOCAL_SEARCH and threads:
            total = sum(self._share(other.kind) for other in running)
            if threads * total >= self._workers * self._share(kind):
                return False
        return engine.has_room(threads, control)

    def settle(self, claimed: Slice) -> None:
        self._threads[claimed.engine.kind] -= claimed.is_local
        self._turns[claimed.engine.kind] += claimed.spent / claimed.share
        self.work += claimed.spent

    def _share(self, kind: EngineKind) -> float:
        """Local search and plain branching pay early or not at all, unless no proof is in sight."""
        share, is_late = self._shares[kind], self.work >= T.late_effort * self._size
        fading = T.late_fading ** (1 if self.work < T.very_late_effort * self._size else 2)
        if kind.role is not Role.LOCAL_SEARCH:
            return share / fading if kind.pays_early and is_late else share
        total, is_light = sum(self._shares.values()), self._aim is Aim.LIGHT_SET
        if is_late and kind.pays_early:
            share = T.hopeless_boost * share if self._is_hopeless() else share / fading
        if kind.keeps_gaining and self._is_hopeless(T.far_gap):
            share *= T.far_boost if is_late or self._is_hurried else T.far_early_share
        elif kind.keeps_gaining and not (is_late or is_light):
            share /= T.late_fading  # With a bound this near, it has mostly found the optimum.
        if self._is_leading(kind) and self._is_hopeless():
            lead = T.light_leader_share if is_light else T.leader_share
            share = max(share, (total - self._shares[kind]) * lead)
        # If only the set counts, every further worker goes to the local search.
        return share + is_light * (self._workers - 1) * (total - self._shares[kind] + share)

    def _earned(self, engine: Engine, running: list[Engine]) -> float:
        """The longer the others fail, the better it is to bet on a proof that is in sight."""
        if not engine.forecast or self._aim is not Aim.PROOF:
            return 0
        others = sum(self._share(other.kind) for other in running if other is not engine)
        return others * min(T.most_favour, T.foresight * self.work / engine.forecast)

    def _is_leading(self, kind: EngineKind) -> bool:
        """Whether it holds the best set of a large piece, on which the others have had a turn."""
        is_settled = self._effort == math.inf and self.work > T.settled_effort * self._size
        return is_settled and is_large(self.piece.problem) and kind.name in self.piece.found_by

    def _is_hopeless(self, times: int = 1) -> bool:
        piece = self.piece
        gap = (piece.upper - piece.lower) * int(np.count_nonzero(piece.best)) / max(1, piece.upper)
        return gap > times * T.hopeless_gap and piece.problem.n > T.hopeless_vertices

    def _horizon(self, engine: Engine, running: list[Engine], control: Control) -> int:
        """The work that ``engine`` can still expect, or 0 if there is no end."""
        turn = self._turns[engine.kind]
        horizon = self._effort - self.work
        if horizon < math.inf:
            soon = T.rival_lead * turn + self._size
            rivals = (e.kind for e in running if self._turns[e.kind] <= soon)
            horizon *= self._shares[engine.kind] / sum(map(self._shares.__getitem__, rivals))
        if control.is_limited:
            now = time.perf_counter()
            seconds = now - self._began.setdefault(engine.kind, now)
            rate = (engine.work + T.guessed_work) / (seconds + T.guessed_seconds)
            horizon = min(horizon, T.usable_time * rate * control.seconds_left())
        return 1 + int(horizon) if horizon < UNLIMITED // 4 else 0

    def _running(self) -> list[Engine]:
        """The engines that have not given up, after starting again those that now have room."""
        running = [engine for engine in self.engines if not engine.gave_up]
        for i, old in enumerate(self.engines):
            kind = old.kind
            if old.gave_up and old.needs <= self._settings.budget.room and not self._threads[kind]:
                new = self.engines[i] = kind.create(kind, self.piece, self._settings)
                new.work, new.needs = old.work, old.needs
                now = min((self._turns[other.kind] for other in running), default=0)
                self._turns[kind] = max(self._turns[kind], now)
                running.append(new)
        return running

    def _is_futile(self, running: list[Engine], control: Control) -> bool:
        """Without a deadline, a search for a proof that has no prover would never end."""
        if self._aim is Aim.PROOF and not control.is_limited:
            return not any(engine.can_prove for engine in running)
        return not running

    def is_starved(self, control: Control) -> bool:
        """Whether it can only go on once others let go of their memory."""
        is_idle = not (self.finished or any(self._threads.values()))
        return is_idle and self._is_futile(self._running(), control)

    def close(self) -> None:
        for engine in self.engines:
            engine.close()


def _shares(problem: Problem, aim: Aim, *, may_nest: bool) -> dict[EngineKind, float]:
    shares = problem.shares(may_nest=may_nest and aim is not Aim.WARM_UP)
    shares = {kind: share for kind, share in shares.items() if getattr(T, kind.name, True)}
    if aim is Aim.WARM_UP:
        return {kind: share for kind, share in shares.items() if kind.role is not Role.PROVER}
    boost = T.large_light_boost if is_large(problem) else T.light_boost
    factor = boost if aim is Aim.LIGHT_SET else 1
    return {
        kind: share * (factor if kind.role is Role.LOCAL_SEARCH else 1)
        for kind, share in shares.items()
    }
