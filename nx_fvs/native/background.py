"""Threads that can be left behind, so that Ctrl-C need not wait for C."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from nx_fvs.graph.arrays import ArrayGraph
from nx_fvs.native.address_space import can_map

Answer = TypeVar("Answer")

_LARGE = 100_000
_ROOM = 2**24
"""For a stack and more. Python waits for ever for a thread that runs out as it starts."""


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
            del outcome  # or its error's traceback would hold it, and all memory, in a cycle

    thread = threading.Thread(target=work, args=(future,), name="nx_fvs", daemon=daemon)
    try:
        thread.start()
    except RuntimeError as error:
        raise MemoryError(f"nx_fvs could not start a thread: {error}") from None
    return thread, future


def interruptibly(graph: ArrayGraph, call: Callable[[], Answer]) -> Answer:
    """Even a linear pass over a large graph outlasts a user's patience after Ctrl-C. So it runs
    in a thread that can be left to finish, and ``call`` must hold all that C reads."""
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
