"""Lists the sets that are exactly the vertices of some directed cycle.

Johnson's walk here holds a path as a list, unlike that of ``cycle_sets``. A huge strong component
can have few cycles, and a bit set at every depth would then take quadratic memory. The two share
the table over subsets and the unblocking.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from typing import TYPE_CHECKING

import numpy as np
from scipy.sparse import csr_array, vstack

from nx_fvs.graph.arrays import ArrayGraph
from nx_fvs.ilp.formulations import limits
from nx_fvs.ilp.formulations.cycle_sets import MAX_TABLE_VERTICES, tabulate, unblock
from nx_fvs.ilp.formulations.matrices import members, pick
from nx_fvs.search.components import with_cycles

if TYPE_CHECKING:
    from nx_fvs.native.control import Control

_STEPS_BETWEEN_CHECKS = 10_000


def directed_cycle_sets(graph: ArrayGraph, control: Control) -> csr_array:
    """One 0/1 row for each set, or ``ModelTooLargeError``."""
    tails, heads = graph.edges()
    parts = [pick(tails[tails == heads], graph.n)]
    rows = nonzeros = 0
    for vertices, component in with_cycles(graph):
        control.check()
        for part in _sets_of(component, control):
            rows, nonzeros = rows + part.shape[0], nonzeros + part.nnz
            limits.check_size("cycle", rows, nonzeros)
            control.check()
            parts.append(part @ pick(vertices, graph.n))
    return vstack(parts, format="csr", dtype=float).sorted_indices()


def _sets_of(component: ArrayGraph, control: Control) -> Iterator[csr_array]:
    n = component.n
    # A strong component has at least as many cycles as its cycle space has dimensions.
    if len(component.indices) - 2 * n > limits.MAX_ROWS:
        raise limits.too_large("cycle", f"{limits.MAX_ROWS:,} rows")
    tails, heads = component.edges()
    if n <= MAX_TABLE_VERTICES and np.count_nonzero(tails != heads) > 2 * n:
        before = {v: tuple(set(tails[heads == v].tolist()) - {v}) for v in range(n)}
        yield from tabulate(before, n, shortest=2)
        return
    found, steps = set(), 0
    for cycle in _cycles(component, control):
        found.add(tuple(sorted(cycle)))
        steps += len(cycle)
        if steps > limits.MAX_STEPS:
            raise limits.too_large("cycle", f"{limits.MAX_STEPS:,} steps to list its cycles")
    yield members(sorted(found), n)


def _cycles(component: ArrayGraph, control: Control) -> Iterator[list[int]]:
    """Johnson's algorithm, loops aside. networkx's has no way to watch the clock."""
    waiting = [(np.arange(component.n), component)]
    while waiting:
        vertices, part = waiting.pop()
        source, names = int(np.diff(part.indptr).argmax()), vertices.tolist()
        for cycle in _cycles_through(source, part, control):
            yield [names[v] for v in cycle]
        low, high = part.indptr[source : source + 2]
        indptr = np.where(part.indptr >= high, part.indptr - (high - low), part.indptr)
        rest = type(part)(indptr, np.delete(part.indices, slice(low, high)), part.weights)
        waiting += [(vertices[inner], smaller) for inner, smaller in with_cycles(rest)]


def _cycles_through(source: int, part: ArrayGraph, control: Control) -> Iterator[list[int]]:
    """A dead end stays blocked until a vertex that it waits for is freed."""
    indptr, heads = part.indptr.tolist(), part.indices.tolist()
    path, next_arc, found_before = [source], [indptr[source]], [0]
    blocked, found = {source}, 0
    waiting: dict[int, set[int]] = defaultdict(set)
    for step in count():
        if step % _STEPS_BETWEEN_CHECKS == 0:
            control.check()
        v, arc = path[-1], next_arc[-1]
        if arc < indptr[v + 1]:
            next_arc[-1] += 1
            u = heads[arc]
            if u == source != v:
                found += 1
                yield path
            elif u not in blocked:
                blocked.add(u)
                path.append(u)
                next_arc.append(indptr[u])
                found_before.append(found)
            continue
        if v == source:
            return
        del path[-1], next_arc[-1]
        if found_before.pop() == found:
            for u in heads[indptr[v] : arc]:
                waiting[u].add(v)
            continue
        unblock(v, blocked, waiting)
