import functools
import random

import networkx as nx
import numpy as np
import oracle
import pytest

from nx_fvs.graph.arrays import KEPT
from nx_fvs.native import routines
from nx_fvs.native.control import Control
from nx_fvs.native.engine import Ending, NativeSearch, Settings
from nx_fvs.native.kernel import Kernel
from nx_fvs.problems import Directed
from nx_fvs.problems.vertex_cover import VertexCover
from nx_fvs.search.piece import Piece


def all_covers(problem):
    masks = (np.arange(2**problem.n)[:, None] >> np.arange(problem.n) & 1).astype(bool)
    tails, heads = problem.edges()
    is_cover = (masks[:, tails] | masks[:, heads]).all(axis=1)
    return masks[is_cover & ~masks[:, problem.weights == KEPT].any(axis=1)]


def optimum(problem):
    return int((all_covers(problem) @ problem.weights).min())


@functools.cache
def small_problems():
    """Simple graphs with positive weights, as the engines need them, each with its optimum."""
    rng, found = random.Random(3), []
    while len(found) < 200:
        n = rng.randint(2, 13)
        edges = {*oracle.random_edges(rng, n, loops=False), *((v - 1, v) for v in range(1, n))}
        top, base = rng.choice([1, 3, 100, 2**57]), rng.choice([0, 0, 0, 2**57])
        weights = [base + rng.randint(1, top) for _ in range(n)]
        found.append(VertexCover.from_edges(n, sorted(edges), weights))
    return [(problem, optimum(problem)) for problem in found]


def test_a_kernel_and_a_greedy_cover_respect_loops_repeats_and_kept_vertices():
    rng = random.Random(1)
    for _ in range(300):
        n = rng.randint(1, 9)
        weights = [rng.choice([0, KEPT, *range(1, 9)]) for _ in range(n)]
        problem = VertexCover.from_edges(n, oracle.random_edges(rng, n, loops=True), weights)
        if not len(all_covers(problem)):
            continue
        assert oracle.is_cover(problem, routines.make_minimal(problem, np.zeros(n, bool)))
        kernel = Kernel(problem, Control(), solve_small=False)
        assert kernel.offset + sum(map(optimum, kernel.pieces)) == optimum(problem)
        assert oracle.is_cover(
            problem, kernel.lift([routines.greedy(piece) for piece in kernel.pieces])
        )


@pytest.mark.parametrize("name", ["bitset", "branch_and_cut", "sweep"])
@pytest.mark.parametrize("work", [1, 10**9])
def test_an_exact_engine_alone_proves_the_optimum(name, work):
    for problem, best in small_problems():
        piece = Piece(problem)
        engine = oracle.engine(name, piece, Settings())
        while not piece.solved:
            engine.advance(work, Control())
            assert not engine.gave_up
            assert piece.lower <= best
        assert piece.upper == best
        assert oracle.is_cover(problem, piece.best)


def test_recombination_finds_the_optimum_of_small_graphs():
    for problem, best in small_problems():
        piece = Piece(problem)
        piece.raise_lower(best)
        oracle.engine("recombination", piece, Settings()).advance(10**7, Control())
        assert piece.upper == best
        assert oracle.is_cover(problem, piece.best)


def test_recombination_nears_the_optimum_of_many_parts_at_once():
    parts = [(problem, best) for problem, best in small_problems() if 3 < best < 1000] * 5
    firsts = np.cumsum([0, *(problem.n for problem, _ in parts)])
    edges = [np.transpose(p.edges()) + first for (p, _), first in zip(parts, firsts, strict=False)]
    weights = np.concatenate([problem.weights for problem, _ in parts])
    piece = Piece(VertexCover.from_edges(firsts[-1], np.concatenate(edges), weights))
    oracle.engine("recombination", piece, Settings()).advance(10**8, Control())
    assert piece.upper <= 1.001 * sum(best for _, best in parts)


def medium_problems(count):
    """Large enough for conflicts among cliques, and for a sieve of many buckets."""
    rng = random.Random(count)
    for _ in range(count):
        n, seed = rng.randint(50, 80), rng.getrandbits(32)
        G = rng.choice(
            [nx.gnm_random_graph(n, 3 * n, seed), nx.random_geometric_graph(n, 0.33, seed=seed)]
        )
        edges = [edge for edge in G.edges if rng.random() < 0.85]
        top, base = rng.choice([1, 3, 100, 2**50]), rng.choice([0, 0, 0, 2**55])
        yield VertexCover.from_edges(n, edges, [base + rng.randint(1, top) for _ in G])


def finished(name, problem, settings=None):
    piece = Piece(problem)
    engine = oracle.engine(name, piece, settings or Settings())
    while not (engine.gave_up or piece.solved):
        engine.advance(10**5, Control())
    return piece


def test_bitset_and_sweep_agree_with_networkx_on_medium_graphs():
    for problem in medium_problems(8):
        G = nx.complement(nx.Graph(oracle.edge_list(problem)))
        nx.set_node_attributes(G, dict(enumerate(problem.weights.tolist())), "weight")
        best = problem.weigh(list(G)) - nx.max_weight_clique(G)[1]
        for name in "bitset", "sweep":
            piece = finished(name, problem)
            assert piece.lower == piece.upper == best
            assert oracle.is_cover(problem, piece.best)


def test_a_sweep_finds_the_optimum_from_a_cover_just_above_it():
    for problem in medium_problems(30):
        best, chosen = finished("bitset", problem).upper, np.ones(problem.n, bool)
        search = NativeSearch("sweep", problem, Settings())
        ending, upper, lower = search.run(chosen, best + 1, 0, 10**10, Control())
        assert ending is Ending.PROVED
        assert lower <= best == upper == problem.weigh(chosen)


def test_a_sweep_gives_up_without_memory():
    (problem,) = medium_problems(1)
    assert finished("sweep", problem, Settings(memory=5_000)).lower == 0


def test_the_subtrees_that_bitset_gives_hold_the_optimum():
    for problem in medium_problems(20):
        best, roots = np.ones(problem.n, bool), [None]
        while roots:
            search = NativeSearch("cover_bitset", problem, Settings(), roots.pop())
            if search.run(best, problem.weigh(best), 0, 50_000, Control())[0] is Ending.PAUSED:
                roots += search.give_all()
        assert problem.weigh(best) == finished("sweep", problem).upper


@pytest.mark.parametrize(("name", "strength"), [("packing", 0.85), ("lp_bound", 0.98)])
def test_a_bound_is_true_and_not_weak(name, strength):
    bounds = [(finished(name, problem).lower, best) for problem, best in small_problems()]
    assert all(bound <= best for bound, best in bounds)
    assert np.mean([bound / best for bound, best in bounds]) > strength


def test_rows_cut_off_the_point_and_no_cover():
    rng, odd_cycles = np.random.default_rng(1), 0
    for problem, _ in small_problems():
        covers = all_covers(problem)
        for x in rng.random(problem.n), rng.uniform(0.48, 0.6, problem.n):
            rows, rhs = routines.violated_rows(problem, x, Control())
            assert (rows @ x < rhs).all()
            assert (rows @ covers.T >= rhs[:, None]).all()
            odd_cycles += (np.diff(rows.indptr) - rhs > 1).sum()
    assert odd_cycles > 20


def test_an_odd_cycle_swells_to_a_ring_of_cliques():
    G = nx.convert_node_labels_to_integers(
        nx.lexicographic_product(nx.cycle_graph(7), nx.complete_graph(2)), ordering="sorted"
    )
    problem = VertexCover.from_edges(14, G.edges, [1] * 14)
    rows, rhs = routines.violated_rows(problem, np.tile([0.5, 1], 7), Control())
    assert (rows.toarray().tolist(), rhs.tolist()) == ([[1] * 14], [11])


def test_the_first_separator_finds_a_row_just_if_an_edge_is_missed():
    rng = np.random.default_rng(2)
    for problem, _ in small_problems():
        chosen = rng.random(problem.n) < 0.7
        rows = routines.surviving_cycles(problem, chosen, Control())
        assert bool(rows) != oracle.is_cover(problem, chosen)


def test_cliques_of_two_way_arcs_pass_over_loops_and_repeats():
    arcs = [(u, v) for u in range(4) for v in range(4)] * 2
    problem = Directed.from_edges(4, arcs, [1] * 4)
    rows, rhs = routines.violated_rows(problem, np.full(4, 0.5), Control())
    assert (rows.toarray()[-1].tolist(), rhs[-1]) == ([1, 1, 1, 1], 3)
