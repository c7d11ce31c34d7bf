"""Writes a whole proof: the reductions, a tree for each part that they leave, and the set."""

from __future__ import annotations

from contextlib import suppress
from typing import IO, NamedTuple

import numpy as np

from nx_fvs.errors import InternalError
from nx_fvs.graph.arrays import Mask
from nx_fvs.native.control import Control, OutOfTime
from nx_fvs.proofs.parts import Demands, prove_parts
from nx_fvs.proofs.reductions import reducer_for
from nx_fvs.proofs.statement import Statement
from nx_fvs.proofs.steps import Steps
from nx_fvs.search.native_engine import BRANCH_AND_CUT
from nx_fvs.search.piece import REDUCTIONS


class Proven(NamedTuple):
    """In the statement's whole weights."""

    bound: int
    weight: int
    by: set[str]


def write_proof(
    file: IO[bytes], statement: Statement, chosen: Mask, demands: Demands, control: Control
) -> Proven:
    """Write all that follows the statement's opening. ``chosen`` is a valid set.

    If time runs out, the proof is whole but its bound is lower.
    """
    steps, taken = Steps(file), statement.positions(chosen)
    weight = sum(statement.weights[v] for v in taken)
    if statement.arcs and not statement.directed:  # The checker finds a heaviest forest itself.
        bound, by = weight, {REDUCTIONS}
    else:
        bound, by = _prove(statement, weight, demands, steps, control)
    if bound > weight:
        raise InternalError(f"the proof gave the false bound {bound}, above a set of {weight}")
    steps.write("end", bound, *(statement.first + v for v in taken))
    return Proven(bound, weight, by)


def _prove(
    statement: Statement, weight: int, demands: Demands, steps: Steps, control: Control
) -> tuple[int, set[str]]:
    reducer, gained = reducer_for(statement, steps), 0
    names = statement.first + np.arange(len(statement.weights), dtype=np.int32)[:, None]
    if statement.arcs:
        names = np.column_stack([names, statement.ends[:, 0]])
    with suppress(OutOfTime):
        rest, most = reducer.reduce(control), weight - reducer.paid
        gained = prove_parts(rest, reducer.weights, names, most, demands, steps, control)
    paid = reducer.paid
    by = {REDUCTIONS: paid, BRANCH_AND_CUT.name: gained}
    return paid + gained, {name for name in by if by[name]} or {REDUCTIONS}
