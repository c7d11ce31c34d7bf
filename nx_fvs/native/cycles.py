"""Shortest cycles through the vertices of a set."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from nx_fvs.graph.arrays import ArrayGraph, Indices, Mask
from nx_fvs.native import routines
from nx_fvs.native._core import lib
from nx_fvs.native.views import c_graph, c_ints, c_set


def cycle_finder(graph: ArrayGraph, chosen: Mask) -> Callable[[int], list[int]]:
    """A function from a vertex of ``chosen`` to a shortest cycle that begins there and avoids the
    others. The list is empty if there is none."""
    component = routines.strong_components(graph, chosen[graph.rows()])
    if graph.directed:
        search = lib.fvs_shortest_directed_cycle
        other = graph.from_edges(graph.n, np.column_stack(graph.edges()[::-1]), graph.weights)
    else:
        search = lib.fvs_shortest_cycle
        is_forest = not routines.find_cycle(graph, chosen)
        other = _upward(graph, chosen, component) if is_forest else graph
    scratch, cycle = np.zeros(4 * graph.n, np.int32), np.empty(graph.n, np.int32)

    def find(v: int) -> list[int]:
        given = c_graph(graph), c_graph(other), c_set(chosen), c_ints(component)
        length = search(*given, v, c_ints(scratch), c_ints(cycle))
        found: list[int] = cycle[:length].tolist()
        return found

    return find


def _upward(graph: ArrayGraph, chosen: Mask, component: Indices) -> ArrayGraph:
    """Rows that hold each vertex's parent in the forest, so that no search fans out at a hub."""
    n, forest = graph.n, routines.isolate(graph, chosen)
    roots = np.unique(component, return_index=True)[1]
    heads = np.append(forest.indices, roots)
    rows = np.ones(len(heads)), heads, np.append(forest.indptr, len(heads))
    parent = breadth_first_order(csr_array(rows, shape=(n + 1, n + 1)), n)[1][:n]
    indptr = np.append(0, np.cumsum(parent < n)).astype(np.int32)
    return type(graph)(indptr, parent[parent < n].astype(np.int32), graph.weights)
