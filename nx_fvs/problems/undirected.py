"""Feedback vertex sets of undirected multigraphs."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from enum import IntEnum

from nx_fvs.ilp.formulations.cycle import Cycle
from nx_fvs.ilp.formulations.cycle_sets import cycle_sets
from nx_fvs.ilp.formulations.flow import Flow
from nx_fvs.ilp.formulations.formulation import by_name
from nx_fvs.ilp.formulations.subset import Subset
from nx_fvs.native import routines
from nx_fvs.problems.blocks import BlockEngine
from nx_fvs.problems.cover_engine import UndirectedCover
from nx_fvs.problems.short_cycles import double_edges
from nx_fvs.search.local_search import ANNEALING
from nx_fvs.search.native_engine import BRANCH_AND_CUT, PACKING, NativeEngine
from nx_fvs.search.patches import PATCHES, WAVEFRONT
from nx_fvs.search.piece import GREEDY
from nx_fvs.search.problem import EngineKind, FirstSet, Problem, Role, is_large


class _Shape(IntEnum):
    """The columns of ``ENGINES``. A dense piece has a tenth of all possible edges."""

    TINY = 0  # up to 128 vertices
    TINY_DENSE = 1
    SMALL = 2  # up to 256
    SMALL_DENSE = 3
    MEDIUM = 4
    JOINTED = 5  # any of those, with cut vertices
    LARGE = 6
    HUGE = 7  # beyond the reach of the simplex method


BRANCH_AND_REDUCE = EngineKind(
    "branch_and_reduce", Role.PROVER, NativeEngine, delay=2_000, pays_early=True
)
DENSITY = EngineKind("density", Role.BOUND, NativeEngine, quick_effort=60)
SPECTRAL = EngineKind("spectral", Role.BOUND, NativeEngine, delay=300, quick_effort=1_500)
MESSAGES = EngineKind("message_passing", Role.LOCAL_SEARCH, NativeEngine, "messages")
TREE_DP = EngineKind("tree_dp", Role.PROVER, NativeEngine, delay=400)
BITSET = EngineKind("bitset", Role.PROVER, NativeEngine, spare_subtrees=6)
BLOCKS = EngineKind("blocks", Role.PROVER, BlockEngine)
COVER = EngineKind("cover", Role.BOUND, UndirectedCover, first_step=1_400)

# Each engine's share of the work. The first one's bound is quick, and often the last one needed.
# fmt: off
ENGINES: dict[EngineKind, tuple[float, ...]] = {
    #                            tiny  dense small dense medium jointed large huge
    BRANCH_AND_REDUCE:           (1,   0.25, 1,    0.25, 1,     0.25,   0.25, 0.25),
    DENSITY:                     (0,   0,    0,    0,    0.5,   0,      2,    2),
    SPECTRAL:                    (0,   0,    0,    0,    0.25,  0,      16,   24),
    WAVEFRONT:                   (0,   0,    0,    0,    0.5,   0,      8,    8),
    PATCHES:                     (0,   0,    0,    0,    8,     0,      16,   0),
    MESSAGES:                    (0,   0,    0,    0,    0.25,  0,      16,   24),
    ANNEALING:                   (3,   2,    3,    3,    3,     2,      8,    8),
    BLOCKS:                      (0,   0,    0,    0,    0,     8,      4,    4),
    COVER:                       (0,   0,    6,    6,    12,    6,      16,   16),
    replace(PACKING, delay=150): (0,   0,    0,    0,    0,     0,      1,    1),
    BRANCH_AND_CUT:              (4,   1,    4,    2,    4,     1,      2,    0),
    TREE_DP:                     (1,   1,    1,    1,    1,     0,      2,    2),
    BITSET:                      (2,   12,   0,    4,    0,     0,      0,    0),
}
# fmt: on


class Undirected(Problem):
    name, directed = "undirected", False
    engines = ENGINES
    formulations = by_name(Flow(), Cycle(cycle_sets), Subset())
    finish_share = 0.12

    def first_sets(self) -> Iterator[FirstSet]:
        yield FirstSet("local_ratio", *routines.local_ratio(self))
        yield FirstSet(GREEDY, routines.greedy(self))

    def shares(self, *, may_nest: bool) -> dict[EngineKind, float]:
        is_jointed = may_nest and len(routines.blocks(self)) > 1
        shape = self._shape(is_jointed)
        suits = {BLOCKS: is_jointed, COVER: may_nest and self._is_mostly_double()}
        return {
            kind: shares[shape]
            for kind, shares in ENGINES.items()
            if shares[shape] and suits.get(kind, True)
        }

    def _is_mostly_double(self) -> bool:
        """Whether half of the edges of a piece that is not tiny have a parallel one."""
        return self.n > 128 and 8 * len(double_edges(self)) >= len(self.indices)

    def _shape(self, is_jointed: bool) -> _Shape:
        if is_large(self):
            return _Shape.LARGE if self.n <= 50_000 else _Shape.HUGE
        if is_jointed:
            return _Shape.JOINTED
        if self.n > 256:
            return _Shape.MEDIUM
        if len(self.indices) > 0.1 * self.n**2:
            return _Shape.TINY_DENSE if self.n <= 128 else _Shape.SMALL_DENSE
        return _Shape.TINY if self.n <= 128 else _Shape.SMALL
