"""The public functions: check, convert, run, verify and label."""

from nx_fvs.api.edge_sets import is_fas, min_weight_fas, solve_fas
from nx_fvs.api.vertex_sets import (
    all_min_weight_fvs,
    approximate_fvs,
    build_model,
    is_fvs,
    min_weight_fvs,
    solve,
)

__all__ = [
    "all_min_weight_fvs",
    "approximate_fvs",
    "build_model",
    "is_fas",
    "is_fvs",
    "min_weight_fas",
    "min_weight_fvs",
    "solve",
    "solve_fas",
]
