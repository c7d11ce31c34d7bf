"""A resumable search in C."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_fvs.graph.arrays import ArrayGraph, Mask
from nx_fvs.native._core import ffi, lib
from nx_fvs.native.background import interruptibly
from nx_fvs.native.budget import Account, Budget
from nx_fvs.native.control import UNLIMITED, Control
from nx_fvs.native.trace import BaseTracer
from nx_fvs.native.views import RowArrays, c_graph, c_ints, c_set, checked, copy_rows


@dataclass(frozen=True)
class Relaxer:
    """A library's C routine for linear programs, and the lock to hold while it may run."""

    address: int
    lock: Callable[[Control], AbstractContextManager[None]]


@dataclass(frozen=True)
class Settings:
    seed: int = 0
    memory: int = 2**30
    """The bytes that all searches with these settings, or with copies of them, may hold."""
    tolerance: float = 0.0
    """A bound this close to the best set, relatively, counts as a proof."""
    relaxer: Relaxer | None = None
    """What solves the LPs of branch and cut, or None for our own simplex method."""
    nesting: int = 0
    """How many searches this one lies within."""
    workers: int = 1
    """How many threads and tasks may search at once."""
    budget: Budget = field(default=None, compare=False)  # type: ignore[assignment]
    """Counts how much of ``memory`` those searches hold."""

    def __post_init__(self) -> None:
        if self.budget is None:
            object.__setattr__(self, "budget", Budget(self.memory))


class Ending(Enum):
    PROVED = auto()
    PAUSED = auto()
    GAVE_UP = auto()
    SOLVER_FAILED = auto()


_ENDINGS = {
    lib.FVS_OK: Ending.PROVED,
    lib.FVS_PAUSED: Ending.PAUSED,
    lib.FVS_GAVE_UP: Ending.GAVE_UP,
    lib.FVS_SOLVER_FAILED: Ending.SOLVER_FAILED,
}


@dataclass(frozen=True)
class Subproblem:
    """C's ``Subproblem``, in a form that can be pickled."""

    decision: NDArray[np.int8]
    bound: int
    rows: RowArrays


class NativeSearch:
    """The engine ``fvs_<name>`` of the C core, at work on a reduced graph or a subtree of it.

    Its C state goes with the last reference.
    """

    def __init__(
        self,
        name: str,
        graph: ArrayGraph,
        settings: Settings,
        root: Subproblem | None = None,
        account: Account | None = None,
    ) -> None:
        self._graph, self._root = graph, root  # C borrows their arrays
        self.forecast = 0.0
        """The work that the engine expects its whole proof to take, or 0 if it cannot tell."""
        self.tracer: BaseTracer | None = None
        """What hears its steps, if anything."""
        self._engine = engine = getattr(lib, f"at_fvs_{name}")
        relaxer = ffi.cast("Relaxer", settings.relaxer.address if settings.relaxer else 0)
        fields = (settings.seed % 2**64, settings.memory, settings.tolerance, relaxer)
        self._account = account = account or settings.budget.account()
        state = lib.fvs_create(engine, c_graph(graph), ffi.new("Settings *", fields), account.c)
        if not state:
            account.check()
            checked(lib.FVS_NO_MEMORY)
        self._state = account.owning(state, engine.destroy)

    def run(
        self,
        best: Mask,
        upper: int,
        lower: int,
        work: int,
        control: Control,
        horizon: int = 0,
        rival: Mask | None = None,
    ) -> tuple[Ending, int, int]:
        """Look for a set lighter than ``upper``, which replaces ``best``; give the new bounds.

        A local search may write the set on which it has settled into ``rival``, and pause early.
        """

        def call() -> tuple[Ending, int, int]:
            root = ffi.NULL if self._root is None else _c_subproblem(self._root)
            settled = ffi.NULL if rival is None else c_set(rival)
            bounds = ffi.new("Bounds *", (upper, lower, c_set(best), horizon, root, settled))
            bounds.tracer = self.tracer.c if self.tracer else ffi.NULL
            control.c.slice_end = control.c.work + work
            status = lib.fvs_run(self._engine, self._state, bounds, control.c, self._account.c)
            control.c.slice_end = UNLIMITED
            if self.tracer:
                self.tracer.reraise()
            self._account.check()
            self.forecast = bounds.forecast
            return _ENDINGS[checked(status)], bounds.upper, bounds.lower

        return interruptibly(self._graph, call)

    def give(self, most: int, *, even_last: bool = False) -> list[Subproblem]:
        """Move the oldest open subtrees out of a paused search."""
        given: list[Subproblem] = []
        while len(given) < most and self._engine.give:
            decision = np.empty(self._graph.n, dtype=np.int8)
            out = ffi.new("Subproblem *", (ffi.from_buffer("int8_t[]", decision),))
            try:
                if not self._engine.give(self._state, even_last, out):
                    break
                given.append(Subproblem(decision, out.bound, copy_rows(out.rows)))
            finally:
                lib.fvs_rows_free(ffi.addressof(out, "rows"))
        return given

    def give_all(self) -> list[Subproblem]:
        return self.give(UNLIMITED, even_last=True)


def _c_subproblem(part: Subproblem) -> Any:
    rows = len(part.rows.rhs), *map(c_ints, part.rows)
    return ffi.new("Subproblem *", (ffi.from_buffer("int8_t[]", part.decision), part.bound, rows))
