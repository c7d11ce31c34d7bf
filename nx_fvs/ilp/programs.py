"""A piece's model as a solver's program, and the integer bound that its duals give."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import TypeGuard

import numpy as np
from scipy.sparse import csr_array, vstack

from nx_fvs.graph.arrays import KEPT, Weights
from nx_fvs.ilp.formulations import Formulation, Model
from nx_fvs.ilp.formulations.formulation import Rows, choice_of_vertices
from nx_fvs.ilp.formulations.model import Floats
from nx_fvs.ilp.solvers import Program
from nx_fvs.native.control import Control
from nx_fvs.search.piece import Piece
from nx_fvs.search.problem import Problem

COST_BITS = 20  # Solvers' tolerances are made for costs up to this length.


@dataclass(frozen=True)
class SolverCosts:
    """A solver gets ``weights / unit``. No optimum of the piece is lost in ``problem``."""

    problem: Problem
    weights: Weights
    """Finite, and no more than the true weight of any vertex that may be taken."""
    unit: float

    @classmethod
    def of(cls, problem: Problem, weights: Weights) -> SolverCosts:
        """The unit brings costs into the range that solvers' tolerances are made for."""
        common = int(np.gcd.reduce(weights)) or 1
        excess = (int(weights.max(initial=0)) // common).bit_length() - COST_BITS
        return cls(problem, weights, float(common << max(excess, 0)))

    @property
    def step(self) -> int:
        """Every weight is a multiple of this, so an improvement is at least as large."""
        return int(np.gcd.reduce(self.weights)) or 1


def published(
    piece: Piece, formulation: Formulation, control: Control
) -> tuple[Program, SolverCosts]:
    problem = piece.problem
    weights = np.where(problem.weights == KEPT, 0, problem.weights)
    if weights.max(initial=0) >= 2**COST_BITS:
        # No optimum holds a vertex above the cap, and scaling by it would lose the light ones.
        weights = np.minimum(weights, min(2 * piece.upper + 1, KEPT))
    costs = SolverCosts.of(problem, weights)
    model = formulation.published(problem, control, costs=weights / costs.unit)
    return of_model(model), costs


def affordable(piece: Piece) -> SolverCosts:
    """The piece's costs, with every vertex that outweighs the best set ruled out as ``KEPT``."""
    weights = piece.problem.weights
    heavy = weights > piece.upper
    problem = piece.problem.with_weights(np.where(heavy, KEPT, weights))
    return SolverCosts.of(problem, np.where(heavy, 0, weights))


def strengthened(costs: SolverCosts, formulation: Formulation, control: Control) -> Program:
    model = formulation.strengthened(costs.problem, control, costs=costs.weights / costs.unit)
    return _with_hints(of_model(model), costs)


def without_rows(costs: SolverCosts, control: Control) -> Program:
    """The columns ``x`` alone."""
    model = choice_of_vertices(costs.problem, costs.weights / costs.unit).model(control)
    return _with_hints(of_model(model), costs)


def _with_hints(program: Program, costs: SolverCosts) -> Program:
    priority = program.c.copy()  # Taking a heavy vertex raises the bound most.
    priority[: costs.problem.n] *= costs.problem.importance()
    return replace(program, priority=priority, step=costs.step / costs.unit)


def of_model(model: Model) -> Program:
    bounds = model.row_lower, model.row_upper, model.lower, model.upper
    return Program(model.c, model.A, *bounds, model.integrality)


def relaxed(program: Program) -> Program:
    return replace(program, integrality=np.zeros(len(program.c)))


def widened(rows: Rows, program: Program) -> tuple[csr_array, Floats, Floats]:
    """The rows across all columns, with both their bounds."""
    A, rhs = rows
    shape = len(rhs), len(program.c)
    wide = csr_array((A.data, A.indices, A.indptr), shape=shape, dtype=float)
    return wide, rhs.astype(float), np.full(len(rhs), np.inf)


def with_rows(program: Program, rows: Rows) -> Program:
    A, lower, upper = widened(rows, program)
    return replace(
        program,
        A=vstack([program.A, A], format="csr"),
        row_lower=np.concatenate([program.row_lower, lower]),
        row_upper=np.concatenate([program.row_upper, upper]),
    )


def usable(values: Floats | None) -> TypeGuard[Floats]:
    return values is not None and bool(np.isfinite(values).all())


def dual_bound(program: Program, weights: Weights, duals: Floats) -> int:
    """A bound on ``weights @ x`` over a program of integer data, with columns in ``0..upper``.

    For any ``y``, with ``b`` the side of each row that its sign picks,
    ``w @ x >= b @ y + upper @ min(0, w - y @ A)``. That is evaluated in fixed point, with weights
    rounded down, so wrong duals can make it weak but never invalid.
    """
    sides = np.where(duals > 0, program.row_lower, program.row_upper)
    used = np.flatnonzero(np.isfinite(sides) & (duals != 0))
    y, sides = np.clip(duals[used], -KEPT, KEPT), sides[used]
    free = np.flatnonzero(program.upper)
    A, upper = csr_array(program.A)[used][:, free], program.upper[free]
    weights = np.pad(weights, (0, len(program.c) - len(weights)))[free]
    magnitude = float((weights + np.abs(y) @ abs(A)) @ upper + np.abs(sides) @ np.abs(y))
    # No partial sum can pass 2**61, nor can a dual.
    shift = 61 - math.frexp(magnitude + np.abs(y).max(initial=1))[1]
    fixed = np.ldexp(y, shift).astype(np.int64)
    scaled = weights << shift if shift >= 0 else weights >> min(-shift, 63)
    reduced = scaled - A.astype(np.int64).T @ fixed
    total = int(sides.astype(np.int64) @ fixed)
    total += int(np.minimum(reduced, 0) @ upper.astype(np.int64))
    return -(-total >> shift) if shift >= 0 else total << -shift
