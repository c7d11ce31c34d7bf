import random

import networkx as nx
import numpy as np
import oracle
import pytest
from scipy import optimize

from nx_fvs.graph.arrays import KEPT
from nx_fvs.native import routines
from nx_fvs.native.control import Control
from nx_fvs.native.engine import Ending, NativeSearch, Settings
from nx_fvs.native.kernel import Kernel
from nx_fvs.problems import Directed


def final_bound(problem, work=10**12, memory=2**30):
    search = NativeSearch("lp_bound", problem, Settings(memory=memory))
    ending, lower = Ending.PAUSED, 0
    while ending is Ending.PAUSED:
        ending, _, lower = search.run(np.ones(problem.n, bool), KEPT, lower, work, Control())
    assert ending is Ending.GAVE_UP
    return lower


def sparse_digraph(n, arcs, seed, top=1000):
    G, rng = nx.gnm_random_graph(n, arcs, seed, directed=True), random.Random(seed)
    problem = Directed.from_edges(n, G.edges, [rng.randint(1, top) for _ in G])
    return Kernel(problem, Control(), solve_small=False).pieces[-1]


def directed_pieces():
    rng = random.Random(1)
    problems = (oracle.random_directed_problem(rng, 10) for _ in range(300))
    kernels = (Kernel(problem, Control(), solve_small=False) for problem in problems)
    return [(piece, oracle.optimum(piece)) for kernel in kernels for piece in kernel.pieces]


@pytest.mark.parametrize("pieces", [directed_pieces, oracle.reduced_problems])
def test_the_bound_is_true_and_not_weak(pieces):
    pairs = [(final_bound(problem), best) for problem, best in pieces()]
    assert all(bound <= best for bound, best in pairs)
    assert np.mean([bound / best for bound, best in pairs]) > 0.9


@pytest.mark.parametrize("scale", [1, 2**45])
def test_it_nears_the_linear_program_of_all_cycles(scale):
    problem = sparse_digraph(40, 120, seed=1)
    cycles = list(nx.chordless_cycles(nx.DiGraph(oracle.edge_list(problem))))
    A = np.array([np.isin(np.arange(problem.n), cycle) for cycle in cycles], float)
    optimum = optimize.linprog(problem.weights, -A, -np.ones(len(A))).fun
    assert final_bound(problem.with_weights(scale * problem.weights)) >= 0.995 * scale * optimum


def test_it_finds_a_long_cycle_and_spares_kept_vertices():
    weights = [KEPT if v % 3 else 50 + v for v in range(3000)]
    assert (
        final_bound(Directed.from_edges(3000, nx.cycle_graph(3000, nx.DiGraph).edges, weights))
        == 50
    )


def test_pauses_do_not_change_the_bound():
    problem = sparse_digraph(200, 800, seed=2)
    assert final_bound(problem, work=1000) == final_bound(problem)


def test_it_is_refused_memory_beyond_the_cap():
    with pytest.raises(MemoryError, match="cap"):
        final_bound(sparse_digraph(200, 800, seed=2), memory=20_000)


def test_the_separator_finds_a_cycle_exactly_if_one_is_short():
    rng = np.random.default_rng(1)
    for seed in range(150):
        G = nx.gnm_random_graph(30, 70, seed, directed=True)
        G.remove_edges_from([(a, b) for a, b in G.edges if a < b and G.has_edge(b, a)])
        x = rng.random(30) * (rng.random(30) < 0.8)
        distance = nx.floyd_warshall_numpy(nx.DiGraph(
            {a: {b: {"weight": x[b] + 1e-12} for b in G[a]} for a in G}
        ), range(30))  # fmt: skip
        girth = min(x[b] + distance[b, a] for a, b in G.edges)
        problem = Directed.from_edges(30, G.edges, [1] * 30)
        for length in (0.99, 1.01) if girth > 1e-6 else ():
            A, _ = routines.violated_rows(problem, x * length / girth, Control())
            assert (A.shape[0] > 0) == (length < 1)


def test_zero_half_cuts_round_up_each_of_many_odd_rings():
    # Each vertex of a ring of five lies on two triangles, so cycles alone prove 2.5 for the ring.
    ring = [(v, (v + 1) % 5) for v in range(5)]
    ring += [arc for v in range(5) for arc in (((v + 1) % 5, 5 + v), (5 + v, v))]
    arcs = [(10 * i + a, 10 * i + b) for i in range(500) for a, b in ring]
    problem = Directed.from_edges(5000, arcs, ([100] * 5 + [KEPT] * 5) * 500)
    assert 0.99 * 300 * 500 <= final_bound(problem) <= 300 * 500
