"""Where in a problem the cycles lie, by scipy's strong components."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from nx_fvs.problem import Indices, Mask, Problem


def components(problem: Problem) -> Iterator[tuple[Indices, Problem]]:
    """The connected or strong components that hold a cycle, loops aside, with their vertices."""
    label = _labels(problem, np.zeros(problem.n, dtype=np.bool_))
    tails, heads = problem.rows(), problem.indices
    order = np.argsort(label, kind="stable").astype(np.int32)
    place = np.argsort(order)
    pairs = np.column_stack([place[tails], place[heads]])[label[tails] == label[heads]]
    whole = Problem.from_edges(problem.n, pairs, problem.weights[order], directed=True)
    for low, high in pairwise([0, *np.bincount(label).cumsum().tolist()]):
        first, end = whole.indptr[low], whole.indptr[high]
        if high - low > 1 and (problem.directed or end - first >= 2 * (high - low)):
            rows = whole.indptr[low : high + 1] - first, whole.indices[first:end] - low
            yield order[low:high], Problem(*rows, whole.weights[low:high], problem.directed)


def is_on_cycle(problem: Problem, v: int, avoided: Mask) -> bool:
    """Whether a cycle passes ``v`` and no other vertex of ``avoided``. ``v`` has no loop."""
    avoided = avoided.copy()
    avoided[v] = not problem.directed
    label = _labels(problem, avoided)
    neighbours = problem.indices[problem.indptr[v] : problem.indptr[v + 1]]
    reached = label[neighbours[~avoided[neighbours]]].tolist()
    return label[v] in reached if problem.directed else len(set(reached)) < len(reached)


def _labels(problem: Problem, avoided: Mask) -> Indices:
    tails, heads = problem.rows(), problem.indices
    used = ~avoided[tails]
    arcs = csr_array((np.ones(used.sum()), (tails[used], heads[used])), shape=(problem.n,) * 2)
    return connected_components(arcs, connection="strong")[1]
