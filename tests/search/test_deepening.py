import random

import networkx as nx
import oracle
import pytest

from nx_fvs.graph.arrays import KEPT
from nx_fvs.native.control import Control
from nx_fvs.native.engine import Settings
from nx_fvs.native.kernel import Kernel
from nx_fvs.problems import Directed
from nx_fvs.search.piece import Piece

WEIGHTS = {
    "unit": lambda rng: 1,
    "small": lambda rng: rng.randint(1, 9),
    "huge": lambda rng: 2**55 + rng.randint(0, 3),
    "spread": lambda rng: 2 ** rng.randint(0, 50),
}


def tournament(n, seed, weight):
    """Its LP takes a third of every vertex, far less than any set."""
    G, rng = nx.tournament.random_tournament(n, seed), random.Random(seed)
    problem = Directed.from_edges(n, G.edges, [KEPT] + [weight(rng) for _ in range(n - 1)])
    return Kernel(problem, Control(), solve_small=False).pieces


def after(name, problem, work):
    piece = Piece(problem)
    engine = oracle.engine(name, piece, Settings())
    while not (piece.solved or engine.gave_up) and engine.work < work:
        engine.advance(10**5, Control())
    return piece


@pytest.mark.parametrize("weights", WEIGHTS)
def test_rough_branching_proves_the_optimum(weights):
    problems = [part for seed in range(6) for part in tournament(26, seed, WEIGHTS[weights])]
    assert problems
    for problem in problems:
        piece = after("branch_and_cut", problem, 10**10)
        assert piece.lower == piece.upper == after("bitset", problem, 10**10).upper


@pytest.mark.parametrize("weights", ["unit", "small", "huge"])
def test_probes_raise_the_bound_of_a_search_that_is_far_from_done(weights):
    (problem,) = tournament(60, 1, WEIGHTS[weights])
    piece = after("branch_and_cut", problem, 10**8)
    assert not piece.solved
    assert 1.15 * after("lp_bound", problem, 10**9).lower < piece.lower
    assert piece.lower <= after("bitset", problem, 10**10).lower
