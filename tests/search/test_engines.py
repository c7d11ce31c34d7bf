import random

import clock
import networkx as nx
import numpy as np
import oracle
import pytest
from scipy import optimize, sparse

import nx_fvs
from nx_fvs.graph.arrays import KEPT
from nx_fvs.ilp import solvers
from nx_fvs.native.control import Control
from nx_fvs.native.engine import Settings
from nx_fvs.native.kernel import Kernel
from nx_fvs.problems import Undirected
from nx_fvs.search.piece import Piece

RELAXER = solvers.lp_solve_relaxer() if "lp_solve" in solvers.available() else None
EXACT = [
    ("branch_and_reduce", Settings()),
    ("branch_and_cut", Settings()),
    pytest.param(
        "branch_and_cut",
        Settings(relaxer=RELAXER),
        marks=pytest.mark.skipif(not RELAXER, reason="needs lp_solve"),
    ),
]


@pytest.mark.parametrize(("name", "settings"), EXACT)
@pytest.mark.parametrize("work", [1, 10**9])
def test_an_exact_engine_alone_proves_the_optimum(name, settings, work):
    for problem, best in oracle.reduced_problems():
        piece = Piece(problem)
        engine = oracle.engine(name, piece, settings)
        while not piece.solved:
            engine.advance(work, Control())
            assert not engine.gave_up
            assert piece.lower <= best
        assert piece.upper == best
        assert oracle.is_valid(problem, piece.best)


def test_annealing_finds_the_optimum_of_small_graphs():
    rng = random.Random(1)
    for problem, best in oracle.reduced_problems():
        piece = Piece(problem)
        piece.raise_lower(best)
        oracle.engine("annealing", piece, Settings(seed=rng.getrandbits(64))).advance(
            10**7, Control()
        )
        assert piece.upper == pytest.approx(best, rel=1e-6)  # it weighs moves in single precision
        assert oracle.is_valid(problem, piece.best)


def medium_pieces(count):
    """Large enough for branching, cuts and splitting to take part."""
    rng = random.Random(count)
    for _ in range(count):
        n, seed = rng.randint(36, 52), rng.getrandbits(32)
        G = rng.choice(
            [
                nx.gnm_random_graph(n, rng.randint(2 * n, 3 * n), seed),
                nx.powerlaw_cluster_graph(n, 4, 0.7, seed),
                nx.watts_strogatz_graph(n, 6, 0.2, seed),
            ]
        )
        edges = [*G.edges, *rng.sample(list(G.edges), rng.choice([0, 0, 8]))]
        top, base = rng.choice([1, 4, 100, 2**50]), rng.choice([0, 0, 0, 10**9])
        weights = [base + rng.randint(1, top) for _ in G]
        weights[0] = rng.choice([KEPT, weights[0]])
        yield from Kernel(
            Undirected.from_edges(n, edges, weights), Control(), solve_small=False
        ).pieces


def proven(name, problem, settings):
    """The optimum, and the highest bound that was claimed on the way."""
    piece, bound = Piece(problem), 0
    engine = oracle.engine(name, piece, settings)
    while not piece.solved:
        bound = piece.lower
        engine.advance(10**5, Control())
        assert not engine.gave_up
    return piece.upper, bound


@pytest.mark.parametrize(("name", "settings"), EXACT)
def test_engines_agree_on_medium_graphs(name, settings):
    for problem in medium_pieces(10 if settings.relaxer else 50):
        best, _ = proven("bitset", problem, Settings())
        found, bound = proven(name, problem, settings)
        assert bound <= found == best


def test_hubs_do_not_stretch_a_slice_of_branch_and_cut():
    G, rng = nx.complete_bipartite_graph(5, 19995), random.Random(1)
    weights = [rng.randint(1, 10**6) for _ in G]
    (problem,) = Kernel(
        Undirected.from_edges(len(G), G.edges, weights), Control(), solve_small=False
    ).pieces
    engine = oracle.engine("branch_and_cut", Piece(problem), Settings())
    for _ in range(3):
        engine.advance(1, Control(60))
    assert engine.work < 10**9


def final_bound(name, problem):
    piece = Piece(problem)
    engine = oracle.engine(name, piece, Settings())
    while not (engine.gave_up or piece.solved):
        engine.advance(10**6, Control())
    return piece.lower


@pytest.mark.parametrize("name", ["density", "packing"])
def test_a_bounding_engine_is_true_and_not_weak(name):
    shares = [final_bound(name, problem) / best for problem, best in oracle.reduced_problems()]
    assert all(final_bound(name, problem) <= best for problem, best in oracle.reduced_problems())
    assert sum(shares) / len(shares) > 0.7
    for problem in medium_pieces(30):
        assert final_bound(name, problem) <= proven("bitset", problem, Settings())[0]


def test_the_density_engine_nears_its_linear_program():
    G, rng = nx.barabasi_albert_graph(300, 4, seed=1), random.Random(1)
    weights = [rng.randint(50, 100) for _ in G]
    problem = Undirected.from_edges(len(G), G.edges, weights)
    ends = abs(nx.incidence_matrix(G)).T.tocsr()
    arcs = sparse.csr_array((np.ones(ends.nnz), np.arange(ends.nnz), ends.indptr))
    at = sparse.csr_array((np.ones(ends.nnz), (ends.indices, np.arange(ends.nnz))))
    rows = sparse.block_array([[-ends, -arcs], [sparse.eye_array(len(G)), at]])
    limits = [-1] * ends.shape[0] + [1] * len(G)
    optimum = optimize.linprog(weights + [0] * ends.nnz, rows, limits).fun
    assert 0.99 * optimum <= final_bound("density", problem) <= optimum + 1


def test_a_square_grid_is_proven_with_little_work(monkeypatch):
    """Its bound is tight, but local search alone misses the optimum (OEIS A354673)."""
    clock.count_work_as_time(monkeypatch)
    result = nx_fvs.solve(nx.grid_2d_graph(22, 22), time_limit=2)
    assert (result.weight, result.optimal) == (148, True)


def shuffled_grid(side):
    G = nx.grid_2d_graph(side, side)
    number = dict(zip(G, random.Random(1).sample(range(len(G)), len(G)), strict=True))
    edges = [(number[u], number[v]) for u, v in G.edges]
    return Undirected.from_edges(len(G), edges, [1] * len(G))


def test_the_wavefront_gives_valid_sets_and_fills_a_shuffled_grid_with_one_pattern():
    for problem, best in oracle.reduced_problems():
        piece = Piece(problem)
        oracle.engine("wavefront", piece, Settings()).advance(10**7, Control())
        assert piece.upper >= best and oracle.is_valid(problem, piece.best)
    piece = Piece(shuffled_grid(57))
    oracle.engine("wavefront", piece, Settings()).advance(10**9, Control())
    assert piece.upper <= 1.012 * 1046  # the optimum, by OEIS A354673


def mend(piece, work):
    engine, upper = oracle.engine("patches", piece, Settings()), piece.upper
    engine.advance(work, Control())
    assert engine.wakes_at > 0 and piece.upper == upper  # Its first turn only sets when it starts.
    engine.advance(work, Control())


def test_patches_mend_the_set_of_the_wavefront_and_no_other():
    piece = Piece(shuffled_grid(40))
    idle = oracle.engine("patches", piece, Settings())
    idle.advance(10**8, Control())
    assert idle.gave_up and piece.found_by == {"greedy"}
    oracle.engine("wavefront", piece, Settings()).advance(10**9, Control())
    mend(piece, 4 * 10**8)
    assert piece.found_by == {"patches"} and oracle.is_valid(piece.problem, piece.best)


def test_a_patch_that_holds_the_whole_piece_finds_the_optimum():
    for problem, best in oracle.reduced_problems():
        piece = Piece(problem, problem.weights != KEPT, "wavefront")
        mend(piece, 1)
        assert piece.upper == best and oracle.is_valid(problem, piece.best)
