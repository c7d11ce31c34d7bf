"""How large the two exponential models may grow."""

from __future__ import annotations

from nx_fvs.errors import ModelTooLargeError

MAX_SUBSET_NODES = 18
"""The largest graph in the paper's table."""

MAX_ROWS = 2**MAX_SUBSET_NODES
MAX_NONZEROS = 20_000_000

MAX_STEPS = 2_000_000
"""The edges that listing the cycles of one block may follow."""


def too_large(method: str, limit: str) -> ModelTooLargeError:
    return ModelTooLargeError(
        f"the published {method} model of this graph is over the limit of {limit}. "
        'Use method="flow", whose size is linear, or solve with presolve=True, '
        "which adds rows on demand."
    )


def check_size(method: str, rows: int, nonzeros: int = 0) -> None:
    if rows > MAX_ROWS:
        raise too_large(method, f"{MAX_ROWS:,} rows")
    if nonzeros > MAX_NONZEROS:
        raise too_large(method, f"{MAX_NONZEROS:,} nonzeros")
