"""How a graph stands to a baseline, which is a set of nodes or edges whose cycles are tolerated."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any

import networkx as nx
import numpy as np

from nx_fvs import api
from nx_fvs.api.edge_translation import on_no_cycle
from nx_fvs.graph.edges import Edge, EdgeLabels
from nx_fvs.graph.sources import edge_weights, node_weights
from nx_fvs.graph.weights import Costs
from nx_fvs.native import routines
from nx_fvs.problems import Directed, Undirected, from_networkx
from nx_fvs.result import EdgeResult, Result
from nx_fvs.search.problem import Problem


class Baseline:
    """A *member* is a node of ``G``, or with ``arcs`` an edge as ``G.edges`` gives it."""

    def __init__(self, G: nx.Graph, entries: Iterable[Any], weight: Any, *, arcs: bool) -> None:
        self._G, self._arcs = G, arcs
        if arcs:
            edges = EdgeLabels(G)
            self._members: list[Any] = list(edges)
            self._weights, listed = edge_weights(edges, weight), edges.mask(entries, "SET")
            # With a vertex in the middle of each edge, a set of edges is a set of vertices.
            middles, n = np.arange(len(edges)), len(edges) + len(G)
            tails, heads = edges.ends.T + len(edges)
            halves = np.column_stack([tails, middles, middles, heads])
            kind = Directed if edges.directed else Undirected
            self._problem: Problem = kind.from_edges(n, halves, np.ones(n))
        else:
            self._problem, nodes = from_networkx(G)
            self._members = list(nodes.nodes)
            self._weights = node_weights(G, nodes.nodes, weight)
            listed = nodes.mask(entries, "SET")
        self._costs = Costs(self._weights, self._members, "edge" if arcs else "node")
        self._listed = np.pad(listed, (0, self._problem.n - len(listed)))
        self.members = {self._members[v] for v in np.flatnonzero(listed).tolist()}
        self.holds = not routines.find_cycle(self._problem, self._listed)

    def needless(self) -> list[Any]:
        """Members that can all leave the baseline at once, and bring back no cycle.

        Two members may each be needless only while the other stays, so they leave one at a time,
        the heaviest first.
        """
        listed, found = self._listed.copy(), []
        cycle_through = self._problem.cycle_finder(listed)
        costs = np.where(self._costs.infinite, np.inf, self._costs.values.astype(object))
        for v in sorted(np.flatnonzero(listed).tolist(), key=costs.__getitem__, reverse=True):
            if not cycle_through(v):
                found.append(self._members[v])
                listed[v] = False
                cycle_through = self._problem.cycle_finder(listed)
        return found

    def further_cuts(self, suspects: list[Edge], time_limit: float | None) -> Result | EdgeResult:
        """A lightest set that holds the baseline, whose own members weigh nothing.

        The search starts from the ``suspects``, so cutting those wins a tie.
        """
        weight = dict(zip(self._members, self._weights or [1] * len(self._members), strict=True))
        weight |= dict.fromkeys(self.members, 0)
        start = suspects if self._arcs else [edge[0] for edge in suspects]
        solve = api.solve_fas if self._arcs else api.solve
        return solve(
            self._G, weight=weight, remove=self.members, start=start or None, time_limit=time_limit
        )

    def new_edges(self, old: nx.Graph) -> list[Edge]:
        """The edges that ``old`` lacks and that lie on a cycle which survives the baseline."""
        directed = self._G.is_directed()

        def name(edge: Edge) -> tuple[str, ...]:
            """As text, since one new label can turn all of a file's numbers into text."""
            return tuple((list if directed else sorted)(map(str, edge[:2])))

        # Keys need not last from one file to the next, so parallel edges are only counted.
        edges = EdgeLabels(self._G)
        before, now = (Counter(map(name, each)) for each in (EdgeLabels(old), edges))
        is_gone = self._listed[: len(edges)] if self._arcs else self._listed[edges.ends].any(axis=1)
        rest = np.flatnonzero(~is_gone)
        new = []
        for edge in edges.at(rest[~on_no_cycle(edges.ends[rest], directed=directed)][::-1]):
            if now[name(edge)] > before[name(edge)]:
                now[name(edge)] -= 1
                new.append(edge)
        return new
