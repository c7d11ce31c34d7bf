import functools
import random

import numpy as np
import oracle
import pytest

from nx_fvs.graph.arrays import KEPT
from nx_fvs.native import routines
from nx_fvs.native.control import Control
from nx_fvs.native.engine import Settings
from nx_fvs.native.kernel import Kernel
from nx_fvs.problems.vertex_cover import VertexCover
from nx_fvs.search.piece import Piece


def all_covers(problem):
    masks = (np.arange(2**problem.n)[:, None] >> np.arange(problem.n) & 1).astype(bool)
    tails, heads = problem.edges()
    is_cover = (masks[:, tails] | masks[:, heads]).all(axis=1)
    return masks[is_cover & ~masks[:, problem.weights == KEPT].any(axis=1)]


def optimum(problem):
    return int((all_covers(problem) @ problem.weights).min())


def is_cover(problem, chosen):
    tails, heads = problem.edges()
    return (chosen[tails] | chosen[heads]).all() and KEPT not in problem.weights[chosen]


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
        assert is_cover(problem, routines.make_minimal(problem, np.zeros(n, bool)))
        kernel = Kernel(problem, Control(), solve_small=False)
        assert kernel.offset + sum(map(optimum, kernel.pieces)) == optimum(problem)
        assert is_cover(problem, kernel.lift([routines.greedy(piece) for piece in kernel.pieces]))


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
        assert is_cover(problem, piece.best)


def test_recombination_finds_the_optimum_of_small_graphs():
    for problem, best in small_problems():
        piece = Piece(problem)
        piece.raise_lower(best)
        oracle.engine("recombination", piece, Settings()).advance(10**7, Control())
        assert piece.upper == best
        assert is_cover(problem, piece.best)


def test_recombination_nears_the_optimum_of_many_parts_at_once():
    parts = [(problem, best) for problem, best in small_problems() if 3 < best < 1000] * 5
    firsts = np.cumsum([0, *(problem.n for problem, _ in parts)])
    edges = [np.transpose(p.edges()) + first for (p, _), first in zip(parts, firsts, strict=False)]
    weights = np.concatenate([problem.weights for problem, _ in parts])
    piece = Piece(VertexCover.from_edges(firsts[-1], np.concatenate(edges), weights))
    oracle.engine("recombination", piece, Settings()).advance(10**8, Control())
    assert piece.upper <= 1.001 * sum(best for _, best in parts)
