"""Exhaustive search and random inputs. It shares no algorithm with the package."""

import functools
import itertools
import math
import random
from fractions import Fraction

import networkx as nx
import numpy as np

from nx_fvs.graph.arrays import KEPT
from nx_fvs.native.control import Control
from nx_fvs.native.kernel import Kernel
from nx_fvs.problems import Directed, Undirected


def engine_kind(name, problem):
    (kind,) = (kind for kind in problem.engines if kind.name == name)
    return kind


def engine(name, piece, settings):
    kind = engine_kind(name, piece.problem)
    return kind.create(kind, piece, settings)


def is_acyclic(n, arcs, taken):
    arcs = [(a, b) for a, b in arcs if not (taken[a] or taken[b])]
    while arcs:
        tails = {a for a, _ in arcs}
        rest = [arc for arc in arcs if arc[1] in tails]
        if len(rest) == len(arcs):
            return False
        arcs = rest
    return True


def is_forest(n, edges, taken, directed=False):
    if directed:
        return is_acyclic(n, edges, taken)
    root = list(range(n))
    for a, b in edges:
        if taken[a] or taken[b]:
            continue
        while root[a] != a:
            a = root[a]
        while root[b] != b:
            b = root[b]
        if a == b:
            return False
        root[a] = b
    return True


def lightest(n, edges, weights, directed=False):
    """The least weight of a feedback vertex set, or inf. A weight of inf keeps its vertex."""
    best = math.inf
    choices = [(0,) if w == math.inf else (0, 1) for w in weights]
    for taken in itertools.product(*choices):
        weight = sum(itertools.compress(weights, taken))
        if weight < best and is_forest(n, edges, taken, directed):
            best = weight
    return best


def edge_list(problem):
    return list(zip(*(ends.tolist() for ends in problem.edges()), strict=True))


def optimum(problem):
    weights = [math.inf if w == KEPT else w for w in problem.weights.tolist()]
    return lightest(problem.n, edge_list(problem), weights, problem.directed)


def is_valid(problem, mask):
    mask = np.asarray(mask, dtype=bool)
    spares_kept = not (problem.weights[mask] == KEPT).any()
    return spares_kept and is_forest(problem.n, edge_list(problem), mask.tolist(), problem.directed)


def is_cover(problem, chosen):
    tails, heads = problem.edges()
    return (chosen[tails] | chosen[heads]).all() and KEPT not in problem.weights[chosen]


def all_valid_sets(problem):
    masks = np.array(list(itertools.product((False, True), repeat=problem.n)))
    edges = edge_list(problem)
    return masks[[is_forest(problem.n, edges, mask, problem.directed) for mask in masks.tolist()]]


def optimal_set(problem):
    masks = [m for m in all_valid_sets(problem) if not (problem.weights[m] == KEPT).any()]
    return min(masks, key=problem.weigh)


def random_edges(rng, n, loops):
    density = rng.choice([0.2, 0.3, 0.45, 0.6, 0.85])
    edges = [e for e in itertools.combinations(range(n), 2) if rng.random() < density]
    repeat = rng.choice([0, 0, 0.1, 0.4])
    edges += [e for e in edges * 2 if rng.random() < repeat / 2]
    if loops:
        edges += [(v, v) for v in range(n) if rng.random() < 0.05]
    return edges


def random_problem(rng, max_nodes=9, *, min_nodes=2, loops=False):
    """A feasible problem with weights, parallel edges and kept vertices."""
    while True:
        n = rng.randint(min_nodes, max_nodes)
        edges = random_edges(rng, n, loops)
        top, kept = rng.choice([1, 3, 10, 100]), rng.choice([0, 0, 0.2])
        weights = [KEPT if rng.random() < kept else rng.randint(1, top) for _ in range(n)]
        if is_forest(n, edges, [w != KEPT for w in weights]):
            return Undirected.from_edges(n, edges, weights)


def random_arcs(rng, n, loops):
    density, back = rng.choice([0.2, 0.35, 0.6, 1]), rng.choice([0, 0, 0.2, 0.9])
    pairs = itertools.combinations(range(n), 2)
    arcs = [pair[:: rng.choice([1, -1])] for pair in pairs if rng.random() < density]
    arcs += [arc[::-1] for arc in arcs if rng.random() < back]
    return arcs + [(v, v) for v in range(n) if loops and rng.random() < 0.05]


def random_directed_problem(rng, max_nodes=9, *, min_nodes=2, loops=False):
    while True:
        n = rng.randint(min_nodes, max_nodes)
        arcs = random_arcs(rng, n, loops)
        top, kept, base = rng.choice([1, 3, 100]), rng.choice([0, 0.2]), rng.choice([0, 0, 2**57])
        weights = [KEPT if rng.random() < kept else base + rng.randint(1, top) for _ in range(n)]
        if is_acyclic(n, arcs, [w != KEPT for w in weights]):
            return Directed.from_edges(n, arcs, weights)


def glued_problem(rng, max_nodes):
    """Small dense blocks that share cut vertices."""
    n, edges = 1, []
    while n + 3 <= max_nodes:
        size = rng.randint(2, min(4, max_nodes - n))
        block = [rng.randrange(n), *range(n, n + size)]
        edges += [
            e for e in itertools.combinations(block, 2) for _ in range(rng.choice([1] * 7 + [2]))
        ]
        n += size
    top = rng.choice([1, 5, 50])
    weights = [rng.randint(1, top) for _ in range(n)]
    weights[rng.randrange(n)] = rng.choice([KEPT, top])
    return Undirected.from_edges(n, edges, weights)


@functools.cache
def reduced_problems():
    """Pieces that no reduction touches, as the engines need them, each with its optimum."""
    rng, found = random.Random(7), []
    while len(found) < 250:
        problem = random_problem(rng, 12, min_nodes=6)
        if rng.random() < 0.2:
            weights = [w if w == KEPT else 2**58 + w for w in problem.weights.tolist()]
            problem = problem.with_weights(np.array(weights))
        found += Kernel(problem, Control(), solve_small=False).pieces
    return [(piece, optimum(piece)) for piece in found]


def random_graph(rng, max_nodes=8, weight=None, directed=False):
    """A Graph or MultiGraph with loops, whose nodes carry weights drawn by ``weight(rng)``."""
    n = rng.randint(1, max_nodes)
    G = rng.choice([nx.DiGraph, nx.MultiDiGraph] if directed else [nx.Graph, nx.MultiGraph])()
    G.add_nodes_from(
        (v, {"weight": weight(rng) if weight else rng.randint(1, 20)}) for v in range(n)
    )
    G.add_edges_from((random_arcs if directed else random_edges)(rng, n, loops=True))
    if directed:
        G.add_edges_from(list(G.edges())[:2])
    return G


def exact_weight(G, nodes):
    return sum(Fraction(G.nodes[v].get("weight", 1)) for v in nodes)


def graph_optimum(G):
    index = {v: i for i, v in enumerate(G)}
    weights = [w if w == math.inf else Fraction(w) for _, w in G.nodes(data="weight", default=1)]
    return lightest(len(G), [(index[a], index[b]) for a, b in G.edges()], weights, G.is_directed())


def leaves_no_cycle(G, nodes):
    rest = G.subgraph(set(G) - set(nodes))
    if G.is_directed():
        return nx.is_directed_acyclic_graph(rest)
    return len(rest) == 0 or nx.is_forest(rest)


def lightest_directed_set(problem):
    """An optimal set of a feasible digraph of up to about 20 vertices, from a table of all sets."""
    successors = [0] * problem.n
    for tail, head in edge_list(problem):
        successors[tail] |= 1 << head
    reached, cost = np.zeros(1, np.int64), np.zeros(1, np.int64)
    for heads, weight in zip(successors, problem.weights.tolist(), strict=True):
        reached = np.concatenate([reached, reached | heads])
        cost = np.concatenate([np.minimum(cost, KEPT - weight) + weight, cost])
    # Dropping the sources of the vertices that stay, again and again, empties an acyclic graph.
    rest = reached & np.arange(len(reached))
    for _ in range(problem.n.bit_length()):
        rest = rest[rest]
    stays = int(np.where(rest == 0, cost, KEPT).argmin())
    return np.array([not stays >> v & 1 for v in range(problem.n)], dtype=bool)
