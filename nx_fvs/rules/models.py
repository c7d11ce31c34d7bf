"""A formulation with a user's constraints, on an ILP solver. Its verdict is only a claim."""

from __future__ import annotations

import time
from typing import Any

import numpy as np

from nx_fvs.graph.arrays import KEPT, Mask
from nx_fvs.ilp import programs, solvers
from nx_fvs.ilp.formulations import Formulation
from nx_fvs.ilp.formulations.formulation import Rows
from nx_fvs.ilp.formulations.matrices import members
from nx_fvs.ilp.solvers import Program, Status
from nx_fvs.native.control import Control, OutOfTime
from nx_fvs.native.ruled import NativeCycles
from nx_fvs.problems.valid_rows import valid_rows
from nx_fvs.rules.rows import shortened
from nx_fvs.rules.search import RuledProblem
from nx_fvs.search.problem import Problem


class RuledModel:
    """The vertices of ``graph`` are the first ones of ``problem``."""

    def __init__(self, problem: RuledProblem, graph: Problem, method: str, solver: str) -> None:
        self._problem, self._solver = problem, solver
        self._graph = graph.with_weights(np.where(problem.kept[: graph.n], KEPT, 1))
        self._formulation: Formulation = graph.formulations[method]
        self.name = f"{method}/{solver}"
        self.stats: dict[str, Any] = dict.fromkeys(("rows", "columns", "nonzeros", "rounds"), 0)
        self.stats.update(status="stopped", seconds=0.0)
        self.best: Mask | None = None
        """The solver's set, if it has passed the exact check."""
        self.failure: str | None = None

    def solve(self, control: Control, memory: int, *, published: bool) -> None:
        began = time.perf_counter()
        try:
            program, rows = self._program(control, published=published)
            self.stats.update(
                rows=program.A.shape[0], columns=len(program.c), nonzeros=program.A.nnz
            )
            with solvers.load(self._solver, program, control, memory) as session:
                while rows:
                    for A, rhs in (family for family in rows if len(family[1])):
                        session.add_rows(*programs.widened((A, rhs), program))
                        self.stats["rows"] += len(rhs)
                        self.stats["nonzeros"] += A.nnz
                    rows = self._take(session.solve(control), control)
        finally:
            self.stats["seconds"] = time.perf_counter() - began

    def _program(self, control: Control, *, published: bool) -> tuple[Program, list[Rows]]:
        problem, graph, formulation = self._problem, self._graph, self._formulation
        weights = problem.weights[: graph.n]
        unit = 1 << max(0, max(map(abs, weights)).bit_length() - programs.COST_BITS)
        build = formulation.published if published else formulation.strengthened
        model = build(graph, control, costs=np.array([w / unit for w in weights]))
        model.lower[: graph.n] = problem.removed[: graph.n]
        rows = [shortened([row for row in problem.rows if row.can_fail], graph.n)]
        if problem.counts_all and not published:
            rows.append(valid_rows(graph, control))
        self._cycles, self._seen = NativeCycles(problem.cycles), set[bytes]()
        return programs.of_model(model), rows

    def _take(self, outcome: solvers.Outcome, control: Control) -> list[Rows]:
        """Rows against the cycles that the solver's set leaves, or none once it has its verdict."""
        self.stats["rounds"] += 1
        n, chosen = self._graph.n, np.zeros(self._problem.cycles.n, dtype=np.bool_)
        if outcome.status is not Status.FAILED and programs.usable(outcome.x):
            chosen[:n] = outcome.x[:n] > 0.5
            self.best = chosen if self._problem.fits(chosen) else self.best
        if outcome.status is Status.STOPPED:
            raise OutOfTime
        is_optimal = outcome.status is Status.OPTIMAL
        if outcome.status is Status.FAILED or (is_optimal and chosen.tobytes() in self._seen):
            reason = outcome.failure or "its optimum leaves a cycle"
            self.stats["status"], self.failure = "failed", f"{self.name} failed ({reason})"
            return []
        self._seen.add(chosen.tobytes())
        if not (cycles := self._cycles.surviving(chosen, control) if is_optimal else []):
            self.stats["status"] = "optimal" if is_optimal else "infeasible"
            return []
        sets = members([cycle[cycle < n] for cycle in cycles], n)
        return [(sets, np.ones(len(cycles))), *self._formulation.rows_for(self._graph, sets)]

    @property
    def has_run(self) -> bool:
        return self.stats["rounds"] > 0 and self.failure is None

    def checked_against(self, upper: int, is_optimal: bool) -> str:
        """What the exact search, with a set of weight ``upper``, makes of the verdict."""
        status, weight = self.stats["status"], None
        if self.best is not None:
            weight = self._problem.weigh(self.best)
        if status == "stopped":
            return "not reached"
        if status == "failed" or (status == "optimal" and weight is None):
            return "no verdict"
        if weight is None or upper < weight:
            return "improved"
        return "confirmed" if is_optimal else "not reached"
