import random

import networkx as nx
import numpy as np
import oracle
import pytest

from nx_fvs.graph.arrays import KEPT
from nx_fvs.native import routines
from nx_fvs.native.control import Control
from nx_fvs.native.engine import NativeSearch, Settings
from nx_fvs.problems import Directed, Undirected
from nx_fvs.search import local_search
from nx_fvs.search.piece import Piece
from nx_fvs.search.portfolio import Aim, Portfolio


@pytest.mark.parametrize("draw", [oracle.random_problem, oracle.random_directed_problem])
def test_a_crossing_is_the_best_set_between_its_parents(draw):
    rng, gains = random.Random(1), 0
    for _ in range(150):
        problem = draw(rng)
        sets = oracle.all_valid_sets(problem)
        sets = sets[~sets[:, problem.weights == KEPT].any(axis=1)]
        parents = [sets[rng.randrange(len(sets))] for _ in range(2)]
        between = sets[((sets == parents[0]) | (sets == parents[1])).all(axis=1)]
        child, _ = local_search.cross(problem, parents, Settings(), 10**8, Control())
        assert oracle.is_valid(problem, child)
        assert problem.weigh(child) == min(map(problem.weigh, between))
        gains += problem.weigh(child) < min(map(problem.weigh, parents))
    assert gains > 10


def torus(kind, side=24):
    G = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side, periodic=True))
    rng = random.Random(side)
    edges = sorted(tuple(rng.sample(edge, 2)) for edge in G.edges)
    return kind.from_edges(len(G), edges, [rng.randint(1, 100) for _ in G])


@pytest.mark.parametrize("kind", [Undirected, Directed])
def test_a_cooling_ends_with_a_valid_rival(kind):
    problem = torus(kind)
    best, rival = routines.greedy(problem), np.zeros(problem.n, bool)
    search, control = NativeSearch("annealing", problem, Settings()), Control()
    search.run(best, problem.weigh(best), 0, 10**9, control, rival=rival)
    assert control.c.work < 10**7
    assert not routines.find_cycle(problem, rival)


@pytest.mark.parametrize("kind", [Undirected, Directed])
def test_one_worker_crosses_its_sets_and_repeats_itself(kind, monkeypatch):
    crossed, cross = [], local_search.cross
    monkeypatch.setattr(local_search, "cross", lambda *args: crossed.append(1) or cross(*args))
    pieces = [Piece(torus(kind)) for _ in range(2)]
    for piece in pieces:
        oracle.engine("annealing", piece, Settings()).advance(3 * 10**7, Control())
    assert crossed
    assert np.array_equal(pieces[0].best, pieces[1].best)


@pytest.mark.parametrize(("effort", "searches"), [(float("inf"), 2), (10**9, 1)])
def test_a_second_thread_anneals_too_unless_the_effort_is_fixed(effort, searches):
    piece = Piece(torus(Directed))
    portfolio = Portfolio(piece, Settings(workers=2), Aim.LIGHT_SET, effort, workers=2)
    portfolio.engines = [engine for engine in portfolio.engines if engine.name == "annealing"]
    claims = [portfolio.claim(Control()) for _ in range(3)]
    assert sum(claim is not None for claim in claims) == searches
