"""Linear and integer programs, solved by lp_solve or HiGHS. Nothing here knows a graph."""

from __future__ import annotations

import functools
import importlib
import math
from typing import TYPE_CHECKING

from nx_fvs.errors import SolverUnavailableError, warn_caller
from nx_fvs.ilp.solvers.advice import lp_solve_advice
from nx_fvs.ilp.solvers.guarded import GuardedSession
from nx_fvs.ilp.solvers.interface import Outcome, Program, Session, Status
from nx_fvs.native.engine import Relaxer

if TYPE_CHECKING:
    from nx_fvs.native.control import Control

__all__ = ["SOLVERS", "Outcome", "Program", "Session", "Status", "available", "choose", "load"]

SOLVERS = ("lp_solve", "highs")


def _how_to_get_it() -> str:
    return f'{lp_solve_advice()}\nOr pass solver="highs".'


@functools.cache
def _why_no_lp_solve() -> str | None:
    try:
        importlib.import_module("nx_fvs.native._lp_solve")
    except ModuleNotFoundError:
        return "nx_fvs was built without lp_solve"
    except ImportError as error:
        return f"lp_solve could not be loaded ({error})"
    return None


@functools.cache
def _warn_once(reason: str) -> None:
    warn_caller(f"{reason}, so HiGHS is used. {_how_to_get_it()}")


def available() -> tuple[str, ...]:
    """The solvers that this installation can run."""
    return ("highs",) if _why_no_lp_solve() else SOLVERS


def choose(name: str | None) -> str:
    """The solver to run when ``name`` is asked for. ``None`` prefers lp_solve."""
    if name is not None and name not in SOLVERS:
        raise ValueError(f"unknown solver {name!r}: choose 'lp_solve', 'highs' or None")
    if name == "highs":
        return name
    reason = _why_no_lp_solve()
    if reason is None:
        return "lp_solve"
    if name is not None:
        raise SolverUnavailableError(f"{reason}. {_how_to_get_it()}")
    _warn_once(reason)
    return "highs"


def load(name: str, program: Program, control: Control, memory: float = math.inf) -> Session:
    """A session on ``program``, within ``memory`` bytes. No array that it is given may change
    while it is open."""
    name = choose(name)
    control.check()
    return GuardedSession(name, program, memory)


def lp_solve_relaxer() -> Relaxer:
    """What lets branch and cut run its LPs on lp_solve."""
    from nx_fvs.ilp.solvers.lp_solve import alone
    from nx_fvs.native._lp_solve import lib

    return Relaxer(lib.bridge_relaxer(), alone)
