import functools
import itertools
import random

import networkx as nx
import numpy as np
import oracle
import pytest

from nx_fvs.graph.arrays import KEPT
from nx_fvs.native import kernel as kernel_module
from nx_fvs.native import routines
from nx_fvs.native._core import lib
from nx_fvs.native.control import Control
from nx_fvs.native.engine import Settings
from nx_fvs.native.kernel import Kernel
from nx_fvs.problems import Directed
from nx_fvs.search.piece import Piece

# The lines of the table in csrc/directed/reduce/reduce.c.
RULES = [
    "dead ends",
    "bypass",
    "components",
    "dominated arcs",
    "domination",
    "unconfined",
    "chords",
]


class OnlyRules:
    """The library, with a reducer that knows only the named rules."""

    def __init__(self, names):
        self.mask = sum(1 << RULES.index(name) for name in names)

    def fvs_kernel(self, graph, _rules, _solve_small, kernel, control, _account):
        return lib.fvs_directed_kernel(graph, self.mask, kernel, control)

    def __getattr__(self, name):
        return getattr(lib, name)


@pytest.fixture
def reduce(monkeypatch):
    def run(problem, names):
        monkeypatch.setattr(kernel_module, "lib", OnlyRules(names))
        return Kernel(problem, Control(), solve_small=False)

    return run


def mixed_problem(rng):
    """Loops, repeated arcs, a hub, and weights that are zero, kept or huge."""
    while True:
        n = rng.randint(4, 12)
        one_way, two_way = rng.choice([0.1, 0.3, 0.6]), rng.choice([0, 0.15, 0.3, 0.6])
        arcs = [(v, v) for v in range(n) if rng.random() < 0.02]
        for pair in itertools.combinations(range(n), 2):
            if rng.random() < two_way:
                arcs += [pair, pair[::-1]]
            elif rng.random() < one_way:
                arcs += [pair[:: rng.choice([1, -1])]] * rng.choice([1, 1, 1, 2])
        if rng.random() < 0.2:
            hub = [(1, 0), *((0, v) for v in range(2, n))]
            step = rng.choice([1, -1])
            arcs = [arc for arc in arcs if 0 not in arc] + [arc[::step] for arc in hub]
        top, kept, base = rng.choice([1, 3, 30]), rng.choice([0, 0.15]), rng.choice([0, 0, 2**58])
        weights = [KEPT if rng.random() < kept else base + rng.randint(1, top) for _ in range(n)]
        if rng.random() < 0.1:
            weights[rng.randrange(n)] = 0
        if oracle.is_acyclic(n, arcs, [w != KEPT for w in weights]):
            return Directed.from_edges(n, arcs, weights)


@functools.cache
def solved_problems():
    rng = random.Random(1)
    problems = [mixed_problem(rng) for _ in range(400)]
    return [(p, p.weigh(oracle.lightest_directed_set(p))) for p in problems]


def arc_count(kernel):
    return sum(len(piece.indices) for piece in kernel.pieces)


def test_the_table_of_sets_agrees_with_plain_exhaustive_search():
    for problem, best in solved_problems()[:60]:
        assert problem.n > 9 or best == oracle.optimum(problem)


@pytest.mark.parametrize("names", [*([name] for name in RULES), RULES], ids=" + ".join)
def test_rules_keep_the_optimum(names, reduce):
    shrunk = 0
    for problem, best in solved_problems():
        kernel = reduce(problem, names)
        sets = [oracle.lightest_directed_set(piece) for piece in kernel.pieces]
        lifted = kernel.lift(sets)
        assert oracle.is_valid(problem, lifted)
        claimed = kernel.offset + sum(map(Directed.weigh, kernel.pieces, sets))
        assert problem.weigh(lifted) == claimed == best
        shrunk += shrunk <= 30 and arc_count(kernel) < arc_count(reduce(problem, []))
    assert shrunk > 30


def test_the_search_leaves_just_the_arcs_of_chordless_cycles(reduce):
    for problem, _ in solved_problems()[:150]:
        G = nx.DiGraph(oracle.edge_list(problem))
        G.remove_nodes_from(list(nx.nodes_with_selfloops(G)))
        needed = {a for c in nx.chordless_cycles(G) for a in itertools.pairwise([*c, c[0]])}
        unweighted = problem.with_weights(np.ones(problem.n, np.int64))
        assert arc_count(reduce(unweighted, ["chords"])) == len(needed)


def cascades(n):
    path = list(itertools.pairwise(range(n)))
    yield [*path, *(arc[::-1] for arc in path)], [1] * n, n // 2
    yield [*path, *(arc[::-1] for arc in path)], [1, *[2] * (n - 2), 1], n - 1
    yield [*path, *((v, 0) for v in range(1, n))], [1] * n, 1
    yield [(1, 0), *((0, v) for v in range(2, n)), *((v, 1) for v in range(2, n))], [1] * n, 1


@pytest.mark.parametrize("case", range(4))
def test_long_cascades_finish_in_linear_work(case):
    n, control = 10_000, Control()
    arcs, weights, best = list(cascades(n))[case]
    kernel = Kernel(Directed.from_edges(n, arcs, weights), control, solve_small=False)
    assert (kernel.offset, kernel.pieces) == (best, [])
    assert control.c.work < 1000 * n


def test_two_hubs_are_not_searched_for_each_common_neighbour():
    n, control = 10_000, Control()
    arcs = [arc for v in range(2, n) for hub in (0, 1) for arc in ((v, hub), (hub, v))]
    Kernel(Directed.from_edges(n, arcs, [1] * n), control, solve_small=False)
    assert control.c.work < 2000 * n


def test_easy_pieces_are_solved_on_the_spot_and_the_others_stay_whole():
    sizes = [(20, 150), (70, 1200), (24, 200), (200, 1500)]
    parts = [nx.gnm_random_graph(n, m, seed=n, directed=True) for n, m in sizes]
    G = nx.disjoint_union_all([*parts, nx.complete_multipartite_graph(45, 45).to_directed()])
    problem = Directed.from_edges(len(G), G.edges, [50 + v % 7 for v in G])
    before, after = (Kernel(problem, Control(), solve_small=small) for small in (False, True))
    left = {piece.n: piece for piece in after.pieces}
    assert 2 <= len(left) <= len(before.pieces) - 2
    solved = 0
    for piece in before.pieces:
        if piece.n in left:
            assert oracle.edge_list(piece) == oracle.edge_list(left[piece.n])
            assert (piece.weights == left[piece.n].weights).all()
        else:
            proof = Piece(piece)
            oracle.engine("branch_and_cut", proof, Settings()).advance(10**10, Control())
            solved += proof.lower
    assert after.searched == after.offset - before.offset == solved
    sets = [routines.greedy(piece) for piece in after.pieces]
    lifted = after.lift(sets)
    assert oracle.is_valid(problem, lifted)
    assert problem.weigh(lifted) == after.offset + sum(map(Directed.weigh, after.pieces, sets))


def test_the_packing_of_a_large_weighted_graph_is_exact_on_separate_rings():
    # Each of the heavy rings has a short cut through one light vertex.
    size, rings = 60, 200
    ring = [(v, v + 1) for v in range(1, size - 1)] + [(size - 1, 1), (size - 3, 0), (0, 1)]
    arcs = [(size * r + u, size * r + v) for r in range(rings) for u, v in ring]
    problem = Directed.from_edges(size * rings, arcs, ([1] + [50] * (size - 1)) * rings)
    piece = Piece(problem)
    oracle.engine("packing", piece, Settings()).advance(1, Control())
    assert piece.lower == piece.upper == 50 * rings
