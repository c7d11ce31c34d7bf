"""The public functions: check, convert, run, verify and label."""

from nx_fvs.api.all_optima import (
    all_min_weight_fas,
    all_min_weight_fvs,
    classify_edges,
    classify_nodes,
)
from nx_fvs.api.constraints import Constraint
from nx_fvs.api.edge_sets import is_fas, min_weight_fas, solve_fas
from nx_fvs.api.explanations import acyclic_order, explain
from nx_fvs.api.models import build_model
from nx_fvs.api.orders import best_order
from nx_fvs.api.proofs import check_proof
from nx_fvs.api.vertex_sets import (
    approximate_fvs,
    is_fvs,
    min_weight_fvs,
    solve,
)

__all__ = [
    "Constraint",
    "acyclic_order",
    "all_min_weight_fas",
    "all_min_weight_fvs",
    "approximate_fvs",
    "best_order",
    "build_model",
    "check_proof",
    "classify_edges",
    "classify_nodes",
    "explain",
    "is_fas",
    "is_fvs",
    "min_weight_fas",
    "min_weight_fvs",
    "solve",
    "solve_fas",
]
