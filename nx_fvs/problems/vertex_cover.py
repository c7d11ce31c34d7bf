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

    SMALL = 0  # up to 256 vertices
    MEDIUM = 1
    LARGE = 2


SWEEP = EngineKind("sweep", Role.PROVER, NativeEngine, delay=400)
RECOMBINATION = EngineKind("recombination", Role.LOCAL_SEARCH, LocalSearch, pays_early=True)
BITSET = EngineKind("bitset", Role.PROVER, NativeEngine, "cover_bitset", spare_subtrees=6)

# Each engine's share of the work. The first one starts.
# fmt: off
ENGINES: dict[EngineKind, tuple[float, ...]] = {
    #               small medium large
    RECOMBINATION:  (2,   3,     8),
    PACKING:        (0,   1,     1),
    LP_BOUND:       (0,   2,     6),
    SWEEP:          (8,   12,    4),
    BITSET:         (4,   0,     0),
    BRANCH_AND_CUT: (4,   4,     4),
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
        if is_large(self):
            return _Shape.LARGE
        return _Shape.MEDIUM if self.n > 256 else _Shape.SMALL
