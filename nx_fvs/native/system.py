"""All that differs between operating systems: memory, processors, signals and child processes."""

from __future__ import annotations

import errno
import io
import math
import mmap
import os
import platform
import shlex
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

IS_WINDOWS = sys.platform == "win32"
_LINUX_COMMANDS = {
    "debian": "sudo apt install liblpsolve55-dev",
    "fedora": "sudo dnf install lpsolve-devel",
}


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def lp_solve_command() -> str | None:
    """What installs lp_solve and its headers for this Python, if a command is known."""
    if Path(sys.prefix, "conda-meta").is_dir():
        return f"conda install -p {shlex.quote(sys.prefix)} -c conda-forge lp_solve c-compiler"
    if sys.platform == "darwin":
        return "brew install lp_solve"
    return next(filter(None, map(_LINUX_COMMANDS.get, _linux_families())), None)


def _linux_families() -> list[str]:
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        return []
    return [release["ID"], *release.get("ID_LIKE", "").split()]


if sys.platform == "win32":
    import _winapi
    import ctypes
    import msvcrt

    STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGBREAK)
    _PRIVATE: dict[str, Any] = {}
    _QUERY_LIMITED_INFORMATION = 0x1000

    def is_reader_gone(error: OSError) -> bool:
        return error.errno in (errno.EPIPE, errno.EINVAL)

    def after_fork(in_child: Callable[[], None]) -> None:
        """Windows has no fork."""

    def bytes_left() -> float:
        return math.inf

    def resident_bytes(process: int) -> int:
        counters = (ctypes.c_size_t * 9)()  # PROCESS_MEMORY_COUNTERS, whose third is the one
        handle = _winapi.OpenProcess(_QUERY_LIMITED_INFORMATION, False, process)
        try:
            read = ctypes.windll.kernel32.K32GetProcessMemoryInfo
            read(ctypes.c_void_p(handle), counters, ctypes.sizeof(counters))
        finally:
            _winapi.CloseHandle(handle)
        return int(counters[2])

    def wait_for_parent_to_end() -> None:
        handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, os.getppid())
        _winapi.WaitForSingleObject(handle, _winapi.INFINITE)

    def _connected() -> tuple[Any, int]:
        """A named pipe, since a socket cannot be a standard input here."""
        from multiprocessing import Pipe

        ours, theirs = Pipe()
        with theirs:
            me, same = _winapi.GetCurrentProcess(), _winapi.DUPLICATE_SAME_ACCESS
            handle = _winapi.DuplicateHandle(me, theirs.fileno(), me, 0, False, same)
        return ours, msvcrt.open_osfhandle(handle, 0)

    def _standard_input() -> Any:
        from multiprocessing.connection import PipeConnection

        return PipeConnection(msvcrt.get_osfhandle(0))

    def _send(end: Any, data: memoryview | bytes) -> None:
        end.send_bytes(data)

    def _receive(end: Any) -> bytes:
        try:
            return end.recv_bytes()
        except EOFError:
            return b""

    def _child_options(env: dict[str, str]) -> dict[str, Any]:
        """A virtual environment's python.exe only starts the real one, which we must hold."""
        return {
            "executable": getattr(sys, "_base_executable", sys.executable),
            "env": env | {"__PYVENV_LAUNCHER__": sys.executable},
            "creationflags": subprocess.CREATE_NO_WINDOW,
        }

else:
    import resource
    import socket

    STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
    _PRIVATE = {"flags": mmap.MAP_PRIVATE}

    def is_reader_gone(error: OSError) -> bool:
        """Whether a write failed because the other end of a pipe was closed."""
        return error.errno == errno.EPIPE

    def after_fork(in_child: Callable[[], None]) -> None:
        os.register_at_fork(after_in_child=in_child)

    def bytes_left() -> float:
        """How much more this process may map, under a limit such as ``ulimit -v``.

        It is infinite if there is no limit, or if the system does not tell what is in use.
        """
        limit = resource.getrlimit(resource.RLIMIT_AS)[0]
        if limit == resource.RLIM_INFINITY or not (mapped := _sizes("self")[0]):
            return math.inf
        return limit - mapped

    def resident_bytes(process: int) -> int:
        return _sizes(process)[1]

    def _sizes(process: int | str) -> tuple[int, int]:
        """The bytes that a process has mapped, and those that are resident. Only Linux tells."""
        try:
            mapped, resident = Path(f"/proc/{process}/statm").read_bytes().split()[:2]
        except OSError:
            return 0, 0
        return int(mapped) * mmap.PAGESIZE, int(resident) * mmap.PAGESIZE

    def wait_for_parent_to_end() -> None:
        parent = os.getppid()
        while os.getppid() == parent:
            time.sleep(0.2)

    def _connected() -> tuple[Any, int]:
        ours, theirs = socket.socketpair()
        for end in ours, theirs:
            end.setblocking(True)  # whatever the program's default time-out is
        return ours, theirs.detach()

    def _standard_input() -> Any:
        return socket.socket(fileno=0)

    def _send(end: Any, data: memoryview | bytes) -> None:
        end.sendall(data, getattr(socket, "MSG_NOSIGNAL", 0))

    def _receive(end: Any) -> bytes:
        return end.recv(2**18)

    def _child_options(env: dict[str, str]) -> dict[str, Any]:
        return {"env": env, "start_new_session": True}


def can_map(size: int) -> bool:
    try:
        mmap.mmap(-1, size, **_PRIVATE).close()
    except OSError:
        return False
    return True


class Link(io.RawIOBase):
    """One end of the two-way connection that is a child's standard input."""

    def __init__(self, end: Any = None) -> None:
        """Without ``end``, it is the child's own."""
        self._end, self._unread = end or _standard_input(), memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._unread = self._unread or memoryview(_receive(self._end))
        size = min(len(buffer), len(self._unread))
        buffer[:size], self._unread = self._unread[:size], self._unread[size:]
        return size

    def send(self, data: memoryview | bytes) -> None:
        _send(self._end, data)

    def has_news(self, seconds: float) -> bool:
        from multiprocessing.connection import wait

        return bool(wait([self._end], seconds))

    def close(self) -> None:
        self._end.close()
        super().close()


def start_python(arguments: list[str], env: dict[str, str]) -> tuple[subprocess.Popen[bytes], Link]:
    """A silent child, and the link to it. It does not get Ctrl-C, which is the parent's matter."""
    ours, theirs = _connected()
    try:
        options = _child_options(env)
        options.update(stdin=theirs, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        return subprocess.Popen([sys.executable, *arguments], **options), Link(ours)
    except BaseException:
        ours.close()
        raise
    finally:
        os.close(theirs)
