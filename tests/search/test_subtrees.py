"""Engines that hand out subtrees must together search exactly the whole tree."""

import pickle
import random

import networkx as nx
import oracle
import pytest

from nx_fvs.graph.arrays import KEPT
from nx_fvs.native.control import Control, OutOfTime
from nx_fvs.native.engine import Ending, NativeSearch, Settings
from nx_fvs.native.kernel import Kernel
from nx_fvs.problems import Directed, Undirected
from nx_fvs.search.piece import Piece


def pieces(directed):
    rng = random.Random(1)
    for _ in range(10):
        n = rng.randint(36, 44)
        G = nx.gnm_random_graph(n, (7 if directed else 4) * n, rng.getrandbits(32), directed)
        top = rng.choice([1, 30])
        weights = [rng.choice([KEPT, 1]), *(rng.randint(1, top) for _ in range(n - 1))]
        problem = (Directed if directed else Undirected).from_edges(n, G.edges, weights)
        for part in Kernel(problem, Control(), solve_small=False).pieces:
            whole = Piece(part)
            oracle.engine("bitset", whole, Settings()).advance(10**12, Control())
            yield part, whole.upper


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("name", ["bitset", "branch_and_cut"])
def test_a_search_that_is_passed_on_after_every_slice_finds_the_optimum(name, directed):
    passed = 0
    for problem, best in pieces(directed):
        piece = Piece(problem)
        symbol = oracle.engine_kind(name, problem).symbol or name
        roots, upper = [None], piece.upper
        while roots:
            search = NativeSearch(symbol, problem, Settings(), roots.pop())
            work = 20_000 if name == "bitset" else 600_000 if directed else 1_500_000
            ending, upper, _ = search.run(piece.best, upper, 0, work, Control())
            if ending is Ending.PAUSED:
                given = pickle.loads(pickle.dumps(search.give_all()))
                roots += given
                passed += len(given)
        assert upper == problem.weigh(piece.best) == best
        assert oracle.is_valid(problem, piece.best)
    assert passed > 20


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("name", ["bitset", "branch_and_cut"])
def test_the_bound_covers_the_subtrees_that_wait(name, directed):
    for problem, best in pieces(directed):
        piece = Piece(problem)
        engine = oracle.engine(name, piece, Settings(workers=6))
        while not piece.solved:
            engine.advance(5000, Control())
            assert not engine.gave_up
            assert piece.lower <= best
        assert piece.upper == best


def test_an_engine_that_is_closed_in_mid_slice_returns_and_proves_nothing():
    problem = Undirected.from_edges(150, nx.gnm_random_graph(150, 1500, seed=1).edges, [1] * 150)
    piece = Piece(problem)
    engine = oracle.engine("bitset", piece, Settings(workers=2))

    def close_and_stop():
        engine.close()
        control.stop()

    control = Control(on_poll=close_and_stop)
    with pytest.raises(OutOfTime):
        engine.advance(10**15, control)
    assert piece.lower == 0
