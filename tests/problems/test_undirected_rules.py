"""The undirected rules that look at cliques and twins, on graphs that are made for them."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest

from nx_fvs.graph.arrays import KEPT
from nx_fvs.native.control import Control
from nx_fvs.native.kernel import Kernel
from nx_fvs.problems import Undirected
from tests import oracle


def two_cliques(rng, core):
    around = rng.sample(range(core), rng.randint(3, 5))
    cut = rng.randint(0, len(around))
    near, far = (list(itertools.combinations(part, 2)) for part in (around[:cut], around[cut:]))
    return core + 1, [(core, v) for v in around] + near + far * rng.choice([1, 2, 2])


def twins(rng, core):
    count = rng.randint(2, 4)
    ends = [(0, 1, rng.randrange(2, core))[: rng.choice([2, 3, 3, 3])] for _ in range(count)]
    return core + count, [(core + i, v) for i in range(count) for v in ends[i]]


def shared_neighbours(rng, core):
    around = rng.sample(range(1, core), 3)
    spokes = [(hub, v) for hub in (0, core) for v in around if rng.random() < 0.9]
    return core + 1, [(0, core), (0, core), *spokes]


@pytest.mark.parametrize("plant", [two_cliques, twins, shared_neighbours])
def test_the_kernel_keeps_an_optimum(plant):
    rng = random.Random(1)
    for _ in range(400):
        core = rng.randint(5, 7)
        n, edges = plant(rng, core)
        edges += [e for e in itertools.combinations(range(core), 2) if rng.random() < 0.45]
        edges += [e for e in edges if rng.random() < 0.04]
        weights = [rng.choice([2, 2, 2, 2, 2, 1, 3]) for _ in range(n)]
        weights[rng.randrange(n)] = rng.choice([2, KEPT])
        problem = Undirected.from_edges(n, edges, weights)
        kernel = Kernel(problem, Control(), solve_small=False)
        chosen = kernel.lift([oracle.optimal_set(piece) for piece in kernel.pieces])
        assert oracle.is_valid(problem, chosen)
        assert problem.weigh(chosen) == oracle.optimum(problem)


def kernel_sizes(G):
    problem = Undirected.from_edges(len(G), list(G.edges), np.ones(len(G)))
    return [piece.n for piece in Kernel(problem, Control(), solve_small=False).pieces]


def test_triangles_of_degree_three_vanish():
    assert kernel_sizes(nx.wheel_graph(200)) == []


def test_twins_of_degree_three_vanish():
    assert kernel_sizes(nx.complete_bipartite_graph(3, 4)) == []
