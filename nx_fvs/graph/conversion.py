"""A graph as arrays, and the conversion from networkx."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, count
from operator import eq
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_fvs.errors import warn_caller

Mask = NDArray[np.bool_]
Indices = NDArray[np.int32]
Weights = NDArray[np.int64]
WeightSource = Hashable | Mapping[Any, Any] | Callable[[Any], Any]

KEPT = 2**62
"""The weight of a vertex that may not be taken. All other weights together stay below it."""

MAX_ENTRIES = 2**29
"""The most nodes, and the most adjacency entries, that 32-bit indices leave room for."""

_ROWS_AT_A_TIME = 4096  # They stay in the cache, and Ctrl-C is seen in between.


@dataclass(frozen=True, eq=False)
class Problem:
    """A weighted multigraph on the vertices ``0..n-1``, in CSR form.

    An edge stands in the rows of both its ends, a loop stands once, and parallel edges repeat.
    An arc of a directed problem stands once, in the row of its tail.
    """

    indptr: Indices
    indices: Indices
    weights: Weights
    directed: bool = False

    @property
    def n(self) -> int:
        return len(self.weights)

    def rows(self) -> Indices:
        """The vertex whose row holds each entry of ``indices``."""
        return np.repeat(np.arange(self.n, dtype=np.int32), np.diff(self.indptr))

    def edges(self) -> tuple[Indices, Indices]:
        """The tails and heads of the edges, each edge once."""
        tails = self.rows()
        once = self.directed | (tails <= self.indices)
        return tails[once], self.indices[once]

    def weigh(self, chosen: Mask) -> int:
        return int(self.weights[chosen].sum())

    def with_weights(self, weights: Weights) -> Problem:
        return Problem(self.indptr, self.indices, weights, self.directed)

    @classmethod
    def from_edges(cls, n: int, edges: Any, weights: Any, *, directed: bool = False) -> Problem:
        pairs = np.asarray(edges, dtype=np.int32).reshape(-1, 2)
        if not directed:
            pairs = np.concatenate([pairs, pairs[pairs[:, 0] != pairs[:, 1], ::-1]])
        tails, heads = np.divmod(np.sort(pairs[:, 0].astype(np.int64) * n + pairs[:, 1]), max(n, 1))
        indptr = np.searchsorted(tails, np.arange(n + 1)).astype(np.int32)
        return cls(indptr, heads.astype(np.int32), np.array(weights, dtype=np.int64), directed)


class Labels:
    """The two-way map between a graph's nodes and vertex indices."""

    def __init__(self, nodes: Iterable[Hashable]) -> None:
        self.nodes: Sequence[Any] = list(nodes)
        kinds = set(map(type, self.nodes))
        self._are_indices = kinds == {int} and all(map(eq, self.nodes, count()))

    @cached_property
    def index(self) -> dict[Hashable, int]:
        return dict(zip(self.nodes, range(len(self.nodes)), strict=True))

    def vertices(self, nodes: Iterator[Hashable]) -> Iterator[Any]:
        """The index of each node. Looking up is most of a conversion, and 0..n-1 need none."""
        return nodes if self._are_indices else map(self.index.__getitem__, nodes)

    def mask(self, nodes: Iterable[Hashable], argument: str, *, strict: bool = True) -> Mask:
        """Mark ``nodes``; an error names the ``argument`` that they came from."""
        if not isinstance(nodes, Iterable) or isinstance(nodes, str | bytes):
            raise TypeError(
                f"{argument} must be a collection of nodes, such as [{nodes!r}], not {nodes!r}"
            )
        chosen = np.zeros(len(self.nodes), dtype=np.bool_)
        for node in nodes:
            try:
                chosen[self.index[node]] = True
            except (KeyError, TypeError) as error:
                if isinstance(error, KeyError) and not strict:
                    continue
                raise UnknownNodeError(
                    f"{argument} holds {node!r}, which is not a node of the graph; "
                    f"its nodes are {self._sample()}"
                ) from None
        return chosen

    def of(self, chosen: Mask) -> set[Any]:
        return set(map(self.nodes.__getitem__, chosen.nonzero()[0].tolist()))

    def _sample(self) -> str:
        shown = ", ".join(map(repr, self.nodes[:5])) or "none"
        return shown + (", ..." if len(self.nodes) > 5 else "")


class UnknownNodeError(nx.NodeNotFound, nx.NetworkXError, ValueError):
    """Caught by whichever of these a networkx user expects for a node that is not there."""


def from_networkx(G: nx.Graph) -> tuple[Problem, Labels]:
    """Read the adjacency of ``G``, with unit weights, in one pass and without copying the graph."""
    if not isinstance(G, nx.Graph):
        raise TypeError(f"G must be a networkx graph, not {type(G).__name__}")
    directed = bool(G.is_directed())
    is_view = hasattr(G, "_graph")
    labels = Labels(_view_order(G) if is_view else G)
    n = len(labels.nodes)
    # G.adj would wrap every row in a view, which doubles the time.
    adjacency = G._adj
    indptr, indices = np.zeros(n + 1, dtype=np.int32), [np.empty(0, dtype=np.int32)]
    for first in range(0, n, _ROWS_AT_A_TIME):
        rows = list(map(adjacency.__getitem__, labels.nodes[first : first + _ROWS_AT_A_TIME]))
        if G.is_multigraph() and not directed:
            rows = [[u for u, keys in row.items() for _ in keys] for row in rows]
        elif not isinstance(rows[0], dict):
            rows = [list(row) for row in rows]
        ends = np.fromiter(map(len, rows), np.int64, len(rows)).cumsum()
        if max(n, int(indptr[first]) + ends[-1]) > MAX_ENTRIES:
            raise ValueError(
                f"the graph is too large: the limit is {MAX_ENTRIES:,} nodes "
                f"and {MAX_ENTRIES // 2:,} edges"
            )
        indptr[first + 1 : first + 1 + len(rows)] = indptr[first] + ends
        indices.append(np.fromiter(labels.vertices(chain.from_iterable(rows)), np.int32, ends[-1]))
    problem = Problem(indptr, np.concatenate(indices), np.ones(n, dtype=np.int64), directed)
    if is_view or not isinstance(adjacency, dict):
        problem = _sorted_and_symmetric(problem, labels)
    return problem, labels


def _view_order(G: nx.Graph) -> list[Any]:
    """A view may iterate over a set, whose order changes with ``PYTHONHASHSEED``."""
    nodes = set(G)
    if set(map(type, nodes)) in ({int}, {str}):
        return sorted(nodes)
    while hasattr(G, "_graph"):
        G = G._graph
    return [node for node in G if node in nodes]


def _sorted_and_symmetric(problem: Problem, labels: Labels) -> Problem:
    """An edge filter can show an edge from one end only, which C must never see."""
    n, tails, heads = problem.n, problem.rows().astype(np.int64), problem.indices.astype(np.int64)
    forward, backward = np.sort(tails * n + heads), np.sort(heads * n + tails)
    if not problem.directed and (differs := forward != backward).any():
        first = differs.argmax()
        u, v = (labels.nodes[end] for end in divmod(int(min(forward[first], backward[first])), n))
        raise ValueError(
            f"the edge ({u!r}, {v!r}) shows from one end only: the edge filter of an undirected "
            "view must treat (u, v) and (v, u) alike"
        )
    return replace(problem, indices=(forward % max(n, 1)).astype(np.int32))


def node_weights(G: nx.Graph, nodes: Sequence[Any], weight: WeightSource) -> list[Any] | None:
    """The weights of ``nodes`` as the user gave them, or None if all are 1."""
    if weight is None:
        return None
    if isinstance(weight, Mapping):
        return [_look_up(weight, node) for node in nodes]
    if callable(weight):
        return [weight(node) for node in nodes]
    if not isinstance(weight, Hashable):
        raise TypeError(
            "weight must be a node attribute's name, None, a mapping from node to weight or a "
            f"function of the node, not {type(weight).__name__}"
        )
    data = list(map(G._node.__getitem__, nodes))
    if any(data) and any(weight in attributes for attributes in data):
        return [attributes.get(weight, 1) for attributes in data]
    if nodes and weight != "weight":
        warn_caller(f"no node has the attribute {weight!r}, so every node weighs 1")
    return None


def _look_up(weights: Mapping[Any, Any], node: Any) -> Any:
    try:
        return weights[node]
    except KeyError:
        raise MissingWeightError(
            f"the weight mapping has no entry for node {node!r}; it needs a number for every node"
        ) from None


class MissingWeightError(KeyError, ValueError):
    """A ``KeyError`` that reads as a sentence."""

    __str__ = ValueError.__str__
