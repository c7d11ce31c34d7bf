"""What both solvers share: a clean copy of the program, and distrust of their answers."""

from __future__ import annotations

import math
from abc import abstractmethod
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from nx_fvs.ilp.solvers.interface import Basis, Outcome, Program, Session, Status, Vector
from nx_fvs.native.control import Control, OutOfTime

FEASIBILITY = 1e-5
HUGE = 1e20  # lp_solve calls 1e30 optimal where a column is unbounded


def _vector(values: ArrayLike, size: int) -> Vector:
    return np.array(np.broadcast_to(np.asarray(values, dtype=np.float64), size))


def _matrix(A: sparse.sparray) -> sparse.csr_array:
    copy = sparse.csr_array(A, dtype=np.float64, copy=True)
    copy.sum_duplicates()
    copy.eliminate_zeros()
    return copy


def _within(values: Vector, lower: Vector, upper: Vector, slack: Vector) -> bool:
    return bool(np.all((lower - slack <= values) & (values <= upper + slack)))


class CheckedSession(Session):
    """Keeps the current program, settles its trivial cases and checks each point against it."""

    start: Basis | None = None
    """The basis of an earlier outcome. Rows may have been added since."""

    def __init__(self, program: Program) -> None:
        self.A = _matrix(program.A)
        rows, columns = self.A.shape
        self.c = _vector(program.c, columns)
        self.integer = _vector(program.integrality, columns) != 0
        self.is_lp = not self.integer.any()
        self.row_lower = _vector(program.row_lower, rows)
        self.row_upper = _vector(program.row_upper, rows)
        self.set_bounds(program.lower, program.upper)

    def add_rows(self, A: sparse.sparray, lower: ArrayLike, upper: ArrayLike) -> None:
        rows = A.shape[0]
        lower, upper = _vector(lower, rows), _vector(upper, rows)
        self.A = sparse.vstack([self.A, _matrix(A)], format="csr")
        self.row_lower = np.concatenate([self.row_lower, lower])
        self.row_upper = np.concatenate([self.row_upper, upper])

    def set_bounds(self, lower: ArrayLike, upper: ArrayLike) -> None:
        lower, upper = _vector(lower, self.c.size), _vector(upper, self.c.size)
        self.lower = np.where(self.integer, np.ceil(lower), lower)
        self.upper = np.where(self.integer, np.floor(upper), upper)

    def solve(self, control: Control, *, cutoff: float | None = None) -> Outcome:
        limit = math.inf if cutoff is None else float(cutoff)
        if math.isfinite(limit):
            limit += 1e-9 + 1e-12 * abs(limit)
        if self.bounds_cross():
            return Outcome(Status.INFEASIBLE)
        try:
            control.check()
            outcome = self._solve(control, limit) if self.c.size else self._solve_empty()
        except OutOfTime:
            return Outcome(Status.STOPPED)
        if outcome.objective is not None and outcome.objective > limit:
            proven = outcome.status is Status.OPTIMAL
            return Outcome(Status.INFEASIBLE if proven else outcome.status, failure=outcome.failure)
        return outcome

    def bounds_cross(self) -> bool:
        """Also where a bound is infinite on the wrong side, which lp_solve takes for absent."""
        pairs = (self.lower, self.upper), (self.row_lower, self.row_upper)
        return any(np.any((a > b) | (a == math.inf) | (b == -math.inf)) for a, b in pairs)

    @abstractmethod
    def _solve(self, control: Control, cutoff: float) -> Outcome:
        """Solve, and pass the answer through :meth:`_checked`. The cutoff is only a hint."""

    def _solve_empty(self) -> Outcome:
        if np.any(self.row_lower > 0) or np.any(self.row_upper < 0):
            return Outcome(Status.INFEASIBLE)
        return Outcome(Status.OPTIMAL, np.zeros(0), 0.0, np.zeros(self.row_lower.size))

    def _checked(self, outcome: Outcome) -> Outcome:
        """Round the integer columns and price the point, or drop it if it is not feasible."""
        if outcome.x is not None:
            x = np.where(self.integer, np.rint(outcome.x), outcome.x)
            if _within(outcome.x, x, x, np.full(x.size, FEASIBILITY)) and self._feasible(x):
                return replace(outcome, x=x, objective=float(self.c @ x))
        if outcome.status is Status.OPTIMAL:
            return Outcome(Status.FAILED, failure="its optimum breaks the model")
        return Outcome(outcome.status, failure=outcome.failure)

    def _feasible(self, x: Vector) -> bool:
        slack = FEASIBILITY * (1 + np.abs(x))
        return (
            bool(np.all(np.abs(x) < HUGE))
            and _within(x, self.lower, self.upper, slack)
            and _within(self.A @ x, self.row_lower, self.row_upper, abs(self.A) @ slack)
        )
