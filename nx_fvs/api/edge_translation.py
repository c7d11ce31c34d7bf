"""The translation of a question about edges."""

from __future__ import annotations

from typing import Any

import networkx as nx
import numpy as np

from nx_fvs.api.question import Question
from nx_fvs.api.translation import BaseTranslation
from nx_fvs.errors import warn_caller
from nx_fvs.graph import deferred
from nx_fvs.graph.arrays import KEPT, Indices, Mask
from nx_fvs.graph.edges import EdgeLabels
from nx_fvs.graph.forest import heaviest_forest
from nx_fvs.graph.sources import WeightSource, edge_weights
from nx_fvs.graph.weights import Costs, Scale
from nx_fvs.native import routines
from nx_fvs.problems import Directed, Undirected
from nx_fvs.problems.arcs import Arcs
from nx_fvs.result import EdgeResult
from nx_fvs.search.problem import Problem

NEGATIVE_EDGES = "every edge of negative weight is cut"


class EdgeQuestion(Question):
    labels: EdgeLabels
    noun, set_name = "edge", "feedback arc set"

    def _read(self, G: nx.Graph, weight: WeightSource) -> None:
        self.labels = labels = EdgeLabels(G)
        self.graph = Arcs.from_ends(labels.ends, np.ones(len(labels)))
        self.costs = Costs(edge_weights(labels, weight), labels, self.noun)

    def _names(self, vertices: list[int]) -> list[Any]:
        return list(self.labels.at(np.array(vertices)))

    def _find_cycle(self, chosen: Mask) -> list[int]:
        return surviving_cycle(self.labels, chosen)

    def warn_of_negative_weights(self, among: Mask) -> None:
        """Negative edges are always cut, which is a mistake if the weights are not costs."""
        negative = (self.costs.values < 0) & among
        if not negative.any():
            return
        idle = negative & on_no_cycle(self.labels.ends, directed=self.labels.directed)
        if idle.any():
            warn_caller(
                f"{NEGATIVE_EDGES}, even on no cycle, as {self.first_of(idle)} is "
                f"({idle.sum():,} in all). If the weights are signed strengths, pass their sizes "
                "(--absolute), or weight=None (--unweighted)"
            )


class EdgeTranslation(EdgeQuestion, BaseTranslation[EdgeResult]):
    """In an undirected graph a spanning forest decides every edge, and leaves nothing to search."""

    result_type: type[EdgeResult] = EdgeResult

    def _decide(self) -> Mask:
        self._warn_of_negative_edges()
        if self.labels.directed:
            return super()._decide()
        self.forced = ~heaviest_forest(self.labels.ends, self.costs.values, self.kept, self.forced)
        return np.zeros(len(self.labels), dtype=np.bool_)

    def _warn_of_negative_edges(self) -> None:
        self.warn_of_negative_weights(~(self.kept | self.removed))

    def _scale(self, free: Mask) -> Scale:
        """Proofs for arcs rely on linear programs, which need weights of few digits."""
        return super()._scale(free).without_gap()

    def _outweighed(self, problem: Problem) -> Mask:
        """Arcs that are in no optimum, because it is clearly lighter to take all the arcs into
        their tail, or all the arcs out of their head."""
        ends = problem.indices.reshape(-1, 2).T
        rounded_up = np.where(problem.weights == KEPT, np.inf, problem.weights + 1.0)
        leaving, entering = (np.bincount(end, rounded_up, ends.max() + 1) for end in ends)
        instead = np.minimum(entering[ends[0]], leaving[ends[1]])
        is_outweighed: Mask = problem.weights > 1.001 * instead
        return is_outweighed


def on_no_cycle(ends: Indices, *, directed: bool) -> Mask:
    """The arcs between strong components, or the bridges of an undirected graph."""
    n = int(ends.max(initial=0)) + 1
    if not directed:
        return bridges(ends, n)
    graph = Directed.from_edges(n, ends, np.ones(n))
    part = routines.strong_components(graph, np.zeros(len(graph.indices), dtype=np.bool_))
    between: Mask = part[ends[:, 0]] != part[ends[:, 1]]
    return between


def bridges(ends: Indices, n: int) -> Mask:
    """A bridge has no parallel edge, and its ends are a block of their own."""
    keys = deferred.keys(ends, directed=False)
    _, firsts, which, counts = np.unique(
        keys, return_index=True, return_inverse=True, return_counts=True
    )
    simple = ends[firsts][ends[firsts, 0] != ends[firsts, 1]]
    graph = Undirected.from_edges(n, simple, np.ones(n))
    part = routines.strong_components(graph, np.zeros(len(graph.indices), dtype=np.bool_))
    # One more vertex connects the components, and closes no cycle.
    roots = np.unique(part, return_index=True)[1]
    joined = np.vstack([simple, np.column_stack([roots, np.full(len(roots), n)])])
    blocks = routines.blocks(Undirected.from_edges(n + 1, joined, np.ones(n + 1)))
    pairs = np.array([block for block in blocks if len(block) == 2])
    return np.isin(keys, deferred.keys(pairs, directed=False)) & (counts[which] == 1)


def surviving_cycle(labels: EdgeLabels, chosen: Mask) -> list[int]:
    """The edges, in order, of a cycle that avoids ``chosen``; empty if there is none."""
    if labels.directed:
        return routines.find_cycle(Arcs.from_ends(labels.ends, np.ones(len(labels))), chosen)
    # With a vertex in the middle of each edge, a cycle names its edges, even among parallel ones.
    left = np.flatnonzero(~chosen)
    halves = np.column_stack(
        [np.arange(len(left)).repeat(2), labels.ends[left].ravel() + len(left)]
    )
    n = len(left) + len(labels.node_labels.nodes)
    divided = Undirected.from_edges(n, halves, np.ones(n))
    cycle = routines.find_cycle(divided, np.zeros(n, dtype=np.bool_))
    return [int(left[v]) for v in cycle if v < len(left)]
