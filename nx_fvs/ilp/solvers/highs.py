"""HiGHS, through scipy. It keeps nothing between calls, so every solve starts cold.

Nothing but its own time limit stops it.
"""

from __future__ import annotations

import math
from functools import partial

import numpy as np
from scipy import optimize, sparse

from nx_fvs.ilp.solvers.checked import CheckedSession
from nx_fvs.ilp.solvers.interface import Outcome, Status
from nx_fvs.ilp.solvers.mute import muted_printf
from nx_fvs.native.control import Control

STATUS = {0: Status.OPTIMAL, 1: Status.STOPPED, 2: Status.INFEASIBLE}


class HighsSession(CheckedSession):
    def _solve(self, control: Control, cutoff: float) -> Outcome:
        run = self._linear if self.is_lp else partial(self._integer, cutoff)
        # Presolve cannot always tell infeasible from unbounded, and at times ends in an error.
        for presolve in (True, False):
            options = {"presolve": presolve, "time_limit": 0.95 * control.seconds_left()}
            with muted_printf():
                outcome = self._checked(run(options))
            if outcome.status is not Status.FAILED:
                break
        return outcome

    def _integer(self, cutoff: float, options: dict[str, float]) -> Outcome:
        rows = [optimize.LinearConstraint(self.A, self.row_lower, self.row_upper)]
        if cutoff < math.inf:
            # Scaled, since HiGHS refuses large entries and its tolerances are absolute.
            scale = np.abs(self.c).max() or 1.0
            rows.append(optimize.LinearConstraint(self.c / scale, ub=cutoff / scale + 1e-5))
        result = optimize.milp(
            self.c,
            integrality=self.integer,
            bounds=optimize.Bounds(self.lower, self.upper),
            constraints=rows,
            options={**options, "mip_rel_gap": 0},
        )
        return Outcome(_status(result), result.x, failure=result.message)

    def _linear(self, options: dict[str, float]) -> Outcome:
        equal = self.row_lower == self.row_upper
        below = np.flatnonzero(np.isfinite(self.row_upper) & ~equal)
        above = np.flatnonzero(np.isfinite(self.row_lower) & ~equal)
        result = optimize.linprog(
            self.c,
            A_ub=sparse.vstack([self.A[below], -self.A[above]]),
            b_ub=np.concatenate([self.row_upper[below], -self.row_lower[above]]),
            A_eq=self.A[np.flatnonzero(equal)],
            b_eq=self.row_lower[equal],
            bounds=np.column_stack([self.lower, self.upper]),
            options=options,
        )
        if _status(result) is not Status.OPTIMAL:
            return Outcome(_status(result), failure=result.message)
        duals = np.zeros(equal.size)
        duals[equal] = result.eqlin.marginals
        duals[below] += result.ineqlin.marginals[: below.size]
        duals[above] -= result.ineqlin.marginals[below.size :]
        return Outcome(Status.OPTIMAL, result.x, duals=duals)


def _status(result: optimize.OptimizeResult) -> Status:
    if "Memory limit" in result.message:
        raise MemoryError("HiGHS ran out of memory")
    if "Model error" in result.message:  # scipy files a rejected model under infeasible
        return Status.FAILED
    return STATUS.get(result.status, Status.FAILED)
