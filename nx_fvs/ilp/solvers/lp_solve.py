"""lp_solve, through the C bridge.

A linear program stays loaded and restarts from its last basis. An integer program is loaded anew
for each solve, because lp_solve carries state from one search into the next.
"""

from __future__ import annotations

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nx_fvs.errors import ModelTooLargeError
from nx_fvs.ilp.solvers.checked import CheckedSession
from nx_fvs.ilp.solvers.interface import Outcome, Program, Status
from nx_fvs.native._lp_solve import ffi, lib
from nx_fvs.native.control import Control, OutOfTime
from nx_fvs.native.system import after_fork

STATUS = {
    lib.BRIDGE_OK: Status.OPTIMAL,
    lib.BRIDGE_INFEASIBLE: Status.INFEASIBLE,
    lib.BRIDGE_STOPPED: Status.STOPPED,
    lib.BRIDGE_FAILED: Status.FAILED,
}
MAX_SIZE = 2**30  # lp_solve counts in C ints and over-allocates
_NOISE = 0.008
"""Of a step, over all costs together. The bridge leaves 1% of a step for such errors."""

# The first model fills a global table of BLAS routines. Importing lets only one thread do that.
lib.bridge_free(lib.bridge_new(0))

# Factorising uses static variables (in LUSOL's LU1MXR), and only solving factorises.
_turn = threading.RLock()


def _new_lock() -> None:
    global _turn
    _turn = threading.RLock()


after_fork(_new_lock)


@contextmanager
def alone(control: Control) -> Iterator[None]:
    lock = _turn
    try:  # Ctrl-C can strike just after the lock is won.
        while not lock.acquire(timeout=0.05):
            control.check()
        yield
    finally:
        with suppress(RuntimeError):  # It was not.
            lock.release()


def _doubles(array: NDArray[np.float64]) -> Any:
    return ffi.from_buffer("double[]", array)


def _buffers(A: sparse.sparray) -> tuple[Any, Any, Any]:
    start, index = (np.ascontiguousarray(a, dtype=np.intc) for a in (A.indptr, A.indices))
    return ffi.from_buffer("int[]", start), ffi.from_buffer("int[]", index), _doubles(A.data)


def _status(code: int, control: Control) -> Status:
    control.reraise()
    if code == lib.BRIDGE_NO_MEMORY:
        raise MemoryError("lp_solve ran out of memory")
    return STATUS[code]


def _lowered(costs: NDArray[np.float64], step: float) -> NDArray[np.float64]:
    """Equal costs stall lp_solve's simplex method, so each loses a different tiny amount."""
    if not step:
        return costs
    noise = np.random.default_rng(0).random(len(costs)) * (costs > 0)
    return costs - _NOISE * step * noise / max(1.0, float(noise.sum()))


class LpSolveSession(CheckedSession):
    def __init__(self, program: Program) -> None:
        super().__init__(program)
        self._priority = ffi.NULL
        if program.priority is not None:
            self._priority = _doubles(
                np.array(np.broadcast_to(program.priority, self.c.size), float)
            )
        self._lowered_costs = _lowered(self.c, program.step)
        self._model: Any = None
        self._rows_loaded = 0

    def close(self) -> None:
        model, self._model = self._model, None
        if model is not None:
            ffi.release(model)

    def _solve(self, control: Control, cutoff: float) -> Outcome:
        if not self.is_lp and self._rows_loaded < self.A.shape[0]:
            self.close()
        warm = self.is_lp and self._model is not None
        outcome = self._run(control, cutoff)
        if warm and outcome.status in (Status.INFEASIBLE, Status.FAILED):
            # An old basis can mislead the simplex method into either verdict.
            outcome = self._run(control, cutoff)
        return outcome

    def _run(self, control: Control, cutoff: float) -> Outcome:
        self._update(control)
        x, found = np.empty(self.c.size), ffi.new("int *")
        duals = np.empty(self.A.shape[0]) if self.is_lp else None
        step = self._objective_step()
        if math.isfinite(cutoff):
            # lp_solve compares bounds with the cutoff almost exactly, so leave room for rounding.
            cutoff = step * (cutoff // step + 0.01) if step else cutoff + 1e-7
            cutoff += 1e-9 * abs(cutoff)
        outcome = Outcome(Status.FAILED)
        try:
            code = lib.bridge_set_bounds(self._model, _doubles(self.lower), _doubles(self.upper))
            if code == lib.BRIDGE_OK:
                into = ffi.NULL if duals is None else _doubles(duals)
                with alone(control):
                    code = lib.bridge_solve(
                        self._model,
                        cutoff,
                        step,
                        self._priority,
                        _doubles(x),
                        found,
                        into,
                        control.address,
                    )
            status = _status(code, control)
            duals = duals if status is Status.OPTIMAL else None
            outcome = Outcome(status, x if found[0] else None, duals=duals)
            if status is Status.FAILED:
                text = ffi.string(lib.bridge_status_text(self._model)).decode()
                outcome = replace(outcome, failure=text)
            outcome = self._checked(outcome)
        finally:
            if not (self.is_lp and outcome.status is Status.OPTIMAL):
                self.close()
        return outcome

    def _objective_step(self) -> float:
        """A number that divides the objective of every integer point, or 0 if none is known."""
        costs = self.c[self.integer]
        if np.any(self.c[~self.integer]) or np.any((costs % 1 != 0) | (np.abs(costs) > 2**53)):
            return 0.0
        return float(np.gcd.reduce(costs.astype(np.int64)))

    def _update(self, control: Control) -> None:
        """Bring the model's rows up to date. A model left half done is dropped."""
        if self.A.nnz + sum(self.A.shape) > MAX_SIZE:
            raise ModelTooLargeError(
                f"lp_solve holds at most {MAX_SIZE:,} entries; use a smaller formulation"
            )
        try:
            code = self._load(control) if self._model is None else self._append(control)
            if _status(code, control) is Status.STOPPED:
                raise OutOfTime
        except BaseException:
            self.close()
            raise
        self._rows_loaded = self.A.shape[0]

    def _load(self, control: Control) -> int:
        model = lib.bridge_new(0)
        if model == ffi.NULL:
            return lib.BRIDGE_NO_MEMORY
        self._model = ffi.gc(model, lib.bridge_free)
        return lib.bridge_load(
            self._model,
            *self.A.shape,
            *_buffers(self.A.tocsc()),
            _doubles(self.row_lower),
            _doubles(self.row_upper),
            _doubles(self._lowered_costs),
            ffi.from_buffer("uint8_t[]", self.integer),
            control.address,
        )

    def _append(self, control: Control) -> int:
        first = self._rows_loaded
        if first == self.A.shape[0]:
            return lib.BRIDGE_OK
        return lib.bridge_add_rows(
            self._model,
            self.A.shape[0] - first,
            *_buffers(self.A[first:]),
            _doubles(self.row_lower[first:]),
            _doubles(self.row_upper[first:]),
            control.address,
        )
