"""Silences the debugging line that HiGHS prints with ``printf`` whatever its options say.

Redirecting descriptor 1 would swallow Python's output too. glibc lets a program assign to C's
``stdout`` instead, which Python's own streams do not use. Elsewhere nothing is muted.
"""

from __future__ import annotations

import ctypes
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class _Switch:
    """Points ``stdout`` at the null device for as long as any thread asks."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.users: set[object] = set()
        self.stdout = ctypes.c_void_p()
        self.null: int | None = None
        self.original: int | None = None
        libc = ctypes.CDLL(None)
        if hasattr(libc, "gnu_get_libc_version"):
            libc.fopen.restype = ctypes.c_void_p
            self.null = libc.fopen(os.fsencode(os.devnull), b"we")
        if self.null:
            self.stdout = ctypes.c_void_p.in_dll(libc, "stdout")

    def join(self, user: object) -> None:
        with self.lock:
            if not self.users:
                self.original = self.stdout.value
            self.users.add(user)
            self.stdout.value = self.null

    def leave(self, user: object) -> None:
        with self.lock:
            if self.users == {user}:
                self.stdout.value = self.original
            self.users.discard(user)

    def reset(self) -> None:
        """After a fork: the threads that held the lock, or asked for silence, are gone."""
        if self.users and self.stdout.value == self.null:
            self.stdout.value = self.original
        self.lock, self.users = threading.Lock(), set()


_switch = _Switch()
os.register_at_fork(after_in_child=_switch.reset)


@contextmanager
def muted_printf() -> Iterator[None]:
    user = object()
    try:
        _switch.join(user)
        yield
    finally:
        _switch.leave(user)
