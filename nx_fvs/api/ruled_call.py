"""A call with constraints, or with a choice of the cycles that count.

If all cycles count, the engines first solve the graph without the constraints. That optimum is the
answer if it meets them, and otherwise a bound and a hint.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any, ClassVar

import networkx as nx
import numpy as np

from nx_fvs.api import constraints as side
from nx_fvs.api.call import Arguments, BaseCall, CloseEnough
from nx_fvs.api.cycle_choice import CycleChoice
from nx_fvs.api.question import Question
from nx_fvs.api.translation import relative_gap
from nx_fvs.errors import InternalError, warn_caller
from nx_fvs.graph.arrays import Mask
from nx_fvs.graph.edges import EdgeLabels
from nx_fvs.ilp.formulations import FORMULATIONS
from nx_fvs.ilp.searches import ALLOWANCE
from nx_fvs.native.control import Control, OutOfTime
from nx_fvs.native.engine import Settings
from nx_fvs.native.ruled import NativeCycles
from nx_fvs.result import SomeResult, Standing
from nx_fvs.rules.group import ENGINE
from nx_fvs.rules.models import RuledModel
from nx_fvs.rules.rows import is_long_float, whole_numbers
from nx_fvs.rules.search import NoSetFits, RuledProblem, RuledSearch
from nx_fvs.search.piece import START
from nx_fvs.search.workers import Workers

_FIRST_SHARE = 0.5  # of a time limit, for the engines or the solver
_APPROXIMATE_WORK = 300_000_000
_SHOWN = 50


class RuledCall(BaseCall[SomeResult]):
    question_type: ClassVar[type[Question]]

    def __init__(
        self,
        G: nx.Graph,
        arguments: Arguments,
        constraints: list[side.Constraint],
        choice: CycleChoice,
    ) -> None:
        if isinstance(arguments.start, Iterable) and not isinstance(arguments.start, str):
            arguments = replace(arguments, start=list(arguments.start))  # It is read twice.
        super().__init__(G, arguments)
        self._constraints, self._choice = constraints, choice
        self._is_model = arguments.method in FORMULATIONS
        self._begins_plainly = choice.counts_all and not self._is_model
        if self._is_model and not choice.counts_all and not self._has_rows_on_demand:
            raise nx.NetworkXNotImplemented(
                "that model breaks all cycles, and cannot take cycles= or through=: use "
                'method="auto" or method="cycle", with presolve'
            )
        self._ruled: RuledSearch | None = None
        self._plain: SomeResult | None = None
        self._model: RuledModel | None = None
        self._is_answered, self._check_seconds = False, 0.0
        self._without_a_set: Exception = TimeoutError(
            "time ran out before any set that meets the constraints was found; raise time_limit"
        )

    @property
    def _has_rows_on_demand(self) -> bool:
        return self._arguments.method == "cycle" and self._arguments.presolve

    def _prepare(self) -> None:
        arguments = self._arguments
        if self._begins_plainly:
            super()._prepare()
            self._question: Question = self._translation
        else:
            self._question = self.question_type(
                self._G, arguments.weight, arguments.keep, arguments.remove
            )
            self._workers, self._settings = Workers(), Settings(self._seed, self._memory)
        self._rows = side.rows(self._constraints, self._question)
        removed = self._question.removed
        is_free = ~(self._question.kept | removed)
        for row in self._rows:
            if not row.given(removed, is_free).can_hold:
                raise self._unfeasible([row.origin])
        for row in self._rows:
            is_free[row.vertices] = False
        self._question.warn_of_negative_weights(is_free)

    def _search_on(self) -> None:
        control = self._control
        try:
            if self._begins_plainly and self._is_plain_answer_enough():
                self._is_answered = True
                return
            ruled = self._ruled = self._begin()
            if self._max_gap or not self._reporter.is_silent:
                control.on_poll = self._look
            with suppress(OutOfTime, CloseEnough):
                self._look()
                if self._is_model:
                    self._run_model(ruled)
                is_brief = self._arguments.method == "approximate" and not control.is_limited
                began = time.perf_counter()
                try:
                    ruled.run(control, _APPROXIMATE_WORK if is_brief else math.inf)
                finally:
                    self._check_seconds = time.perf_counter() - began
        except NoSetFits as error:
            raise self._unfeasible(error.args[0]) from None
        except MemoryError as error:
            self._without_a_set = MemoryError(f"out of memory before any set was found: {error}")
            raise
        finally:
            control.on_poll = None

    def _is_plain_answer_enough(self) -> bool:
        try:
            with self._control.within(_FIRST_SHARE):
                super()._search_on()
        except (KeyboardInterrupt, MemoryError):
            if self._arguments.start is not None and not self._fits(self._plain_set()):
                self._ruled = self._begin()  # The start may be the only set that fits.
            raise
        self._control.c.stopped = False
        plain = self._plain = BaseCall._result(self)
        is_final = plain.optimal or not self._control.is_limited or plain.gap <= self._max_gap
        return is_final and self._fits(self._plain_set())

    def _plain_set(self) -> Mask:
        return self._translation.check((self._finish or self._search).best)[1]

    def _fits(self, chosen: Mask) -> bool:
        return all(row.holds(chosen) for row in self._rows)

    def _begin(self) -> RuledSearch:
        question, plain = self._question, self._plain
        ruled = RuledSearch(problem := self._problem(), self._settings)
        if plain is not None:
            provers = plain.proved_by if plain.optimal else None
            ruled.offer(
                self._padded(self._plain_set(), problem), *plain.found_by, proved_by=provers
            )
        lacks_a_set = ruled.best is None
        if self._arguments.start is not None:
            start = question.labels.mask(self._arguments.start, "start", strict=False)
            start = (self._padded(start, problem) | problem.removed) & ~problem.kept
            if not problem.cycles.edges_near_cycles(start).any():
                ruled.offer(start, START)
        if lacks_a_set:
            ruled.offer_first_sets()
        return ruled

    def _problem(self) -> RuledProblem:
        question, labels = self._question, self._question.labels
        cycles = self._choice.of(labels if isinstance(labels, EdgeLabels) else EdgeLabels(self._G))
        cycles = cycles.subdivided() if self.arcs else cycles
        nodes = cycles.n - len(question.kept)  # Beside edges, the nodes are kept vertices.
        kept = np.append(question.kept, np.ones(nodes, dtype=np.bool_))
        if question.kept.any() and (found := NativeCycles(cycles).surviving(~kept, Control())):
            cycle = min(found, key=len)[::-1]
            question.refuse(cycle[cycle < len(question.kept)].tolist())
        values = np.where(question.kept, 0, question.costs.values).tolist()
        weights, self._denominator = whole_numbers(values)
        return RuledProblem(
            cycles,
            self._choice.counts_all,
            self._rows,
            weights + [0] * nodes,
            question.costs.integral,
            any(map(is_long_float, values)),
            kept,
            np.pad(question.removed, (0, nodes)),
        )

    @staticmethod
    def _padded(chosen: Mask, problem: RuledProblem) -> Mask:
        return np.pad(chosen, (0, problem.cycles.n - len(chosen)))

    def _run_model(self, ruled: RuledSearch) -> None:
        """As without rules, the clock must not decide which set an unlimited call returns."""
        control, published = self._control, not self._arguments.presolve
        is_forest = self.arcs and not self._G.is_directed()
        if not ruled.groups or (is_forest and not self._has_rows_on_demand):
            return
        graph, method = self._question.graph, self._arguments.method
        model = self._model = RuledModel(ruled.problem, graph, method, str(self._solver))
        is_timed = control.is_limited or published
        with control.within(_FIRST_SHARE) if is_timed else control.for_at_most(ALLOWANCE):
            model.solve(control, self._memory, published=published)
        if model.failure:
            warn_caller(
                f"{model.failure}. The result is valid, and names who did the work instead."
            )
        if is_timed and model.best is not None:
            ruled.offer(model.best, model.name)

    def _unfeasible(self, places: list[int]) -> nx.NetworkXUnfeasible:
        shown = "; ".join(f"constraints[{i}], {self._constraints[i]!r}" for i in places[:_SHOWN])
        question = self._question
        also = " with this keep and remove" if (question.kept | question.removed).any() else ""
        error = nx.NetworkXUnfeasible(f"no {question.set_name}{also} meets {shown}")
        error.constraints = places  # The command names its own flags instead.
        return error

    @property
    def is_close(self) -> bool:
        is_plain = self._begins_plainly and self._ruled is None
        return is_plain and super().is_close

    def _look(self) -> None:
        if self._fits(self._plain_set()) if self._ruled is None else self._ruled.best is not None:
            super()._look()

    def _standing(self) -> Standing:
        result = self._result()
        return Standing(result.weight, result.lower_bound, result.gap)

    def _result(self, *, is_trusted: bool = True) -> SomeResult:
        if self._is_answered and self._plain is not None:
            return self._plain
        if self._ruled is None and self._begins_plainly and self._fits(self._plain_set()):
            return BaseCall._result(self, is_trusted=is_trusted)
        if self._ruled is None or (best := self._ruled.best) is None:
            raise self._without_a_set
        ruled, question, costs = self._ruled, self._question, self._question.costs
        if not ruled.problem.fits(best):
            raise InternalError("the search gave an invalid set")
        chosen, upper = best[: len(question.kept)], ruled.problem.weigh(best)
        weight, bound = costs.total(chosen), Fraction(ruled.lower, self._denominator)
        optimal, found_by, proved_by = ruled.lower >= upper, ruled.found_by, ruled.proved_by
        if ruled.lower > upper:
            raise InternalError(f"the search gave a false bound, above a set of weight {weight}")
        stats: dict[str, Any] = {"engines": {}, "pieces": [len(g.vertices) for g in ruled.groups]}
        if (plain := self._plain) is not None:
            stats["engines"].update(plain.stats.get("engines", {}))
            if not optimal and plain.lower_bound > bound:
                bound, proved_by = Fraction(plain.lower_bound), set(plain.proved_by)
                optimal = bound >= weight
        stats["engines"].update({ENGINE: ruled.work} if ruled.work else {})
        solver = None
        if self._is_model:
            stats.update(models=[], exact_check="not reached", exact_check_seconds=0.0)
        if (model := self._model) is not None:
            check = model.checked_against(upper, optimal)
            stats.update(models=[model.stats], exact_check=check)
            stats["exact_check_seconds"] = self._check_seconds
            if model.best is not None and np.array_equal(model.best, best):
                found_by = {model.name}
            proved_by |= {model.name} if check == "confirmed" else set()
            solver = self._solver if model.has_run else None
        return self.translation_type.result_type(
            question.labels.of(chosen),
            weight=costs.plain(weight),
            lower_bound=costs.plain(weight) if optimal else costs.plain_bound(min(bound, weight)),
            gap=0.0 if optimal else relative_gap(weight, min(bound, weight)),
            optimal=optimal,
            method=self._arguments.method,
            solver=solver,
            seconds=time.perf_counter() - self._began,
            stats=stats,
            found_by=tuple(sorted(found_by)),
            proved_by=tuple(sorted(proved_by)),
        )


def call_for(
    plain: type[BaseCall[SomeResult]],
    ruled: type[RuledCall[SomeResult]],
    G: nx.Graph,
    arguments: Arguments,
    constraints: Iterable[side.Constraint],
    choice: CycleChoice,
) -> BaseCall[SomeResult]:
    given = side.listed(constraints)
    if not given and choice.counts_all:
        return plain(G, arguments)
    if arguments.proof is not None:
        raise ValueError(
            "a proof is about all cycles and no constraints: leave out proof, or else constraints, "
            "cycles and through"
        )
    return ruled(G, arguments, given, choice)
