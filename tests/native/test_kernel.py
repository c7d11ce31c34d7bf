import random

import networkx as nx
import numpy as np
import oracle
import pytest

from nx_fvs.graph.arrays import KEPT
from nx_fvs.native.control import Control
from nx_fvs.native.kernel import Kernel
from nx_fvs.problems import Undirected
from nx_fvs.search.problem import Problem


def assert_keeps_the_optimum(problem, solve_small):
    kernel = Kernel(problem, Control(), solve_small=solve_small)
    solutions = [oracle.optimal_set(piece) for piece in kernel.pieces]
    lifted = kernel.lift(solutions)
    assert oracle.is_valid(problem, lifted)
    claimed = kernel.offset + sum(map(Problem.weigh, kernel.pieces, solutions))
    assert problem.weigh(lifted) == claimed == oracle.optimum(problem)
    return kernel


@pytest.mark.parametrize("solve_small", [False, True])
def test_reductions_keep_the_optimum(solve_small):
    rng = random.Random(1)
    for _ in range(600):
        assert_keeps_the_optimum(oracle.random_problem(rng, loops=True), solve_small)


@pytest.mark.parametrize("solve_small", [False, True])
def test_folding_blocks_keeps_the_optimum(solve_small):
    rng = random.Random(2)
    for _ in range(150):
        assert_keeps_the_optimum(oracle.glued_problem(rng, 12), solve_small)


def around_a_core(edges, weights):
    """A gadget from vertex 5 on. The others, and four more, are too large a clique for any rule."""
    n = 5 + len(weights)
    core = nx.complete_graph([*range(5), *range(n, n + 4)]).edges
    return Undirected.from_edges(n + 4, [*core, *edges], [9] * 5 + weights + [9] * 4)


@pytest.mark.parametrize(
    ("edges", "weights", "vertices_left"),
    [
        pytest.param([(0, 5)], [1], 9, id="leaf"),
        pytest.param([(5, 5), (0, 5), (1, 5), (2, 5)], [1], 9, id="loop"),
        pytest.param([(0, 5), (0, 5)], [2], 9, id="light pendant"),
        pytest.param([(0, 5), (0, 5)], [9], 8, id="heavy pendant"),
        pytest.param([(0, 5), (1, 5)], [9], 8, id="bypass"),
        pytest.param([(0, 5), (1, 5)], [8], 10, id="no bypass of a light vertex"),
        pytest.param([(0, 5), (1, 5), (0, 1)], [1], 8, id="path beside a double edge"),
        pytest.param([(0, 5), (1, 5), (0, 6), (1, 6)], [5, 4], 8, id="twins"),
        pytest.param(
            [(5, 6), *((v, 5 + v % 2) for v in (0, 1, 2, 3, 4, 7, 8))],
            [KEPT, KEPT],
            10,
            id="contraction",
        ),
        pytest.param([(0, 5), (0, 5), (1, 5)], [9], 8, id="domination"),
        pytest.param(
            [(0, 5), (0, 6), (0, 7), (5, 6), (5, 7), (6, 7)], [3, 3, 3], 9, id="leaf block"
        ),
    ],
)
def test_each_rule_alone(edges, weights, vertices_left):
    kernel = assert_keeps_the_optimum(around_a_core(edges, weights), solve_small=False)
    assert sum(piece.n for piece in kernel.pieces) == vertices_left


def test_bridges_split_pieces():
    G = nx.barbell_graph(50, 0)
    problem = Undirected.from_edges(100, list(G.edges), np.ones(100))
    assert [piece.n for piece in Kernel(problem, Control(), solve_small=False).pieces] == [50, 50]


def test_long_chains_reduce_without_recursion():
    n = 200_001
    edges = [e for v in range(0, n - 1, 2) for e in ((v, v + 1), (v + 1, v + 2), (v, v + 2))]
    kernel = Kernel(Undirected.from_edges(n, edges, np.ones(n)), Control(), solve_small=True)
    assert (kernel.offset, kernel.pieces) == (n // 4, [])
