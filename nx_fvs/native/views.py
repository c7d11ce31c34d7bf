"""Passing arrays to C and back."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_fvs.graph.arrays import ArrayGraph, Indices, Mask
from nx_fvs.native._core import ffi, lib


def c_graph(graph: ArrayGraph) -> Any:
    """A ``Graph *`` that borrows the arrays of ``graph``, which must outlive it."""
    return ffi.new(
        "Graph *",
        (
            graph.n,
            c_ints(graph.indptr),
            c_ints(graph.indices),
            ffi.from_buffer("Weight[]", graph.weights),
            getattr(lib, f"at_fvs_{graph.name}"),
        ),
    )


def c_ints(array: Indices) -> Any:
    return ffi.from_buffer("int[]", array)


def c_set(chosen: Mask) -> Any:
    return ffi.from_buffer("uint8_t[]", chosen)


def copy_of(pointer: Any, count: int, dtype: type = np.int32) -> NDArray[Any]:
    array: NDArray[Any] = np.empty(count, dtype=dtype)
    if count:
        ffi.memmove(array, pointer, array.nbytes)
    return array


class RowArrays(NamedTuple):
    start: Indices
    vertex: Indices
    coefficient: Indices
    rhs: Indices


def copy_rows(rows: Any) -> RowArrays:
    start = copy_of(rows.start, rows.count + 1) if rows.count else np.zeros(1, np.int32)
    entries = copy_of(rows.vertex, start[-1]), copy_of(rows.coefficient, start[-1])
    return RowArrays(start, *entries, copy_of(rows.rhs, rows.count))


def checked(status: int) -> int:
    if status == lib.FVS_NO_MEMORY:
        raise MemoryError("nx_fvs ran out of memory")
    if status == lib.FVS_INFEASIBLE:
        raise InfeasibleError
    return status


class InfeasibleError(Exception):
    """The kept vertices of a graph hold a cycle."""
