"""Feedback vertex set as an integer program: the cycle, subset and flow formulations."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from nx_fvs.formulations import cycle, flow, subset
from nx_fvs.formulations.builder import Builder
from nx_fvs.formulations.model import Floats, Model
from nx_fvs.problem import KEPT, Problem

if TYPE_CHECKING:
    from nx_fvs.native.control import Control

__all__ = ["FORMULATIONS", "Model", "published", "strengthened"]

FORMULATIONS = ("flow", "cycle", "subset")

_PUBLISHED = {"flow": flow.published, "cycle": cycle.published, "subset": subset.published}


def published(
    problem: Problem,
    method: str,
    control: Control,
    *,
    costs: Floats | None = None,
    nodes: Sequence[Hashable] | None = None,
) -> Model:
    """The paper's model. ``costs`` overrides the weights, and ``nodes`` labels the vertices."""
    builder = _choice_of_vertices(problem, costs)
    _PUBLISHED[method](builder, problem, control)
    return builder.model(control, nodes)


def strengthened(
    problem: Problem, method: str, control: Control, *, costs: Floats | None = None
) -> Model:
    """The linearised model, without the rows that the cycle and subset models get on demand."""
    builder = _choice_of_vertices(problem, costs)
    if method == "flow":
        flow.strengthened(builder, problem)
    elif method == "subset":
        subset.strengthened(builder, problem)
    return builder.model(control)


def _choice_of_vertices(problem: Problem, costs: Floats | None) -> Builder:
    free = problem.weights != KEPT
    return Builder(np.where(free, problem.weights if costs is None else costs, 0.0), free)
