import networkx as nx
import numpy as np
import oracle
import pytest

import nx_fvs
from nx_fvs.native import routines
from nx_fvs.native.control import Control
from nx_fvs.native.engine import Settings
from nx_fvs.problems import Undirected
from nx_fvs.search.piece import Piece


def run_alone(name, problem, seed=0):
    piece = Piece(problem, routines.greedy(problem))
    engine = oracle.engine(name, piece, Settings(seed=seed))
    while not (engine.gave_up or piece.solved):
        engine.advance(1000 + engine.work, Control())
    return piece


def problem_of(G):
    return Undirected.from_edges(len(G), list(G.edges), [1] * len(G))


def test_the_spectral_bound_never_passes_the_optimum():
    pairs = [(run_alone("spectral", p).lower, best) for p, best in oracle.reduced_problems()]
    assert all(lower <= best for lower, best in pairs)
    assert sum(2 * lower > best for lower, best in pairs) > len(pairs) / 3


@pytest.mark.parametrize("seed", range(5))
def test_the_spectral_bound_notices_a_planted_forest(seed):
    # Half of the nodes are independent, which the degrees do not show.
    rng = np.random.default_rng(seed)
    edges = np.column_stack([rng.integers(0, 400, 12_000), rng.integers(200, 400, 12_000)])
    assert 100 < run_alone("spectral", problem_of(nx.Graph(loop_free(edges))), seed).lower <= 200


def loop_free(edges):
    return edges[edges[:, 0] != edges[:, 1]].tolist()


def test_the_spectral_bound_of_a_regular_graph_reaches_that_of_its_lowest_eigenvalue():
    G = nx.random_regular_graph(12, 500, seed=1)
    lowest = np.linalg.eigvalsh(nx.to_numpy_array(G))[0]
    hoffman = 500 * (1 - (2 - lowest) / (12 - lowest))
    problem = problem_of(G)
    assert (
        run_alone("density", problem).lower < 0.98 * hoffman < run_alone("spectral", problem).lower
    )


def test_message_passing_gives_valid_sets_with_any_weights():
    for problem, best in oracle.reduced_problems():
        piece = Piece(problem, problem.weights < 2**62)
        oracle.engine("message_passing", piece, Settings()).advance(10**9, Control())
        assert oracle.is_valid(problem, piece.best)
        assert piece.found_by == {"message_passing"}
        assert best <= piece.upper


def test_message_passing_beats_the_greedy_set_of_a_random_graph():
    problem = problem_of(nx.random_regular_graph(10, 3000, seed=1))
    assert run_alone("message_passing", problem).upper < 0.985 * routines.greedy(problem).sum()


def test_an_approximate_run_reports_the_quick_bounds_whatever_its_effort(monkeypatch):
    monkeypatch.setattr("nx_fvs.search.driver._APPROXIMATE_EXTRA", 0)
    G = nx.gnm_random_graph(6000, 30_000, seed=1)
    result = nx_fvs.solve(G, method="approximate")
    assert "spectral" in result.proved_by
    assert result.gap < 0.14
    assert nx_fvs.approximate_fvs(G) == result.nodes


def test_the_approximate_method_reports_the_spectral_bound_of_a_medium_graph():
    result = nx_fvs.solve(nx.gnm_random_graph(1000, 5000, seed=1), method="approximate")
    assert "spectral" in result.proved_by
    assert result.gap < 0.12
