"""One call from end to end: check the arguments, convert, search, verify and report."""

from __future__ import annotations

import os
import time
from collections import Counter
from collections.abc import Hashable, Iterable
from concurrent.futures import Executor
from contextlib import ExitStack, suppress
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import ClassVar, Generic

import networkx as nx

from nx_fvs.api import methods, options
from nx_fvs.api.dispatch import configured
from nx_fvs.api.progress import AnyProgress, Reporter
from nx_fvs.api.translation import BaseTranslation, Translation
from nx_fvs.errors import InternalError, out_of_memory, warn_caller
from nx_fvs.graph.arrays import Mask
from nx_fvs.graph.sources import EdgeWeightSource, WeightSource
from nx_fvs.ilp import solvers
from nx_fvs.ilp.formulations import FORMULATIONS
from nx_fvs.native.control import Control, OutOfTime
from nx_fvs.native.engine import Settings
from nx_fvs.result import Result, SomeResult, Standing
from nx_fvs.search import driver
from nx_fvs.search.long_weights import ExactFinish
from nx_fvs.search.workers import Workers

ProofPath = str | os.PathLike[str]

_EXACT_FINISH_WORK = 300_000_000


class CloseEnough(Exception):
    """Unwinds a search that has reached ``max_gap``."""


@dataclass(frozen=True)
class Arguments:
    """The arguments of :func:`nx_fvs.solve`, as the user gave them."""

    weight: WeightSource | EdgeWeightSource
    method: str
    time_limit: float | None
    keep: Iterable[Hashable]
    remove: Iterable[Hashable]
    start: Iterable[Hashable] | None
    seed: int
    progress: AnyProgress
    workers: int | None
    executor: Executor | None = None
    solver: str | None = None
    presolve: bool = True
    max_gap: float = 0
    wants_bound: bool = True
    needs_proof: bool = False
    proof: ProofPath | None = None


class BaseCall(Generic[SomeResult]):
    translation_type: type[BaseTranslation[SomeResult]]
    arcs: ClassVar[bool]

    def __init__(self, G: nx.Graph, arguments: Arguments) -> None:
        self._began = time.perf_counter()
        self._G, self._arguments = G, arguments
        self._control = Control(options.seconds(configured("time_limit", arguments.time_limit)))
        self._check_method(presolve=options.flag("presolve", arguments.presolve))
        solver = configured("solver", arguments.solver)
        options.choice("solver", solver, (*solvers.SOLVERS, None))
        options.progress(arguments.progress)
        self._seed, self._max_gap = options.seed(arguments.seed), options.gap(arguments.max_gap)
        self._threads = options.workers(configured("workers", arguments.workers))
        self._memory = options.memory(configured("memory", None))
        options.executor(arguments.executor)
        is_model = arguments.method in FORMULATIONS
        self._solver = solvers.choose(solver) if is_model or solver else None
        self._finish: ExactFinish | None = None

    def _check_method(self, *, presolve: bool) -> None:
        arguments = self._arguments
        others = ("auto",) if arguments.needs_proof else ("auto", "approximate")
        methods.check(arguments.method, self._G, arcs=self.arcs, presolve=presolve, others=others)

    def run(self) -> SomeResult:
        self._reporter: Reporter = Reporter(self._arguments.progress, self._began)
        with ExitStack() as at_exit:
            at_exit.callback(self._reporter.close)
            at_exit.callback(self._control.stop)  # for C code that Ctrl-C left running
            self._prepare()
            try:
                result = self._best_result()
                self._reporter.finish(result)
            except KeyboardInterrupt as interrupt:
                self._control.stop()
                with suppress(TimeoutError):  # Under constraints there may be no set yet.
                    interrupt.result = self._result()  # type: ignore[attr-defined]
                raise
            except InternalError as error:
                with suppress(InternalError, TimeoutError):
                    error.result = self._result(is_trusted=False)
                raise
        if failures := self._workers.failures:
            warn_caller(f"the executor kept failing, so its work was done here: {failures[-1]}")
        return result

    def _translate(self) -> tuple[BaseTranslation[SomeResult], Mask | None]:
        """The translation, and the set that the search starts from."""
        arguments = self._arguments
        translation = self.translation_type(
            self._G, arguments.weight, arguments.keep, arguments.remove
        )
        if arguments.start is None:
            return translation, None
        return translation, translation.labels.mask(arguments.start, "start", strict=False)

    def _prepare(self) -> None:
        arguments = self._arguments
        translation, start = self._translate()
        self._translation: BaseTranslation[SomeResult] = translation
        on_lp_solve = arguments.method == "auto" and self._solver == "lp_solve"
        self._workers = workers = Workers.of(self._threads, arguments.executor)
        self._settings = settings = Settings(
            seed=self._seed,
            memory=self._memory,
            workers=workers.size,
            tolerance=translation.search_tolerance,
            relaxer=solvers.lp_solve_relaxer() if on_lp_solve else None,
        )
        gap = translation.piece_gap(self._max_gap)
        plan = driver.Plan(
            translation.problem,
            arguments.method,
            self._solver,
            settings,
            workers,
            start,
            gap,
            arguments.wants_bound,
        )
        self._search = methods.begin(plan, self._control, presolve=arguments.presolve)

    def _best_result(self) -> SomeResult:
        """Search, and return the best result.

        Running out of memory ends the search. That only warns if the caller asked for no proof:
        with ``"approximate"``, or with ``"auto"`` under a time limit.
        """
        try:
            self._search_on()
        except MemoryError as error:
            cause = str(error)  # Its traceback holds memory that the result may need.
        else:
            return self._result()
        result, method, cap = self._result(), self._arguments.method, self._settings.budget.cap
        if method == "approximate" or (method == "auto" and self._control.is_limited):
            warn_caller(f"the search ended early, {out_of_memory(cause, cap, result)}")
            return result
        raise out_of_memory(cause, cap, result)

    def _search_on(self) -> None:
        control, problem = self._control, self._translation.problem
        if control.is_limited and len(problem.indices) > 100_000:
            control.reserve(problem.finish_share * (time.perf_counter() - self._began))
        if self._max_gap or not self._reporter.is_silent:
            control.on_poll = self._look
        try:
            with suppress(OutOfTime, CloseEnough):
                self._look()
                self._search.run()
                if self._translation.has_long_weights and self._is_rounded_optimum:
                    self._finish_exactly()
        finally:
            control.on_poll = None

    @property
    def is_close(self) -> bool:
        """Whether the search's set is optimal, up to the tolerance of rounded weights."""
        lower = self._search.lower
        return self._translation.is_close(self._translation.check(self._search.best)[0], lower)

    @property
    def _is_rounded_optimum(self) -> bool:
        """Whether the search has proven its set under the rounded weights, however coarse."""
        translation, search = self._translation, self._search
        return search.lower >= translation.problem.weigh(translation.check(search.best)[0])

    def _finish_exactly(self) -> None:
        translation, search = self._translation, self._search
        weights = list(map(int, translation.costs.values.tolist()))
        best = translation.check(search.best)[0]
        self._finish = ExactFinish(translation.problem, weights, best, self._settings)
        so_far = max(self._control.c.work, sum(search.stats.get("engines", {}).values()))
        try:
            with suppress(MemoryError):  # The first search has a set and a bound anyway.
                self._finish.run(_EXACT_FINISH_WORK + 3 * so_far, self._control)
        finally:
            search.stats["engines"] = dict(self._finish.work + Counter(search.stats.get("engines")))

    def _look(self) -> None:
        self._reporter.update(self._standing, self._snapshot)
        is_close = self._max_gap and self._standing().gap <= self._max_gap
        # Rounding and negative weights can make the result's gap larger than the quick estimate.
        if is_close and self._result().gap <= self._max_gap:
            raise CloseEnough

    def _snapshot(self) -> SomeResult:
        result = self._result()
        return replace(result, stats=deepcopy(result.stats))

    def _standing(self) -> Standing:
        return self._translation.estimate(self._search.upper, self._search.lower)

    def _result(self, *, is_trusted: bool = True) -> SomeResult:
        search, finish = self._search, self._finish
        lower = search.lower if is_trusted else 0
        proved_by = search.proved_by | (finish.proved_by if finish else set())
        return self._translation.result(
            (finish or search).best,
            lower,
            self._began,
            is_finished_exactly=is_trusted and finish is not None and finish.is_proven,
            method=self._arguments.method,
            solver=search.solver,
            stats=search.stats,
            found_by=finish.found_by(search.found_by) if finish else search.found_by,
            proved_by=proved_by if is_trusted else (),
        )


class Call(BaseCall[Result]):
    translation_type, arcs = Translation, False
