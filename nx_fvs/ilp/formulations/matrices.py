"""The sparse matrices in which the formulations are written."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array


def pick(indices: NDArray[Any], width: int) -> csr_array:
    """Row ``i`` is 1 in column ``indices[i]``."""
    count = len(indices)
    indptr = np.arange(count + 1, dtype=np.int32)
    return csr_array((np.ones(count), indices, indptr), shape=(count, width))


def eye(size: int) -> csr_array:
    return pick(np.arange(size, dtype=np.int32), size)


def total(size: int) -> csr_array:
    """The one row that sums a block."""
    return csr_array(np.ones((1, size)))


def members(sets: Sequence[Any], width: int) -> csr_array:
    """Row ``i`` is 1 in the columns ``sets[i]``."""
    indptr = np.cumsum([0, *map(len, sets)])
    indices = np.concatenate(sets) if len(sets) else np.empty(0, dtype=np.int32)
    matrix = csr_array((np.ones(len(indices)), indices, indptr), shape=(len(sets), width))
    return matrix.sorted_indices()


def bits(masks: NDArray[Any], width: int) -> csr_array:
    """Row ``i`` is 1 at the set bits of ``masks[i]``, of which there are up to 32."""
    octets = masks.astype("<u4").view(np.uint8).reshape(-1, 4)
    return csr_array(np.unpackbits(octets, axis=1, count=width, bitorder="little"))
