"""Threads that can be left behind, so that Ctrl-C need not wait for C."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from nx_fvs.graph.arrays import ArrayGraph
from nx_fvs.native.system import can_map

Answer = TypeVar("Answer")

_LARGE = 100_000
_ROOM = 2**24
"""The bytes that must be free to start a thread, for its stack and first allocations. If a thread
runs out of memory while it starts, Python waits for it for ever."""


def in_background(
    function: Callable[..., Answer], *args: Any, daemon: bool = False
) -> tuple[threading.Thread, Future[Answer]]:
    if not can_map(_ROOM):
        raise MemoryError("nx_fvs has no room for a thread")
    future: Future[Answer] = Future()

    def work(outcome: Future[Answer]) -> None:
        try:
            outcome.set_result(function(*args))
        except BaseException as error:
            outcome.set_exception(error)
        finally:
            # An error's traceback holds this frame. With ``outcome`` in it, they would form a
            # reference cycle that keeps all the search's memory alive.
            del outcome

    thread = threading.Thread(target=work, args=(future,), name="nx_fvs", daemon=daemon)
    try:
        thread.start()
    except RuntimeError as error:
        raise MemoryError(f"nx_fvs could not start a thread: {error}") from None
    return thread, future


def interruptibly(graph: ArrayGraph, call: Callable[[], Answer]) -> Answer:
    """Run ``call`` so that Ctrl-C need not wait for it.

    On a large graph even a linear pass takes too long to wait for, so it runs in a thread that can
    be left to finish. ``call`` must therefore hold a reference to everything that C reads.
    """
    is_large = len(graph.indices) + graph.n > _LARGE
    if not is_large or threading.current_thread() is not threading.main_thread():
        return call()
    try:
        _, future = in_background(call)
    except MemoryError:  # Better slow to stop than without an answer.
        return call()
    # A signal that lands on another thread does not end an endless wait.
    while not wait([future], 0.05).done:
        pass
    return future.result()
