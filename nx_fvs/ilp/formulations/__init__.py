"""Feedback vertex set as an integer program: the cycle, subset and flow formulations."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from nx_fvs.graph.arrays import KEPT, ArrayGraph
from nx_fvs.ilp.formulations import cycle, flow, subset
from nx_fvs.ilp.formulations.builder import Builder
from nx_fvs.ilp.formulations.model import Floats, Model

if TYPE_CHECKING:
    from nx_fvs.native.control import Control

__all__ = ["FORMULATIONS", "Model", "published", "strengthened"]

FORMULATIONS = ("flow", "cycle", "subset")

_PUBLISHED = {"flow": flow.published, "cycle": cycle.published, "subset": subset.published}


def published(
    graph: ArrayGraph,
    method: str,
    control: Control,
    *,
    costs: Floats | None = None,
    nodes: Sequence[Hashable] | None = None,
) -> Model:
    """The paper's model. ``costs`` overrides the weights, and ``nodes`` labels the vertices."""
    builder = _choice_of_vertices(graph, costs)
    _PUBLISHED[method](builder, graph, control)
    return builder.model(control, nodes)


def strengthened(
    graph: ArrayGraph, method: str, control: Control, *, costs: Floats | None = None
) -> Model:
    """The linearised model, without the rows that the cycle and subset models get on demand."""
    builder = _choice_of_vertices(graph, costs)
    if method == "flow":
        flow.strengthened(builder, graph)
    elif method == "subset":
        subset.strengthened(builder, graph)
    return builder.model(control)


def _choice_of_vertices(graph: ArrayGraph, costs: Floats | None) -> Builder:
    free = graph.weights != KEPT
    return Builder(np.where(free, graph.weights if costs is None else costs, 0.0), free)
