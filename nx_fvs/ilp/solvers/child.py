"""Python processes that run functions for us, and that can be killed in mid-call.

``multiprocessing`` would fork a threaded parent or import its ``__main__`` again, and a daemonic
worker may not use it. A child's standard input carries pickles both ways.
"""

from __future__ import annotations

import atexit
import io
import math
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from nx_fvs.native import system
from nx_fvs.native.control import Control, OutOfTime

Answer = TypeVar("Answer")

_ROOT = str(Path(__file__).absolute().parents[3])
_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_SECONDS_OF_PATIENCE = 30
_SECONDS_BETWEEN_POLLS = 0.05
_GRACE_SECONDS = 0.08  # for a solver to notice the deadline and hand over its best point
_BYTES_BETWEEN_POLLS = 2**22

_children: set[Child] = set()
_idle: list[Child] = []


class CannotStart(Exception):
    """There is no child to be had."""


class Outgrown(Exception):
    """A child has passed its memory cap, and was killed."""


def wait_until(is_ready: Callable[[float], object], control: Control) -> None:
    """Wait for work that goes on elsewhere. ``is_ready`` blocks for at most the given time."""
    try:
        while not is_ready(min(_SECONDS_BETWEEN_POLLS, control.seconds_left())):
            control.check()
    except OutOfTime:
        if not is_ready(_GRACE_SECONDS):
            raise


class Child:
    def __init__(self) -> None:
        # A frozen or embedding program would start another copy of itself.
        if getattr(sys, "frozen", False) or "python" not in Path(sys.executable or "").name.lower():
            raise CannotStart
        path = [entry for entry in sys.path if isinstance(entry, str) and os.path.isabs(entry)]
        self._process, self._link = system.start_python(
            ["-c", _PROGRAM, *([] if _ROOT in path else [_ROOT]), *path],
            {**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        )
        self._replies = io.BufferedReader(self._link)
        self._has_started = self._is_busy = False
        self._at_rest = 0
        """Its resident bytes when it was borrowed."""
        _children.add(self)

    def call(
        self,
        control: Control,
        function: Callable[..., Answer],
        *args: Any,
        memory: float = math.inf,
    ) -> Answer:
        """Return or raise what the function does. After a stop the child is only fit to release.

        It is killed if it grows by more than ``memory`` bytes while it is borrowed.
        """

        def has_answered(seconds: float) -> bool:
            if self._link.has_news(seconds):
                return True
            if self._resident() - self._at_rest > memory:
                self.kill()
                raise Outgrown
            return False

        self._is_busy = True
        try:
            pickle.dump((function, args), _Writer(self._link, control), protocol=5)
            wait_until(has_answered, control)
            answer, error = pickle.load(self._replies)
        except (ConnectionError, EOFError, pickle.UnpicklingError):
            # Both solvers use some allocations unchecked, and the system kills what outgrows it.
            self.kill()
            raise MemoryError(
                f"the solver's process ended with status {self._process.returncode}, "
                "most likely for lack of memory"
            ) from None
        if error is not None:
            raise error
        self._is_busy = False
        return answer

    def release(self, tidy: Callable[[], None]) -> None:
        """Keep the child for later, once it has run ``tidy``, unless it is still at work."""
        if self in _children and not self._is_busy and len(_idle) < system.usable_cores():
            with suppress(OSError):
                _Writer(self._link, Control()).write(pickle.dumps((tidy, None)))
                _idle.append(self)
                return
        self.kill()

    def kill(self) -> None:
        with suppress(PermissionError):  # Windows says so of a process that is already dying.
            self._process.kill()
        self._link.close()
        # Unmapping a large process takes a while, so a later call may have to collect it.
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(0.03)

    def _resident(self) -> int:
        return system.resident_bytes(self._process.pid)

    def _await_start(self, control: Control) -> None:
        give_up = time.monotonic() + _SECONDS_OF_PATIENCE
        try:
            while not (self._has_started or self._link.has_news(_SECONDS_BETWEEN_POLLS / 2)):
                control.check()
                if time.monotonic() > give_up:
                    raise CannotStart
        except CannotStart:
            self.kill()
            raise
        except BaseException:
            _idle.append(self)  # It may be ready by the next call.
            raise
        with suppress(ConnectionError):
            self._has_started = self._has_started or bool(self._replies.read(1))
        if not self._has_started:
            self.kill()
            raise CannotStart
        self._at_rest = self._resident()


class _Writer:
    """Lets pickle send large arrays without a copy, and without losing sight of the clock."""

    def __init__(self, link: system.Link, control: Control) -> None:
        self._link, self._control = link, control

    def write(self, data: Any) -> None:
        view = pickle.PickleBuffer(data).raw()
        for start in range(0, len(view), _BYTES_BETWEEN_POLLS):
            self._control.check()
            self._link.send(view[start : start + _BYTES_BETWEEN_POLLS])


def is_waiting() -> bool:
    """Whether a child can probably be had at once."""
    return any(child._has_started for child in list(_idle))


def borrow(control: Control) -> Child:
    """A child that is ready for a call, to be released afterwards."""
    for ended in [child for child in list(_children) if child._process.poll() is not None]:
        _children.discard(ended)
    while True:
        try:
            child = _idle.pop()
        except IndexError:
            try:
                child = Child()
            except OSError as error:
                raise CannotStart from error
        if child in _children:
            child._await_start(control)
            return child
        child.kill()


@atexit.register
def _kill_all() -> None:
    _idle.clear()
    for child in list(_children):
        child.kill()


def _disown_all() -> None:
    """A forked process must neither talk to its parent's children nor kill them."""
    for child in _children:
        child._process.returncode = 0
        child._link.close()
    _children.clear()
    _idle.clear()


system.after_fork(_disown_all)


def serve() -> None:
    """The child's main program. A request whose arguments are ``None`` gets no reply."""
    threading.Thread(target=_end_with_parent, daemon=True).start()
    link = system.Link()
    requests = io.BufferedReader(link)
    link.send(b"!")
    while requests.peek(1):
        function, args = pickle.load(requests)
        reply: tuple[Any, Exception | None]
        try:
            reply = function(*args or ()), None
        except Exception as error:
            reply = None, error
        if args is not None:
            link.send(pickle.dumps(reply))
        del args, reply


def _end_with_parent() -> None:
    system.wait_for_parent_to_end()
    os._exit(0)
