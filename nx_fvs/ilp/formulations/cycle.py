"""The cycle model: one vertex is taken from each set that is the vertices of some cycle."""

from __future__ import annotations

from typing import TYPE_CHECKING

from nx_fvs.graph.arrays import ArrayGraph
from nx_fvs.ilp.formulations.builder import Builder
from nx_fvs.ilp.formulations.cycle_sets import cycle_sets
from nx_fvs.ilp.formulations.directed_sets import directed_cycle_sets

if TYPE_CHECKING:
    from nx_fvs.native.control import Control


def published(model: Builder, graph: ArrayGraph, control: Control) -> None:
    sets = directed_cycle_sets if graph.directed else cycle_sets
    model.rows({model.x: sets(graph, control)}, at_least=1)
