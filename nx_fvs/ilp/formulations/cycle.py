"""The cycle model: one vertex is taken from each set that is the vertices of some cycle."""

from __future__ import annotations

from typing import TYPE_CHECKING

from nx_fvs.formulations.builder import Builder
from nx_fvs.formulations.cycle_sets import cycle_sets
from nx_fvs.formulations.directed_sets import directed_cycle_sets
from nx_fvs.problem import Problem

if TYPE_CHECKING:
    from nx_fvs.native.control import Control


def published(model: Builder, problem: Problem, control: Control) -> None:
    sets = directed_cycle_sets if problem.directed else cycle_sets
    model.rows({model.x: sets(problem, control)}, at_least=1)
