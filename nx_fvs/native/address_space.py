"""How much more this process may map, under a limit such as ``ulimit -v``."""

from __future__ import annotations

import math
import mmap
import resource
from pathlib import Path


def can_map(size: int) -> bool:
    try:
        mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE).close()
    except OSError:
        return False
    return True


def bytes_left() -> float:
    """Infinite if there is no limit, or if the system does not tell what is in use."""
    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    if limit == resource.RLIM_INFINITY or not (mapped := sizes("self")[0]):
        return math.inf
    return limit - mapped


def sizes(process: int | str) -> tuple[int, int]:
    """The bytes that a process has mapped, and those that are resident. Only Linux tells."""
    try:
        mapped, resident = Path(f"/proc/{process}/statm").read_bytes().split()[:2]
    except OSError:
        return 0, 0
    return int(mapped) * mmap.PAGESIZE, int(resident) * mmap.PAGESIZE
