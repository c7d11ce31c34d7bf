"""Numbering the distinct cells of a column."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from itertools import count

import numpy as np
from numpy.typing import NDArray

from nx_fvs.graph.arrays import Indices

MANY_CELLS = 10_000

_POWERS = 10 ** np.arange(1, 18, dtype=np.int64)
_NAME_BYTES = 16
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def by_first_use(cells: list[str]) -> tuple[Collection[str], Indices]:
    """The distinct cells in the order of their first use, and each cell's position among them."""
    slots = _slots(cells)
    if slots is None:
        positions: dict[str, int] = defaultdict(count().__next__)
        return positions.keys(), np.fromiter(
            map(positions.__getitem__, cells), np.int32, len(cells)
        )
    # Arrays are several times faster than a dictionary that outgrows the cache.
    table = np.full(int(slots.max()) + 1, len(cells), dtype=np.int32)
    np.minimum.at(table, slots, np.arange(len(cells), dtype=np.int32))
    firsts = np.sort(table[table < len(cells)])
    table[slots[firsts]] = np.arange(len(firsts))
    return dict.fromkeys(map(cells.__getitem__, firsts.tolist())), table[slots]


def _slots(cells: list[str]) -> NDArray[np.int64] | None:
    """A small number for each cell, equal just where the cells are, if arrays can tell."""
    values = _integers(cells)
    if values is None:
        return _short_names(cells) if len(cells) >= MANY_CELLS else None
    return values if values.max() < 2 * len(cells) else np.unique(values, return_inverse=True)[1]


def _short_names(cells: list[str]) -> NDArray[np.int64] | None:
    """Sort short ASCII names by a hash, then check that equal hashes are equal names."""
    text = "".join(cells)
    if not text.isascii() or len(text) > _NAME_BYTES * len(cells):
        return None
    names = np.array(cells, dtype=f"S{_NAME_BYTES}")
    if np.count_nonzero(names.view(np.uint8)) != len(text):  # A name was cut, or holds a NUL.
        return None
    low, high = names.view(np.uint64).reshape(-1, 2).T
    hashes = low + high * _MIXER
    order = np.argsort(hashes)
    hashes, high = hashes[order], high[order]
    is_new = hashes[1:] != hashes[:-1]
    # The hash and the second half determine the first.
    if (~is_new & (high[1:] != high[:-1])).any():
        return None
    slots = np.zeros(len(cells), dtype=np.int64)
    slots[order[1:]] = np.cumsum(is_new)
    return slots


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
