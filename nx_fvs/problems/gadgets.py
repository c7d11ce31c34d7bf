"""A graph's cycles of two vertices and some longer ones, as a vertex cover problem.

A cycle becomes a clique with one vertex tied to each of its own. One of the clique may stay just if
the cycle is met. They weigh as much as the cycle's lightest vertex, so missing it gains nothing.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from nx_fvs.graph.arrays import Indices, Weights
from nx_fvs.problems.vertex_cover import VertexCover

_LONGEST_CLIQUE = 8
_TOTAL_BITS = 59


@dataclass(frozen=True)
class Gadgets:
    """The graph's vertices come first in ``cover``."""

    cover: VertexCover
    offset: int
    shift: int
    """The low bits that the weights lost, to leave room for the gadgets."""

    def unscaled(self, weight: int) -> int:
        """A bound for the graph from one for the cover."""
        return (weight - self.offset) << self.shift


def gadgets(weights: Weights, pairs: NDArray[np.int32], cycles: csr_array) -> Gadgets:
    """``cycles`` has a row for each cycle, and no weight is ``KEPT``."""
    n, members, lengths = len(weights), cycles.indices, np.diff(cycles.indptr)
    lightest = (
        np.minimum.reduceat(weights[members], cycles.indptr[:-1]) if len(members) else lengths
    )
    total = weights.sum(dtype=float) + 2 * (lightest * lengths.astype(float)).sum()
    shift = max(0, int(total).bit_length() - _TOTAL_BITS)

    # A long cycle is a chain of cliques. A link is an edge between a further vertex of each of two,
    # so the links let one vertex stay in all the cliques but one.
    cycle_of = np.repeat(np.arange(len(lengths)), lengths)
    place = np.arange(len(members)) - cycles.indptr[cycle_of]
    opens = place % _LONGEST_CLIQUE == 0
    clique_of, clique_weights = opens.cumsum() - 1, lightest[cycle_of[opens]] >> shift
    linked = np.flatnonzero(place[opens] > 0)
    clique_of = np.concatenate([clique_of, linked - 1, linked])
    new = n + np.arange(len(clique_of), dtype=np.int32)
    ties = np.column_stack([new[: len(members)], members])
    links = new[len(members) :].reshape(2, -1).T
    edges = np.concatenate([pairs, ties, links, n + _pairs_within(clique_of)])
    new_weights = clique_weights[clique_of]
    cover = VertexCover.from_edges(n + len(new), edges, np.append(weights >> shift, new_weights))
    return Gadgets(cover, int(new_weights.sum()) - int(clique_weights.sum()), shift)


def _pairs_within(group: Indices) -> NDArray[np.int64]:
    order = np.argsort(group, kind="stable")
    sorted_group, found = group[order], []
    for step in range(1, _LONGEST_CLIQUE + 2):
        same = np.flatnonzero(sorted_group[step:] == sorted_group[:-step])
        found.append(np.column_stack([order[same], order[same + step]]))
    return np.concatenate(found)
