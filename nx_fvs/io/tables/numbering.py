"""Numbering the distinct cells of a column."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from itertools import count

import numpy as np
from numpy.typing import NDArray

from nx_fvs.graph.arrays import Indices

_POWERS = 10 ** np.arange(1, 18)


def by_first_use(cells: list[str]) -> tuple[Collection[str], Indices]:
    """The distinct cells in the order of their first use, and each cell's position among them."""
    values = _integers(cells)
    if values is None:
        positions: dict[str, int] = defaultdict(count().__next__)
        return positions.keys(), np.fromiter(
            map(positions.__getitem__, cells), np.int32, len(cells)
        )
    # Arrays are several times faster than a dictionary that outgrows the cache.
    slots = values if values.max() < 2 * len(cells) else np.unique(values, return_inverse=True)[1]
    table = np.full(int(slots.max()) + 1, len(cells), dtype=np.int32)
    np.minimum.at(table, slots, np.arange(len(cells), dtype=np.int32))
    firsts = np.sort(table[table < len(cells)])
    table[slots[firsts]] = np.arange(len(firsts))
    return dict.fromkeys(map(cells.__getitem__, firsts.tolist())), table[slots]


def _integers(cells: list[str]) -> NDArray[np.int64] | None:
    """The cells' values, if all are plain digits without leading zeros."""
    if not cells or not cells[0].isdecimal():
        return None
    data = " ".join(cells).encode(errors="replace")
    if data.translate(None, b"0123456789") != b" " * (len(cells) - 1):
        return None
    values = np.fromstring(data, dtype=np.int64, sep=" ")
    top = int(values.max())
    digits = len(values) + sum(np.count_nonzero(values >= p) for p in _POWERS if p <= top)
    # A leading zero, or a number too long to hold, leaves the text longer than its values.
    is_exact = len(values) == len(cells) and digits == len(data) - len(cells) + 1
    return values if is_exact else None
