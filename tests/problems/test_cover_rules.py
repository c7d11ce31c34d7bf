import functools
import itertools
import random
from types import SimpleNamespace

import networkx as nx
import numpy as np
import oracle
import pytest
from scipy.sparse import csr_array

import nx_fvs
from nx_fvs.graph.arrays import KEPT
from nx_fvs.native import kernel as kernel_module
from nx_fvs.native import routines
from nx_fvs.native._core import lib
from nx_fvs.native.control import Control
from nx_fvs.native.engine import Settings
from nx_fvs.native.kernel import Kernel
from nx_fvs.problems import Directed, cover_engine
from nx_fvs.problems.gadgets import gadgets
from nx_fvs.problems.short_cycles import two_way_pairs
from nx_fvs.problems.vertex_cover import VertexCover
from nx_fvs.search.piece import Piece

# The bits in csrc/vertex_cover/reduce/folder.h.
RULES = {"domination": 1, "twins": 2, "unconfined": 4, "fold": 8, "transfer": 17, "crown": 32}
RULES |= {"blow up": 64, "blow up and domination": 65, "all": 127}


def best_cover(problem):
    """By trying each vertex both ways."""
    rows = [set(row.tolist()) for row in np.split(problem.indices, problem.indptr[1:-1])]
    weights = problem.weights.tolist()

    @functools.cache
    def heaviest(left):
        if not left:
            return 0, ()
        v = min(left)
        gain, rest = heaviest(left - rows[v] - {v})
        stays = (gain + weights[v], (v, *rest))
        return max(heaviest(left - {v}), stays) if v not in rows[v] else heaviest(left - {v})

    cover = np.ones(problem.n, bool)
    cover[list(heaviest(frozenset(range(problem.n)))[1])] = False
    return cover


@functools.cache
def problems():
    rng, found = random.Random(5), []
    while len(found) < 250:
        n, density = rng.randint(3, 18), rng.choice([0.15, 0.25, 0.4, 0.6])
        edges = [e for e in itertools.combinations(range(n), 2) if rng.random() < density]
        if rng.random() < 0.2:
            edges = [(u, v) for u, v in edges * 2 if (u + v) % 2]
        edges += [(v, v) for v in range(n) if rng.random() < 0.01]
        top, base = rng.choice([1, 1, 3, 30]), rng.choice([0, 0, 0, 2**55])
        weights = [base + rng.randint(1, top) for _ in range(n)]
        weights[rng.randrange(n)] = rng.choice([0, KEPT, *weights[:4]])
        problem = VertexCover.from_edges(n, edges, weights)
        if oracle.is_cover(problem, best := best_cover(problem)):
            found.append((problem, problem.weigh(best)))
    return found


def reduce(monkeypatch, problem, rules):
    only = SimpleNamespace(
        ALL_RULES=lib.ALL_RULES,
        fvs_kernel=lambda graph, *rest: lib.fvs_cover_kernel(graph, rules, *rest[2:4]),
        fvs_kernel_free=lib.fvs_kernel_free,
        fvs_kernel_lift=lib.fvs_kernel_lift,
    )
    monkeypatch.setattr(kernel_module, "lib", only)
    return Kernel(problem, Control(), solve_small=False)


@pytest.mark.parametrize("rule", RULES)
def test_a_rule_alone_keeps_the_optimum_and_lifts_any_cover(monkeypatch, rule):
    shrunk = 0
    for problem, best in problems():
        kernel = reduce(monkeypatch, problem, RULES[rule])
        for solve in (routines.greedy, best_cover):
            covers = [solve(piece) for piece in kernel.pieces]
            weight = kernel.offset + sum(map(VertexCover.weigh, kernel.pieces, covers))
            assert oracle.is_cover(problem, lifted := kernel.lift(covers))
            assert problem.weigh(lifted) <= weight
        assert weight == best
        untouched = reduce(monkeypatch, problem, 0).pieces
        shrunk += sum(p.n for p in kernel.pieces) < sum(p.n for p in untouched)
    assert shrunk > 20


def test_the_flow_alone_solves_a_bipartite_graph(monkeypatch):
    G = nx.convert_node_labels_to_integers(nx.grid_2d_graph(20, 30, periodic=True))
    kernel = reduce(monkeypatch, VertexCover.from_edges(600, list(G.edges), [1] * 600), 32)
    assert (kernel.pieces, kernel.offset) == ([], 300)


def test_gadgets_charge_a_missed_cycle_its_lightest_vertex():
    rng = random.Random(2)
    for length in range(2, 27):
        weights = np.array([rng.randint(3, 9) for _ in range(length)])
        cycle = csr_array(np.ones((1, length)))
        model = gadgets(weights, np.empty((0, 2), np.int32), cycle)
        for taken in (None, *range(length)):
            forced = model.cover.weights.copy()
            forced[:length] = [0 if v == taken else KEPT for v in range(length)]
            kernel = Kernel(model.cover.with_weights(forced), Control(), solve_small=False)
            weight = kernel.offset + sum(p.weigh(best_cover(p)) for p in kernel.pieces)
            assert model.unscaled(weight) == (weights.min() if taken is None else 0)


def test_chordless_cycles_are_those_of_networkx():
    rng, total = random.Random(4), 0
    for _ in range(150):
        n = rng.randint(4, 12)
        arcs = oracle.random_arcs(rng, n, loops=False)
        problem = Directed.from_edges(n, arcs, [1] * n)
        expected = sorted(map(sorted, nx.chordless_cycles(nx.DiGraph(arcs))))
        rows = routines.chordless_cycles(problem, 10**6, 10**9, Control())
        found = [*rows.tolil().rows, *two_way_pairs(problem).tolist()]
        assert sorted(found) == expected
        total += rows.shape[0]
    assert total > 100


@pytest.mark.parametrize("listed", [True, False])
def test_the_cover_engine_alone_proves_the_optimum(monkeypatch, listed):
    if not listed:
        monkeypatch.setattr(routines, "chordless_cycles", lambda g, *_: csr_array((0, g.n)))
    rng = random.Random(6)
    for _ in range(120):
        problem = oracle.random_directed_problem(rng, 9, min_nodes=5)
        piece, best = Piece(problem), oracle.optimum(problem)
        engine = oracle.engine("cover", piece, Settings())
        while not (piece.solved or engine.gave_up):
            engine.advance(1000, Control())
        assert piece.lower <= best <= piece.upper
        assert oracle.is_valid(problem, piece.best)
        assert piece.solved or best > 2**56


@pytest.fixture
def rounds(monkeypatch):
    """The models of the cover engine."""
    made = []
    monkeypatch.setattr(cover_engine, "gadgets", lambda *a: made.append(gadgets(*a)) or made[-1])
    return made


def test_the_cover_engine_pauses_between_rounds(monkeypatch, rounds):
    monkeypatch.setattr(routines, "chordless_cycles", lambda g, *_: csr_array((0, g.n)))
    piece = Piece(Directed.from_edges(3, [(0, 1), (1, 2), (2, 0)], [1] * 3))
    engine = oracle.engine("cover", piece, Settings())
    engine.advance(1, Control())
    assert (len(rounds), piece.solved) == (1, False)
    engine.advance(10**6, Control())
    assert (len(rounds), piece.solved) == (2, True)


def test_the_cover_engine_solves_rounded_weights_once(rounds):
    arcs = list(nx.cycle_graph(7).to_directed().edges)
    piece = Piece(Directed.from_edges(7, arcs, [2**59 - 1] * 7), np.ones(7, bool))
    engine = oracle.engine("cover", piece, Settings())
    engine.advance(10**6, Control())
    assert (len(rounds), engine.gave_up, piece.best.sum()) == (1, True, 4)
    assert 0 < piece.upper - piece.lower < 100


def test_a_small_piece_with_many_gadgets_is_proven_by_branching():
    rng = random.Random(2)
    G = nx.gnm_random_graph(120, 420, seed=2).to_directed()
    G.add_edges_from(rng.sample(range(120), 2) for _ in range(280))
    nx.set_node_attributes(G, {v: rng.randint(100, 200) for v in G}, "weight")
    result = nx_fvs.solve(G)
    assert 0 < result.stats["engines"]["cover"] < 3 * 10**8
    assert "bitset" in result.proved_by


@pytest.mark.parametrize(("steps", "has_triangles"), [((1, 2, -3, 7), True), ((1, 2, 4, 7), False)])
def test_a_huge_piece_gets_the_cover_engine_for_its_triangles(steps, has_triangles):
    tails = np.arange(40_000).repeat(4)
    arcs = np.column_stack([tails, (tails + np.tile(steps, 40_000)) % 40_000])
    problem = Directed.from_edges(40_000, arcs, np.ones(40_000, int))
    assert ("cover" in {kind.name for kind in problem.shares(may_nest=True)}) == has_triangles


@pytest.mark.parametrize("weight", [lambda _: 1, random.Random.random, lambda r: r.randint(1, 99)])
def test_a_large_geometric_digraph_is_proven_as_the_model_proves_it(weight):
    rng = random.Random(8)
    G = nx.random_geometric_graph(300, 0.125, seed=8).to_directed()
    G.remove_edges_from([(u, v) for u, v in G.edges if rng.random() < 0.08])
    nx.set_node_attributes(G, {v: weight(rng) for v in G}, "weight")
    result = nx_fvs.solve(G)
    assert result.optimal
    assert "cover" in result.proved_by
    assert result.weight == pytest.approx(nx_fvs.solve(G, method="cycle", solver="highs").weight)
