"""Ways to end a search, and to judge its cost, that hold on a machine of any speed."""

import os
import signal
import sys
import threading
import time
from contextlib import contextmanager
from functools import partial
from types import SimpleNamespace

from nx_fvs.ilp.solvers import Outcome, Status, guarded
from nx_fvs.native import control
from nx_fvs.native._core import lib
from nx_fvs.search import portfolio

PATIENCE = 600
"""Seconds to wait for what must happen. It only keeps a broken test from hanging."""


def count_work_as_time(monkeypatch):
    """Make a unit of work last a nanosecond, and all else no time. For one thread.

    A solver counts no work, so it uses up its time and has nothing to show.
    """
    controls, begin = [], control.Control.__init__
    # C reads the real clock, so it must never reach a deadline that is set on this one.
    start = [lib.fvs_now() + 10**6]

    def now():
        return start[0] + 1e-9 * sum(each.c.work for each in controls)

    def register(self, *args, **kwargs):
        begin(self, *args, **kwargs)
        controls.append(self)

    def use_up(_, own, **__):
        start[0] += own.seconds_left() + 1e-6
        return Outcome(Status.STOPPED)

    monkeypatch.setattr(control.Control, "__init__", register)
    monkeypatch.setattr(control.Control, "reserve", lambda *_: None)
    monkeypatch.setattr(control, "lib", SimpleNamespace(fvs_now=now))
    monkeypatch.setattr(portfolio, "time", SimpleNamespace(perf_counter=now))
    monkeypatch.setattr(guarded.GuardedSession, "solve", use_up)


def run_out_when(monkeypatch, has_happened):
    """Make every deadline pass as soon as ``has_happened()``."""
    check, give_up = control.Control.check, time.monotonic() + PATIENCE

    def checking(self):
        assert time.monotonic() < give_up
        if has_happened():
            self.c.deadline = 0
        check(self)

    monkeypatch.setattr(control.Control, "check", checking)


@contextmanager
def ctrl_c():
    """Yields a function that sends this process a real SIGINT a moment after its first call."""
    # On Windows, os.kill would end the process.
    send = signal.raise_signal if sys.platform == "win32" else partial(os.kill, os.getpid())
    timer = threading.Timer(0.15, send, [signal.SIGINT])
    # A shell starts its background jobs with the signal ignored.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield lambda *_: timer.ident or timer.start()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)


def is_linear(prepare, size):
    """Whether the call that ``prepare(size)`` gives is nearer to linear than to quadratic.

    At 30 times the size it takes 30 or 900 times the processor time, whatever the machine.
    This is only for work that cannot be counted, such as the steps of a regular expression.
    """

    # Windows counts processor time in steps of 16 ms.
    now = time.perf_counter if sys.platform == "win32" else time.thread_time

    def cost(size):
        call, before = prepare(size), now()
        call()
        return now() - before

    return any(cost(size) < 200 * min(cost(size // 30) for _ in range(3)) for _ in range(3))
