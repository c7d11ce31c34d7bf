"""The public functions: check, convert, run, verify and label."""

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
    "is_fvs",
    "min_weight_fvs",
    "solve",
]
