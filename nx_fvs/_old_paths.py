"""Module paths that released pickles, programs and installations refer to."""

from __future__ import annotations

import importlib
import sys

_MOVED = {
    "backend": "api.backend",
    "formulations": "ilp.formulations",
    "formulations.builder": "ilp.formulations.builder",
    "formulations.model": "ilp.formulations.model",
    "problem": "errors",  # for the two exceptions that it held
    "solvers": "ilp.solvers",
}


def register() -> None:
    for old, new in _MOVED.items():
        module = sys.modules[f"nx_fvs.{old}"] = importlib.import_module(f"nx_fvs.{new}")
        if "." not in old:
            setattr(sys.modules["nx_fvs"], old, module)
