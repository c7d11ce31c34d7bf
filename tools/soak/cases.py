"""Random inputs, as plain lists that the references read without the package's help."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, pairwise
from random import Random

import networkx as nx

Edge = tuple[int, int]
Exact = int | Fraction

HUGE = 2**50
WEIGHTS: dict[str, Callable[[Random], float]] = {
    "unit": lambda rng: 1,
    "small": lambda rng: rng.randint(1, 9),
    "huge": lambda rng: HUGE + rng.randint(0, 9),
    "float": lambda rng: rng.uniform(0.5, 2),
    "zero": lambda rng: rng.randint(0, 9),
    "negative": lambda rng: rng.randint(-1, 15),
    "wide integer": lambda rng: rng.randint(1, 9) * 10 ** rng.randint(0, 15),
    "wide float": lambda rng: 10 ** rng.uniform(-12, 12),
}
NARROW = [kind for kind in WEIGHTS if not kind.startswith("wide")]
"""The kinds that igraph's floating-point solver can be trusted with."""


@dataclass(frozen=True)
class Case:
    """A multigraph on ``range(n)``."""

    edges: list[Edge]
    weights: list[float]
    kept: frozenset[int]
    directed: bool
    kind: str

    @property
    def n(self) -> int:
        return len(self.weights)

    @property
    def is_multigraph(self) -> bool:
        distinct = set(self.edges) if self.directed else set(map(frozenset, self.edges))
        return len(distinct) < len(self.edges)

    def weigh(self, nodes: Iterable[int]) -> Exact:
        return sum(w if isinstance(w := self.weights[v], int) else Fraction(w) for v in nodes)

    def graph(self) -> nx.Graph:
        kinds = (nx.DiGraph, nx.MultiDiGraph) if self.directed else (nx.Graph, nx.MultiGraph)
        G = kinds[self.is_multigraph]()
        G.add_nodes_from((v, {"weight": w}) for v, w in enumerate(self.weights))
        G.add_edges_from(self.edges)
        return G

    def beside(self, other: Case) -> Case:
        """The disjoint union, in which the other's nodes come last."""
        n = self.n
        return replace(
            self,
            edges=self.edges + [(a + n, b + n) for a, b in other.edges],
            weights=self.weights + other.weights,
            kept=self.kept | {v + n for v in other.kept},
        )


def _edges(rng: Random, nodes: Sequence[int], degree: float, directed: bool) -> list[Edge]:
    pairs = list(combinations(nodes, 2))
    edges = rng.sample(pairs, min(len(pairs), round(degree * len(nodes) / 2)))
    if directed:
        back = rng.choice([0, 0, 0.2, 0.9])
        edges = [(b, a) if rng.random() < 0.5 else (a, b) for a, b in edges]
        edges += [(b, a) for a, b in edges if rng.random() < back]
    return edges


def _dress(rng: Random, n: int, edges: list[Edge], directed: bool, kind: str) -> Case:
    """Add weights, and at times parallel edges, loops and kept nodes."""
    if rng.random() < 0.3:
        edges = edges + rng.choices(edges, k=len(edges) // rng.choice([4, 12]))
    if rng.random() < 0.2:
        edges = edges + [(v, v) for v in rng.choices(range(n), k=min(n, 1 + n // 12))]
    kept = rng.sample(range(n), n // rng.choice([4, 8])) if rng.random() < 0.3 else []
    weights = [WEIGHTS[kind](rng) for _ in range(n)]
    return Case(edges, weights, frozenset(kept), directed, kind)


def random_case(rng: Random, n: int, degree: float, directed: bool, kind: str) -> Case:
    """``degree`` is the mean one. Arcs close fewer cycles than edges, so there are more."""
    edges = _edges(rng, range(n), degree * (1.6 if directed else 1), directed)
    return _dress(rng, n, edges, directed, kind)


def two_way_case(rng: Random, n: int, kind: str) -> Case:
    """A digraph of two-way pairs, with few or many one-way arcs on top."""
    pairs = list(combinations(range(n), 2))
    rng.shuffle(pairs)
    mutual, single = round(n * rng.uniform(0.7, 3)), round(n * rng.choice([0, 0.7, 1.5, 2.5]))
    edges = pairs[:mutual] + [(b, a) for a, b in pairs[:mutual]]
    edges += [(b, a) if rng.random() < 0.5 else (a, b) for a, b in pairs[mutual : mutual + single]]
    return _dress(rng, n, edges, True, kind)


def regular_case(rng: Random, n: int, kind: str) -> Case:
    """Two-way and one-way tours of all nodes. Even degrees and few triangles resist reduction."""
    side = rng.sample(range(n), n)
    edges: list[Edge] = []
    for _ in range(rng.randint(2, 3)):
        side[::2] = rng.sample(side[::2], len(side[::2]))
        edges += [arc for a, b in pairwise([*side, side[0]]) for arc in ((a, b), (b, a))]
    for _ in range(rng.randint(0, 4)):
        tour = rng.sample(range(n), n)
        edges += pairwise([*tour, tour[0]])
    return _dress(rng, n, edges, True, kind)


def glued_case(rng: Random, sizes: Iterable[int], degree: float, kind: str) -> Case:
    """Undirected blocks that share cut vertices."""
    n, edges = 1, []
    for size in sizes:
        edges += _edges(rng, [rng.randrange(n), *range(n, n + size)], degree, False)
        n += size
    return _dress(rng, n, edges, False, kind)
