"""Checks of the arguments that do not depend on the graph."""

from __future__ import annotations

import math
import numbers
from collections.abc import Sequence
from concurrent.futures import Executor
from decimal import Decimal
from typing import Any

import numpy as np

from nx_fvs.ilp.formulations import FORMULATIONS
from nx_fvs.native.engine import Settings
from nx_fvs.native.system import usable_cores

METHODS = ("auto", *FORMULATIONS, "approximate")
MAX_WORKERS = 1024


def choice(name: str, value: Any, choices: Sequence[str | None]) -> None:
    if not (value is None or isinstance(value, str)) or value not in choices:
        listed = ", ".join(map(repr, choices[:-1]))
        raise ValueError(f"unknown {name} {value!r}: choose {listed} or {choices[-1]!r}")


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def seconds(time_limit: Any) -> float:
    if time_limit is None:
        return math.inf
    rule = "time_limit must be a number of seconds, 0 or more, or None or math.inf for no limit"
    return _not_negative(time_limit, rule)


def gap(max_gap: Any) -> float:
    return _not_negative(max_gap, "max_gap must be a share of 0 or more, such as 0.01 for 1%")


def _not_negative(value: Any, rule: str) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise TypeError(f"{rule}, not {value!r}")
    if not float(value) >= 0:
        raise ValueError(f"{rule}, not {value!r}")
    return float(value)


def progress(value: Any) -> None:
    if not (isinstance(value, bool | np.bool_) or callable(value)):
        raise TypeError(
            f"progress must be True, False or a function that takes a Result, not {value!r}"
        )


def workers(value: Any) -> int:
    if value is None:
        return 1
    rule = f"workers must be from 1 to {MAX_WORKERS}, or -1 for all cores, not {value!r}"
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(rule)
    if value == -1:
        return usable_cores()
    if not 1 <= int(value) <= MAX_WORKERS:
        raise ValueError(rule)
    return int(value)


def executor(value: Any) -> None:
    if value is not None and not isinstance(value, Executor):
        hint = "; pass client.get_executor()" if hasattr(value, "get_executor") else ""
        raise TypeError(
            f"executor must be a concurrent.futures.Executor, not {type(value).__name__}{hint}"
        )


def memory(value: Any) -> int:
    if value is None:
        return Settings.memory
    budget = _not_negative(value, "nx.config.backends.fvs.memory must be a number of bytes")
    return int(min(budget, 2**60))


def seed(value: Any) -> int:
    if not isinstance(value, numbers.Integral):
        raise TypeError(f"seed must be an integer, not {value!r}")
    return int(value)
