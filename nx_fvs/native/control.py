"""The deadline of a call, and the way signals reach running C code."""

from __future__ import annotations

import math
import threading
import weakref
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import AbstractContextManager, contextmanager
from types import TracebackType
from typing import Any

from nx_fvs.native import tunables
from nx_fvs.native._core import ffi, lib

UNLIMITED = 2**62
_NOW, _POLL = (ffi.addressof(lib, name) for name in ("fvs_now", "fvs_poll"))


class OutOfTime(Exception):
    """Unwinds a search whose time is up. It never reaches the user."""


class Control:
    """One thread's clock and work counter.

    C calls back every 50 ms. That runs Python's signal handlers and ``on_poll``; whatever they
    raise stops the C code and waits here for :meth:`reraise`.
    """

    def __init__(
        self, time_limit: float = math.inf, on_poll: Callable[[], None] | None = None
    ) -> None:
        self.on_poll = on_poll
        self.executor: Executor | None = None
        """Where this thread sends its work, if it does none itself."""
        self.failures: list[str] = []
        """What went wrong there since the last success."""
        self._thread = threading.get_ident()
        self._caught: BaseException | None = None
        self._handle = ffi.new_handle(weakref.ref(self))
        self.c = ffi.new("Control *")
        now = lib.fvs_now()
        self.c.deadline = now + time_limit
        self.c.next_poll = now + 0.05
        self.c.slice_end = UNLIMITED
        self.c.off = tunables.off_in_c
        self.c.now, self.c.poll = _NOW, _POLL
        self.c.owner = self._handle

    @property
    def address(self) -> int:
        return int(ffi.cast("uintptr_t", self.c))

    def seconds_left(self) -> float:
        return float(max(0.0, self.c.deadline - lib.fvs_now()))

    @property
    def is_limited(self) -> bool:
        return bool(self.c.deadline < math.inf)

    def for_worker(self, executor: Executor | None = None) -> Control:
        """A control with the same deadline, for another thread."""
        other = Control()
        other.c.deadline, other.c.next_poll, other.executor = self.c.deadline, math.inf, executor
        return other

    def stop(self) -> None:
        self.c.stopped = True

    def reserve(self, seconds: float) -> None:
        """Stop this much sooner."""
        self.c.deadline -= seconds

    def within(self, share: float) -> AbstractContextManager[None]:
        """Leave the block quietly once it has used this share of the time that is left."""
        return self.for_at_most(share * self.seconds_left())

    @contextmanager
    def for_at_most(self, seconds: float) -> Iterator[None]:
        """Leave the block quietly once this time is up."""
        deadline = self.c.deadline
        self.c.deadline = min(deadline, lib.fvs_now() + seconds)
        try:
            yield
            if self.c.stopped and lib.fvs_now() >= self.c.deadline:  # The block caught it.
                self.reraise()
                raise OutOfTime
        except OutOfTime:
            self.c.stopped = False
        finally:
            self.c.deadline = deadline

    def reraise(self) -> None:
        """Raise what was caught while C was running, if anything."""
        if self._caught is not None:
            try:
                raise self._caught
            finally:
                self._caught = None

    def check(self) -> None:
        """Raise :class:`OutOfTime` once the deadline has passed."""
        self.reraise()
        if self.c.stopped or lib.fvs_now() >= self.c.deadline:
            raise OutOfTime
        self.poll()

    def poll(self) -> None:
        """Users' functions run only in the thread that called us."""
        if (on_poll := self.on_poll) is not None and threading.get_ident() == self._thread:
            on_poll()


def _keep_for_later(_: type, error: BaseException, traceback: TracebackType | None) -> int:
    # A signal can strike before the callback's first line, so its argument comes from the frame.
    if traceback is not None:
        ffi.from_handle(traceback.tb_frame.f_locals["owner"])()._caught = error
    return 1


@ffi.def_extern(name="fvs_poll_python", error=1, onerror=_keep_for_later)  # type: ignore[untyped-decorator]
def _poll(owner: Any) -> int:
    ffi.from_handle(owner)().poll()
    return 0
