"""Lists of the cycles of two and three vertices."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from nx_fvs.graph.arrays import ArrayGraph

Pairs = NDArray[np.int32]


def two_way_pairs(graph: ArrayGraph) -> Pairs:
    """Each pair of opposite arcs once. The rows must be sorted, without repeats."""
    ones = np.ones(len(graph.indices), dtype=np.bool_)
    arcs = csr_array((ones, graph.indices, graph.indptr), shape=(graph.n, graph.n))
    both = arcs.multiply(arcs.T).tocoo()
    return np.column_stack([both.row, both.col])[both.row < both.col]


def double_edges(graph: ArrayGraph) -> Pairs:
    """Each pair with parallel edges once. The rows must be sorted, with no entry thrice."""
    at = np.flatnonzero(graph.indices[1:] == graph.indices[:-1])
    tails = np.searchsorted(graph.indptr, at, side="right") - 1
    pairs = np.column_stack([tails, graph.indices[at]]).astype(np.int32)
    return pairs[(at + 1 < graph.indptr[tails + 1]) & (tails < pairs[:, 1])]


def triangles(graph: ArrayGraph, most: int) -> csr_array:
    """A row for each triangle of single edges, or no rows if there are over ``most``."""
    n, degrees = graph.n, np.diff(graph.indptr)
    tails = np.repeat(np.arange(n), degrees)
    # Pointing each edge to its busier end leaves every vertex few successors.
    rank = degrees.astype(np.int64) * n + np.arange(n)
    up = rank[tails] < rank[graph.indices]
    edges = csr_array((np.ones(up.sum(), np.int8), (tails[up], graph.indices[up])), shape=(n, n))
    single = edges == 1
    first, second = single.nonzero()
    members = np.empty((0, 3), np.int32)
    if np.diff(single.indptr)[first].sum(dtype=np.int64) <= 100 * most:
        edge, third = single[first].multiply(single[second]).nonzero()
        if len(edge) <= most:
            members = np.column_stack([first[edge], second[edge], third]).astype(np.int32)
    starts = np.arange(0, members.size + 1, 3)
    return csr_array((np.ones(members.size), members.ravel(), starts), shape=(len(members), n))
