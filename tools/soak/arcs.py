"""Feedback arc sets, of digraphs and at times of undirected graphs.

index % 20 = 9     14 to 24 nodes against igraph, also with workers=2 and with no time
index % 10 = 2     the vertex solver on the line graph as well
index % 10 = 4     an undirected graph, against networkx's spanning forest
index % 10 = 6     from a random start
index % 10 = 8     method="approximate"

The other digraphs have at most 9 nodes, and are compared with the best of all orders.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from functools import cached_property
from random import Random
from typing import Any
from unittest.mock import patch

import igraph  # type: ignore[import-untyped]
import networkx as nx

import nx_fvs
from nx_fvs.search import workers as crew
from tools.soak import cases, references
from tools.soak.cases import Case, Edge, Exact
from tools.soak.trial import Fault, Trial, require

WEIGHTS = cases.WEIGHTS | {
    "long": lambda rng: 2**70 + rng.randint(0, 3),
    "long and spread": lambda rng: rng.randint(1, 9) * 10 ** rng.randint(0, 60) + rng.randint(0, 2),
    "near multiples": lambda rng: rng.randint(0, 4) * 3**30 + rng.randint(-3, 9),
    "tiny": lambda rng: rng.randint(1, 99) * 1e-12,
}
_FOR_IGRAPH = ["unit", "small", "zero", "negative", "float"]
_CHECKS = ["orders", "igraph", "line graph", "spanning forest"]
_RUNS = ["auto", "approximate", "start", "workers=2", "time_limit=0"]


@dataclass(frozen=True)
class EdgeCase:
    """A multigraph on ``range(n)``, whose edges go by their positions."""

    n: int
    edges: list[Edge]
    weights: list[float]
    kept: frozenset[int]
    directed: bool

    @cached_property
    def divided(self) -> Case:
        """The same question about nodes: first one in each edge, and then the old ones, kept."""
        m = len(self.edges)
        halves = [half for i, (a, b) in enumerate(self.edges) for half in ((m + a, i), (i, m + b))]
        kept = self.kept | set(range(m, m + self.n))
        return Case(halves, self.weights + [0] * self.n, kept, self.directed, "")

    @cached_property
    def costs(self) -> list[Exact]:
        """Exact weights, none negative, with which no kept edge is worth taking."""
        costs = [max(self.divided.weigh([i]), 0) for i in range(len(self.edges))]
        prohibitive = sum(costs) + 1
        return [prohibitive if i in self.kept else cost for i, cost in enumerate(costs)]

    def graph(self) -> tuple[nx.Graph, list[Any]]:
        """With the name of each edge. Its attribute ``at`` is its position."""
        is_multigraph = replace(self.divided, edges=self.edges).is_multigraph
        kinds = (nx.DiGraph, nx.MultiDiGraph) if self.directed else (nx.Graph, nx.MultiGraph)
        G = kinds[is_multigraph]()
        names = [(a, b, i) if is_multigraph else (a, b) for i, (a, b) in enumerate(self.edges)]
        G.add_edges_from(
            (*name, {"weight": self.weights[i], "at": i}) for i, name in enumerate(names)
        )
        return G, names


def expected(graphs: int) -> set[str]:
    labels = {f"reference: {name}" for name in _CHECKS} | {f"method: {name}" for name in _RUNS}
    return labels | {f"weights: {kind}" for kind in WEIGHTS} | {"input: infeasible"}


def check(seed: int, index: int, counts: Counter[str]) -> None:
    """Raises :class:`Fault`, or whatever the package raised."""
    rng, slot, is_medium = Random(f"{seed}/{index}"), index % 10, index % 20 == 9
    kind = rng.choice(_FOR_IGRAPH if is_medium else list(WEIGHTS))
    n = rng.randint(14, 24) if is_medium else rng.randint(1, 9)
    case = _random_case(rng, n, kind, directed=slot != 4)
    if _is_refused(case):
        counts["input: infeasible"] += 1
        return
    if is_medium:
        name, best = "igraph", _by_igraph(case)
    else:
        name, best = (
            ("orders", _by_orders(case)) if case.directed else ("spanning forest", _by_forest(case))
        )
    trial = Trial(case.divided, best | references.negative(case.divided), rng, counts)
    counts.update([f"reference: {name}", f"weights: {kind}"])
    _solve(case, trial, "auto")
    if is_medium:
        with patch.object(crew, "_WORK_ALONE", 0):  # or no thread would start on so small a graph
            _solve(case, trial, "workers=2", workers=2)
        _solve(case, trial, "time_limit=0", time_limit=0)
    elif slot == 2:
        replace(trial, case=_line_graph(case)).solve()
        counts["reference: line graph"] += 1
    elif slot == 6:
        _solve(case, trial, "start", start=[e for e in case.graph()[1] if rng.random() < 0.4])
    elif slot == 8:
        _solve(case, trial, "approximate", method="approximate")


def _random_case(rng: Random, n: int, kind: str, *, directed: bool) -> EdgeCase:
    edges = cases.random_case(rng, n, rng.uniform(1.5, 5), directed, "unit").edges
    share = rng.choice([0, 0, 0.1, 0.3])
    kept = frozenset(i for i in range(len(edges)) if rng.random() < share)
    return EdgeCase(n, edges, [WEIGHTS[kind](rng) for _ in edges], kept, directed)


def _is_refused(case: EdgeCase) -> bool:
    if references.is_feasible(case.divided):
        return False
    G, names = case.graph()
    try:
        nx_fvs.solve_fas(G, keep=[names[i] for i in case.kept])
    except nx.NetworkXUnfeasible:
        return True
    raise Fault("a cycle of kept edges was not refused")


def _solve(case: EdgeCase, trial: Trial, label: str, **options: Any) -> None:
    G, names = case.graph()
    keep, seed = [names[i] for i in case.kept], trial.rng.getrandbits(16)
    result = nx_fvs.solve_fas(G, keep=keep, seed=seed, **options)
    require(result.edges <= set(G.edges), f"{label}: the edges are not as G.edges gives them")
    require(nx_fvs.is_fas(G, result.edges), f"{label}: is_fas refuses the set")
    chosen = {G.edges[edge]["at"] for edge in result.edges}
    figures = [getattr(result, field.name) for field in fields(result)[1:]]
    must_prove = not options.keys() & {"method", "time_limit"}
    trial.judge(nx_fvs.Result(chosen, *figures), label, must_prove=must_prove)
    require(references.is_minimal(trial.case, chosen), f"{label}: the set is not minimal")
    trial.counts[f"method: {label}"] += 1


def _by_orders(case: EdgeCase) -> set[int]:
    """The backward arcs of the best order. Each subset of the nodes tries each as its last."""
    unit = max((Fraction(cost).denominator for cost in case.costs), default=1)
    leaving: list[list[tuple[int, int, int]]] = [[] for _ in range(case.n)]
    for i, (a, b) in enumerate(case.edges):
        leaving[a].append((i, b, int(case.costs[i] * unit)))
    best = [(0, 0)]
    for nodes in range(1, 2**case.n):
        options = []
        for last in (v for v in range(case.n) if nodes >> v & 1):
            cost, arcs = best[nodes ^ 1 << last]
            for i, head, weight in leaving[last]:
                if nodes >> head & 1:
                    cost, arcs = cost + weight, arcs | 1 << i
            options.append((cost, arcs))
        best.append(min(options))
    return {i for i in range(len(case.edges)) if best[-1][1] >> i & 1}


def _by_igraph(case: EdgeCase) -> set[int]:
    graph = igraph.Graph(case.n, case.edges, directed=True)
    return set(graph.feedback_arc_set(list(map(float, case.costs)), method="ip"))


def _by_forest(case: EdgeCase) -> set[int]:
    G = nx.MultiGraph((a, b, i, {"weight": case.costs[i]}) for i, (a, b) in enumerate(case.edges))
    forest = {i for _, _, i in nx.maximum_spanning_edges(G, data=False)}
    return set(range(len(case.edges))) - forest


def _line_graph(case: EdgeCase) -> Case:
    arcs = list(enumerate(case.edges))
    pairs = [(i, j) for i, (_, head) in arcs for j, (tail, _) in arcs if head == tail]
    return Case(pairs, case.weights, case.kept, True, "")
