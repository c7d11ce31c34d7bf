"""Vertex covers, which other problems turn into. Its "cycles" are the edges."""

from __future__ import annotations

from collections.abc import Iterator
from enum import IntEnum

from nx_fvs.native import routines
from nx_fvs.search.local_search import LocalSearch
from nx_fvs.search.native_engine import BRANCH_AND_CUT, LP_BOUND, PACKING, NativeEngine
from nx_fvs.search.piece import GREEDY
from nx_fvs.search.problem import EngineKind, FirstSet, Problem, Role, is_large


class _Shape(IntEnum):
    """The columns of ``ENGINES``."""

    TINY = 0  # up to 220 vertices, or up to 512 with a fifth of all possible edges
    SMALL = 1  # up to 512
    MEDIUM = 2
    LARGE = 3


SWEEP = EngineKind("sweep", Role.PROVER, NativeEngine, delay=400)
RECOMBINATION = EngineKind("recombination", Role.LOCAL_SEARCH, LocalSearch, pays_early=True)
BITSET = EngineKind("bitset", Role.PROVER, NativeEngine, "cover_bitset", spare_subtrees=6)

# Each engine's share of the work. The first one starts.
# fmt: off
ENGINES: dict[EngineKind, tuple[float, ...]] = {
    #               tiny small medium large
    RECOMBINATION:  (1,  2,    3,     8),
    PACKING:        (0,  0,    1,     1),
    LP_BOUND:       (0,  0,    2,     6),
    BITSET:         (12, 2,    0,     0),
    SWEEP:          (2,  10,   12,    4),
    BRANCH_AND_CUT: (2,  4,    4,     2),
}
# fmt: on


class VertexCover(Problem):
    name, directed = "vertex_cover", False
    engines = ENGINES
    finish_share = 0.12

    def first_sets(self) -> Iterator[FirstSet]:
        yield FirstSet(GREEDY, routines.greedy(self))

    def shares(self, *, may_nest: bool) -> dict[EngineKind, float]:
        shape = self._shape()
        return {kind: shares[shape] for kind, shares in ENGINES.items() if shares[shape]}

    def _shape(self) -> _Shape:
        if self.n > 512:
            return _Shape.LARGE if is_large(self) else _Shape.MEDIUM
        is_dense = len(self.indices) > 0.2 * self.n**2
        return _Shape.TINY if self.n <= 220 or is_dense else _Shape.SMALL
