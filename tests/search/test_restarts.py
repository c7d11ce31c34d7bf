import networkx as nx
import oracle

from nx_fvs.native.control import Control
from nx_fvs.native.engine import Settings
from nx_fvs.problems import from_networkx
from nx_fvs.search.piece import Piece


def finish(name, problem):
    piece = Piece(problem)
    engine = oracle.engine(name, piece, Settings())
    while not (piece.solved or engine.gave_up):
        engine.advance(10**6, Control())
    return piece


def test_it_agrees_with_exhaustive_search():
    for problem, best in oracle.reduced_problems():
        piece = finish("restarts", problem)
        assert piece.lower == piece.upper == best


def test_a_run_that_is_cut_short_proves_no_more_than_is_true():
    outcomes = set()
    for degree in (6, 8, 12):
        problem, _ = from_networkx(nx.random_regular_graph(degree, 40, seed=1))
        piece = finish("restarts", problem)
        assert piece.lower <= finish("bitset", problem).upper <= piece.upper
        outcomes.add(piece.solved)
    assert outcomes == {False, True}
