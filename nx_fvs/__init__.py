"""Minimum-weight feedback vertex sets for networkx.

The names here are the public interface. Submodules may change, except for
``nx_fvs.solvers.available``.
"""

from nx_fvs import _old_paths
from nx_fvs.api import (
    Constraint,
    acyclic_order,
    all_min_weight_fas,
    all_min_weight_fvs,
    approximate_fvs,
    best_order,
    build_model,
    check_proof,
    classify_edges,
    classify_nodes,
    explain,
    is_fas,
    is_fvs,
    min_weight_fas,
    min_weight_fvs,
    solve,
    solve_fas,
)
from nx_fvs.drawing import draw
from nx_fvs.errors import ModelTooLargeError, NotOptimalError, SolverUnavailableError
from nx_fvs.ilp.formulations.model import Model
from nx_fvs.io import read_graph
from nx_fvs.result import EdgeResult, OrderResult, Result

_old_paths.register()

__all__ = [
    "Constraint",
    "EdgeResult",
    "Model",
    "ModelTooLargeError",
    "NotOptimalError",
    "OrderResult",
    "Result",
    "SolverUnavailableError",
    "acyclic_order",
    "all_min_weight_fas",
    "all_min_weight_fvs",
    "approximate_fvs",
    "best_order",
    "build_model",
    "check_proof",
    "classify_edges",
    "classify_nodes",
    "draw",
    "explain",
    "is_fas",
    "is_fvs",
    "min_weight_fas",
    "min_weight_fvs",
    "read_graph",
    "solve",
    "solve_fas",
]
