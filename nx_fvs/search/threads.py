"""Running on several threads, of which some only wait for an executor."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from contextlib import suppress
from typing import TypeVar

from nx_fvs.native.background import in_background
from nx_fvs.native.control import Control

Item = TypeVar("Item")

_SECONDS_BETWEEN_LOOKS = 0.05
_SECONDS_TO_NOTICE = 0.1


def idle(control: Control) -> None:
    """Wait for work to turn up. A thread that only feeds an executor can look less often."""
    time.sleep(0.01 if control.executor else 0.001)


def take(pop: Callable[[], Item]) -> Item | None:
    """The next item of a deque that threads share, or None once it is empty."""
    with suppress(IndexError):
        return pop()
    return None


def run_together(
    body: Callable[[Control], None],
    executors: Sequence[Executor | None],
    control: Control,
    is_done: Callable[[], bool],
) -> None:
    """Run ``body`` once for each of ``executors``, where None is a thread that works itself.

    This thread keeps the clock, the signals and the progress reports. It stops the others once
    ``is_done``, and raises what any of them raises. If the system has no room for all the
    threads, fewer do the work, or this one alone.
    """
    controls = [control.for_worker(executor) for executor in executors]
    threads: list[threading.Thread] = []
    pending, is_interrupted = set(), False
    try:
        with suppress(MemoryError):
            for own in controls:
                thread, future = in_background(body, own, daemon=own.executor is not None)
                threads.append(thread)
                pending.add(future)
        if not threads:
            body(control)
        while pending and not is_done():
            done, pending = wait(pending, _SECONDS_BETWEEN_LOOKS, FIRST_COMPLETED)
            for future in done:
                future.result()
            control.check()
    except KeyboardInterrupt:
        is_interrupted = True
        raise
    finally:
        for own in controls:
            own.stop()
        # An executor may block, and on a huge graph C may need a while to notice.
        end = time.monotonic() + _SECONDS_TO_NOTICE
        for thread in threads:
            may_leave = thread.daemon or is_interrupted
            thread.join(max(0, end - time.monotonic()) if may_leave else None)
