"""Where in a graph the cycles lie."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from nx_fvs.graph.arrays import ArrayGraph, Indices, Mask, SomeGraph
from nx_fvs.native import routines


def with_cycles(graph: SomeGraph) -> Iterator[tuple[Indices, SomeGraph]]:
    """The connected or strong components that hold a cycle, loops aside, with their vertices."""
    label = routines.strong_components(graph, np.zeros(len(graph.indices), dtype=np.bool_))
    tails, heads = graph.rows(), graph.indices
    order = np.argsort(label, kind="stable").astype(np.int32)
    place = np.argsort(order)
    pairs = np.column_stack([place[tails], place[heads]])[label[tails] == label[heads]]
    if not graph.directed:
        pairs = pairs[pairs[:, 0] <= pairs[:, 1]]
    whole = graph.from_edges(graph.n, pairs, graph.weights[order])
    for low, high in pairwise([0, *np.bincount(label).cumsum().tolist()]):
        first, end = whole.indptr[low], whole.indptr[high]
        if high - low > 1 and (graph.directed or end - first >= 2 * (high - low)):
            rows = whole.indptr[low : high + 1] - first, whole.indices[first:end] - low
            yield order[low:high], type(graph)(*rows, whole.weights[low:high])


def guards(graph: ArrayGraph) -> dict[int, list[int]]:
    """For some vertices, neighbours that lie on all their cycles: the only way in or out."""
    tails, heads = graph.rows(), graph.indices
    if graph.directed:
        sides, ways = [(tails, heads), (heads, tails)], 1
    else:
        core = _core(graph)
        inside = core[tails] & core[heads]
        sides, ways = [(tails[inside], heads[inside])], 2
    found: dict[int, list[int]] = {}
    for near, far in sides:
        is_narrow = np.bincount(near, minlength=graph.n)[near] == ways
        for v, u in zip(near[is_narrow].tolist(), far[is_narrow].tolist(), strict=True):
            found.setdefault(v, []).append(u)
    return found


def _core(graph: ArrayGraph) -> Mask:
    """The vertices that are left once the trees that hang on symmetric rows are cut off."""
    degree = np.diff(graph.indptr)
    leaves = np.flatnonzero(degree == 1).tolist()
    for v in leaves:
        for u in graph.indices[graph.indptr[v] : graph.indptr[v + 1]].tolist():
            degree[u] -= 1
            if degree[u] == 1:
                leaves.append(u)
    return degree > 1
