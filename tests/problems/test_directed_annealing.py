import random

import networkx as nx
import numpy as np
import oracle
import pytest

from nx_fvs.graph.arrays import KEPT
from nx_fvs.native import routines
from nx_fvs.native.control import Control
from nx_fvs.native.engine import NativeSearch, Settings
from nx_fvs.problems import Directed


def anneal(problem, chosen, work, lower=0, seed=0):
    """Every set that the engine reports is checked, with the weight that it claims."""
    search = NativeSearch("annealing", problem, Settings(seed=seed))
    best, upper = chosen.copy(), problem.weigh(chosen)
    for _ in range(20):
        _, upper, _ = search.run(best, upper, lower, work // 20, Control())
        assert not routines.find_cycle(problem, best)
        assert problem.weigh(best) == upper
    return best


def digraph(G, weights):
    return Directed.from_edges(len(G), sorted(G.edges), weights)


@pytest.mark.parametrize("weights", [[1], range(1, 30), [1, 2**50], [3, 4, 5, KEPT]], ids=str)
def test_it_reaches_the_optimum_from_the_worst_set(weights):
    rng = random.Random(len(weights))
    for seed in range(50):
        n = rng.randint(4, 11)
        G = nx.gnm_random_graph(n, rng.randint(n, 4 * n), seed, directed=True)
        problem = digraph(G, rng.choices(weights, k=n))
        everything = problem.weights != KEPT
        if oracle.is_valid(problem, everything):
            best = oracle.optimum(problem)
            found = anneal(problem, everything, 10**7, best, seed)
            assert problem.weigh(found) == pytest.approx(best, rel=1e-6)


def test_it_exchanges_a_vertex_for_a_distant_one():
    # Every vertex in between is kept, so no chain of moves among neighbours leads there.
    n = 200
    weights = [KEPT] * n
    weights[0], weights[n // 2] = 5, 4
    problem = digraph(nx.cycle_graph(n, nx.DiGraph), weights)
    assert anneal(problem, np.arange(n) == 0, 10**5).nonzero()[0].tolist() == [n // 2]


def planted(n, cycles, rng):
    """Disjoint cycles through the first vertices, without which all arcs lead forward."""
    G = nx.empty_graph(n, nx.DiGraph)
    rest = rng.sample(range(cycles, n), n - cycles)
    for v in range(cycles):
        nx.add_cycle(G, [v, *sorted(rest[v::cycles])])
        G.add_edges_from([(v, rng.choice(rest)), (rng.choice(rest), v)])
    G.add_edges_from(sorted(rng.sample(rest, 2)) for _ in range(2 * n))
    return digraph(G, [1] * n)


def test_it_finds_a_planted_optimum():
    problem = planted(600, 60, random.Random(1))
    assert anneal(problem, np.ones(600, bool), 10**8, lower=60).sum() == 60


def test_the_scaled_start_is_near_a_planted_optimum():
    problem = planted(3000, 300, random.Random(2))
    chosen = routines.greedy(problem)
    assert not routines.find_cycle(problem, chosen)
    assert 300 <= chosen.sum() <= 330


def test_the_scaled_start_spares_heavy_and_kept_vertices():
    n = 1500
    G = nx.DiGraph((v, (v + step) % n) for v in range(n) for step in (1, 2))
    weights = [KEPT if v % 2 else 10**6 for v in range(n)]
    weights[700] = weights[701] = 1
    assert routines.greedy(digraph(G, weights)).nonzero()[0].tolist() == [700, 701]
