"""The one table of the search's switches and tunable numbers. It is private, and may change.

``benchmarks/ablation.py`` measures what each switch is worth. Work is counted in units of about a
nanosecond, and an *effort* is work for each vertex and arc of a piece. The rules that the engines
rely on, such as those for vertices on no cycle, have no switch, and neither do the cycle rows.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

from nx_fvs.native._core import ffi

Value = TypeVar("Value")


def _entry(default: Value, phrase: str) -> Value:
    return field(default=default, metadata={"phrase": phrase})


def _switch(phrase: str) -> bool:
    return _entry(True, phrase)


@dataclass
class Tunables:
    # Engines, by the names that results give them.
    annealing: bool = _switch("simulated annealing")
    memetic: bool = _switch("a population of orders, in place of annealing on dense arc sets")
    recombination: bool = _switch("local search for vertex covers")
    message_passing: bool = _switch("belief propagation")
    wavefront: bool = _switch("growing a forest along one front")
    patches: bool = _switch("solving patches of a mesh again")
    packing: bool = _switch("the bound from a packing of cycles")
    density: bool = _switch("the bound from counting edges")
    spectral: bool = _switch("the bound from the lowest eigenvalue")
    lp_bound: bool = _switch("the bound from a roughly solved LP")
    bitset: bool = _switch("branching on bit masks")
    branch_and_cut: bool = _switch("branch and cut")
    rough_branch_and_cut: bool = _switch("branch and cut on roughly solved LPs")
    branch_and_reduce: bool = _switch("branching with reductions at each node")
    tree_dp: bool = _switch("dynamic programming on a tree decomposition")
    sweep: bool = _switch("dynamic programming along a sweep")
    blocks: bool = _switch("splitting at cut vertices")
    cover: bool = _switch("solving as a vertex cover")

    # Reductions and cut families, by their names in C's `Technique`.
    undirected_domination: bool = _switch("taking a vertex that dominates a neighbour")
    undirected_two_cliques: bool = _switch("bypassing a vertex between two cliques")
    undirected_needless_edges: bool = _switch("dropping an edge that double edges make needless")
    undirected_funnels: bool = _switch("folding a funnel of double edges")
    undirected_twins: bool = _switch("joining two vertices with many common neighbours")
    undirected_leaf_blocks: bool = _switch("solving small leaf blocks at once")
    undirected_clique_rows: bool = _switch("clique rows")
    undirected_density_rows: bool = _switch("density rows")
    directed_bypass: bool = _switch("bypassing a vertex that its neighbours can replace")
    directed_dominated_arcs: bool = _switch("dropping dominated arcs")
    directed_domination: bool = _switch("taking a vertex that dominates a neighbour")
    directed_unconfined: bool = _switch("taking an unconfined vertex")
    directed_chords: bool = _switch("dropping arcs on no chordless cycle")
    directed_clique_rows: bool = _switch("rows for two-way cliques")
    arcs_parallel: bool = _switch("merging parallel arcs")
    arcs_opposite: bool = _switch("cancelling opposite arcs")
    arcs_lone: bool = _switch("contracting a node's only way in or out")
    arcs_cut_nodes: bool = _switch("splitting at cut nodes")
    cover_domination: bool = _switch("taking a vertex that dominates a neighbour")
    cover_twins: bool = _switch("merging twins")
    cover_unconfined: bool = _switch("taking an unconfined vertex")
    cover_folding: bool = _switch("folding and the struction")
    cover_transfer: bool = _switch("moving weight off a simplicial vertex")
    cover_crowns: bool = _switch("following the whole values of the edge LP")
    cover_blow_up: bool = _switch("structions that first enlarge the graph")
    cover_odd_cycle_rows: bool = _switch("odd cycle rows")
    small_pieces: bool = _switch("solving a digraph's small pieces at once")
    zero_half_rows: bool = _switch("zero-half cuts")
    short_rows_first: bool = _switch("keeping a large LP to short rows while those abound")

    # How the engines of one piece share the work.
    dense_fill: float = _entry(0.04, "a dense piece has arcs in this share of its matrix")
    first_slice: int = _entry(20_000, "the work in a slice, for each share, at the start")
    slice_effort: int = _entry(20, "the effort that is added to that")
    slice_growth: int = _entry(40, "and the work so far, divided by this")
    longest_slice: int = _entry(30_000_000, "the work after which another engine gets a turn")
    least_slice_effort: int = _entry(3, "the effort for each share that a slice may always have")
    filler_slices: int = _entry(4, "an engine that only fills in gets this much less")
    idle_slices: int = _entry(10, "an idle slice is charged as its work divided by this")
    safe_rate: float = _entry(1e8, "the work a second that even a huge graph allows")
    late_effort: int = _entry(20_000, "after this, engines that pay early get less")
    late_fading: int = _entry(3, "their shares are then divided by this")
    very_late_effort: int = _entry(200_000, "after this, they are divided by it a second time")
    foresight: int = _entry(8, "a proof forecast at this times the work so far gets half of it")
    most_favour: int = _entry(6, "and at most this times the share of all other engines")
    hopeless_gap: int = _entry(16, "the gap, in mean weights, that branching has never closed")
    hopeless_vertices: int = _entry(128, "no piece up to this size counts as hopeless")
    hopeless_boost: int = _entry(4, "the factor on local search if a proof is hopeless")
    far_gap: int = _entry(10, "a proof is far off at this times the hopeless gap")
    far_boost: int = _entry(4, "the further factor, then, on a search that keeps gaining")
    hurried_seconds: float = _entry(8e-6, "with less for each vertex and arc, it applies at once")
    far_early_share: float = _entry(0.7, "the factor until then, while the bounds still rise")
    settled_effort: int = _entry(200, "after this, the holder of a large piece's best set leads")
    leader_share: float = _entry(0.6, "the leader's share, relative to all other engines")
    light_leader_share: float = _entry(4, "the same, if only a light set is wanted")
    light_boost: int = _entry(4, "the factor on local search if only a light set is wanted")
    large_light_boost: int = _entry(2, "the same on a large piece, where it has much already")
    rival_lead: int = _entry(2, "an engine due within this times our turn will take work from us")
    guessed_work: float = _entry(1e7, "before an engine is timed, this work is assumed to take")
    guessed_seconds: float = _entry(0.02, "these seconds")
    usable_time: float = _entry(0.95, "the share of the time left that a cooling may plan for")

    def off_in_c(self) -> int:
        """A bit for each of C's techniques that is switched off."""
        return sum(1 << bit for bit, name in _TECHNIQUES if not getattr(self, name))


_TECHNIQUES = [
    (bit, name.removeprefix("USE_").lower())
    for bit, name in ffi.typeof("Technique").elements.items()
    if name != "ALWAYS"
]
TUNABLES = Tunables()
off_in_c = TUNABLES.off_in_c()
"""What each new ``Control`` tells C."""

SWITCHES = {
    entry.name: entry.metadata["phrase"] for entry in fields(Tunables) if entry.default is True
}


@contextmanager
def changed(**values: Any) -> Iterator[None]:
    """Other values for a block, in this process only. It is meant for benchmarks and tests."""
    global off_in_c
    before = {name: getattr(TUNABLES, name) for name in values}
    try:
        vars(TUNABLES).update(values)
        off_in_c = TUNABLES.off_in_c()
        yield
    finally:
        vars(TUNABLES).update(before)
        off_in_c = TUNABLES.off_in_c()
