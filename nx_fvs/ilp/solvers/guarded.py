"""Runs each solve where it can be stopped, and where a crash would do no harm.

HiGHS is slow to heed an interrupt, so all but its short solves run in a child. lp_solve stays in
this process; as it is deaf while it scales or factorises, a large model gets a thread that can be
left behind. Both can crash when memory runs out, and go to a child if it is short. Only there
can they be held to a cap, so a model that may come near it goes there too.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from concurrent.futures import wait
from dataclasses import dataclass, field
from functools import partial
from threading import Thread
from typing import TYPE_CHECKING, TypeVar
from weakref import WeakSet

from numpy.typing import ArrayLike

from nx_fvs.ilp.solvers import child
from nx_fvs.ilp.solvers.interface import Basis, Outcome, Program, Session, Status
from nx_fvs.native.background import in_background
from nx_fvs.native.control import Control, OutOfTime
from nx_fvs.native.system import can_map

if TYPE_CHECKING:
    from scipy.sparse import sparray

    from nx_fvs.ilp.solvers.checked import CheckedSession

Answer = TypeVar("Answer")

MAX_SIZE_HERE = 50_000
"""In rows, columns and nonzeros. Up to here both solvers look at the clock often enough."""

TRIAL_SECONDS = 0.3
"""How long HiGHS may run here, and so how long it can outlive Ctrl-C."""

_SECONDS_TO_START = 1.0  # With less time than this, a trial may as well have all of it.
_ROOM = 2**28  # bytes that must be free for a solver to run here
_BYTES_A_UNIT = 200  # of size

_left_behind: WeakSet[Thread] = WeakSet()
"""While one of these lives, it holds lp_solve's lock."""


@dataclass
class Changes:
    """What a copy of the session has yet to hear."""

    program: Program | None = None
    rows: list[tuple[sparray, ArrayLike, ArrayLike]] = field(default_factory=list)
    bounds: tuple[ArrayLike, ArrayLike] | None = None
    start: Basis | None = None


class Copy:
    """A solver's own session, kept up to date by ``Changes``."""

    _session: CheckedSession | None = None

    def solve(self, name: str, news: Changes, cutoff: float | None, control: Control) -> Outcome:
        if news.program is not None:
            self._session = _open(name, news.program)
        assert self._session is not None
        for rows in news.rows:
            self._session.add_rows(*rows)
        if news.bounds is not None:
            self._session.set_bounds(*news.bounds)
        self._session.start = news.start
        return self._session.solve(control, cutoff=cutoff)

    def close(self) -> None:
        session, self._session = self._session, None
        if session is not None:
            session.close()


class GuardedSession(Session):
    """Records the program, and passes it on to a copy here or in a child."""

    def __init__(self, name: str, program: Program, memory: float = math.inf) -> None:
        self._name, self._all, self._memory = name, Changes(program), memory
        self._size = program.A.nnz + sum(program.A.shape)
        self._here = Copy()
        self._child: child.Child | None = None
        self._rows_told: int | None = None

    def add_rows(self, A: sparray, lower: ArrayLike, upper: ArrayLike) -> None:
        self._all.rows.append((A, lower, upper))
        self._size += A.nnz + A.shape[0]

    def set_bounds(self, lower: ArrayLike, upper: ArrayLike) -> None:
        self._all.bounds = lower, upper

    def solve(self, control: Control, *, cutoff: float | None = None) -> Outcome:
        outcome = self._solve_anywhere(control, cutoff)
        self._all.start = outcome.basis or self._all.start
        return outcome

    def _solve_anywhere(self, control: Control, cutoff: float | None) -> Outcome:
        best = Outcome(Status.STOPPED)
        seconds = TRIAL_SECONDS if control.seconds_left() > _SECONDS_TO_START else math.inf
        try:
            control.check()
            if not self._belongs_here():
                self._move_out(control)
            while self._child is None:
                outcome = self._solve_here(control, cutoff, seconds)
                if outcome.status is not Status.STOPPED:
                    return outcome
                best = _better(outcome, best)
                if control.seconds_left() < TRIAL_SECONDS:
                    return best
                control.check()
                self._move_out(control)
                seconds *= 2  # Without a child, this bounds what Ctrl-C can leave running.
            deadline = time.monotonic() + control.seconds_left()
            request = self._name, self._news(), cutoff, deadline
            outcome = self._child.call(control, _solve_in_child, *request, memory=self._memory)
            return _better(outcome, best) if outcome.status is Status.STOPPED else outcome
        except OutOfTime:
            self.close()
            return best
        except child.Outgrown:
            self.close()
            return Outcome(Status.FAILED, failure=f"it outgrew its cap of {self._memory:,} bytes")
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        borrowed, self._child, self._rows_told = self._child, None, None
        if borrowed is not None:
            borrowed.release(_close_in_child)
        self._here.close()

    def _belongs_here(self) -> bool:
        if self._name == "highs":
            # With a child at hand, a trial can only be wasted.
            is_better_away = self._size > MAX_SIZE_HERE or child.is_waiting()
        else:
            is_better_away = any(thread.is_alive() for thread in list(_left_behind))
        fits = 2 * _BYTES_A_UNIT * self._size <= self._memory
        return not is_better_away and fits and self._has_room()

    def _has_room(self) -> bool:
        return can_map(_ROOM + _BYTES_A_UNIT * self._size)

    def _move_out(self, control: Control) -> None:
        """Go on in a child, if there is one to be had."""
        if self._child is not None:
            return
        try:
            borrowed = child.borrow(control)
        except child.CannotStart:
            if not self._has_room():
                raise MemoryError(f"too little memory is left to run {self._name}") from None
        else:
            self.close()
            self._child = borrowed

    def _news(self) -> Changes:
        told, self._rows_told = self._rows_told, len(self._all.rows)
        program = self._all.program if told is None else None
        return Changes(program, self._all.rows[told:], self._all.bounds, self._all.start)

    def _solve_here(self, control: Control, cutoff: float | None, seconds: float) -> Outcome:
        is_highs = self._name == "highs"
        if not is_highs and self._size <= MAX_SIZE_HERE:
            return self._here.solve(self._name, self._news(), cutoff, control)
        own = Control(min(seconds, control.seconds_left())) if is_highs else control.for_worker()
        # A thread that is left behind keeps its copy.
        copy, self._here = self._here, Copy()
        call = partial(copy.solve, self._name, self._news(), cutoff, own)
        try:
            outcome = (_highs_on_a_thread if is_highs else _lp_solve_on_a_thread)(call, control)
        finally:
            own.stop()
        self._here = copy
        return outcome


def _open(name: str, program: Program) -> CheckedSession:
    if name == "highs":
        from nx_fvs.ilp.solvers.highs import HighsSession

        return HighsSession(program)
    from nx_fvs.ilp.solvers.lp_solve import LpSolveSession

    return LpSolveSession(program)


def _lp_solve_on_a_thread(call: Callable[[], Answer], control: Control) -> Answer:
    """Python need not wait for it at exit, since it is plain C that never calls back."""
    thread, future = in_background(call, daemon=True)
    try:
        child.wait_until(lambda seconds: wait([future], seconds).done, control)
    except BaseException:
        _left_behind.add(thread)
        raise
    return future.result()


def _highs_on_a_thread(call: Callable[[], Answer], control: Control) -> Answer:
    """Always a new one: HiGHS keeps a pool for each calling thread, which a fork would orphan."""
    _, future = in_background(call)
    child.wait_until(lambda seconds: wait([future], seconds).done, control)
    return future.result()


def _better(*outcomes: Outcome) -> Outcome:
    return min(outcomes, key=lambda o: math.inf if o.objective is None else o.objective)


_childs_copy = Copy()


def _solve_in_child(name: str, news: Changes, cutoff: float | None, deadline: float) -> Outcome:
    try:
        return _childs_copy.solve(name, news, cutoff, Control(deadline - time.monotonic()))
    except (ImportError, RuntimeError) as error:
        if can_map(_ROOM):
            raise
        # This is how a library that cannot be mapped, or a thread that cannot start, shows.
        raise MemoryError(f"{name} ran out of memory: {error}") from None


def _close_in_child() -> None:
    _childs_copy.close()
