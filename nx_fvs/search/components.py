"""Where in a graph the cycles lie."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from nx_fvs.graph.arrays import ArrayGraph, Indices, Mask, SomeGraph
from nx_fvs.native import routines


def with_cycles(graph: SomeGraph) -> Iterator[tuple[Indices, SomeGraph]]:
    """The connected or strong components that hold a cycle, loops aside, with their vertices."""
    label = _labels(graph, np.zeros(graph.n, dtype=np.bool_))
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


def is_on_cycle(graph: ArrayGraph, v: int, avoided: Mask) -> bool:
    """Whether a cycle passes ``v`` and no other vertex of ``avoided``. ``v`` has no loop."""
    avoided = avoided.copy()
    avoided[v] = not graph.directed
    label = _labels(graph, avoided)
    neighbours = graph.indices[graph.indptr[v] : graph.indptr[v + 1]]
    reached = label[neighbours[~avoided[neighbours]]].tolist()
    return label[v] in reached if graph.directed else len(set(reached)) < len(reached)


def _labels(graph: ArrayGraph, avoided: Mask) -> Indices:
    return routines.strong_components(graph, avoided[graph.rows()])
