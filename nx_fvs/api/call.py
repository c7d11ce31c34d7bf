"""One call from end to end: check the arguments, convert, search, verify and report."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Hashable, Iterable
from concurrent.futures import Executor
from contextlib import ExitStack, suppress
from copy import deepcopy
from dataclasses import dataclass, replace

import networkx as nx

from nx_fvs import options, solvers
from nx_fvs.dispatch import configured
from nx_fvs.errors import warn_caller
from nx_fvs.formulations import FORMULATIONS
from nx_fvs.instance import Instance
from nx_fvs.native.control import Control, OutOfTime
from nx_fvs.native.engine import Settings
from nx_fvs.problem import WeightSource
from nx_fvs.progress import Progress, Reporter
from nx_fvs.result import Result, Standing
from nx_fvs.search import driver, methods
from nx_fvs.search.crew import Crew
from nx_fvs.search.long_weights import ExactFinish

_FINISH_SHARE = 0.12
_DIRECTED_FINISH_SHARE = 0.45
"""Lifting, checking and labelling a set take about this share of the time to find the first."""
_EXACT_FINISH_WORK = 300_000_000


class _CloseEnough(Exception):
    """Unwinds a search that has reached ``max_gap``."""


@dataclass(frozen=True)
class Request:
    """The arguments of :func:`nx_fvs.solve`, as the user gave them."""

    weight: WeightSource
    method: str
    time_limit: float | None
    keep: Iterable[Hashable]
    remove: Iterable[Hashable]
    start: Iterable[Hashable] | None
    seed: int
    progress: Progress
    workers: int | None
    executor: Executor | None = None
    solver: str | None = None
    presolve: bool = True
    max_gap: float = 0


class Call:
    def __init__(self, G: nx.Graph, request: Request) -> None:
        self._began = time.perf_counter()
        self._G, self._request = G, request
        self._control = Control(options.seconds(configured("time_limit", request.time_limit)))
        options.choice("method", request.method, options.METHODS)
        solver = configured("solver", request.solver)
        options.choice("solver", solver, (*solvers.SOLVERS, None))
        options.progress(request.progress)
        self._seed, self._max_gap = options.seed(request.seed), options.gap(request.max_gap)
        self._workers = options.workers(configured("workers", request.workers))
        self._memory = options.memory(configured("memory", None))
        options.executor(request.executor)
        is_model = request.method in FORMULATIONS
        if not options.flag("presolve", request.presolve) and not is_model:
            raise ValueError(
                f'presolve=False needs method="flow", "cycle" or "subset", not "{request.method}"'
            )
        self._solver = solvers.choose(solver) if is_model or solver else None
        self._finish: ExactFinish | None = None

    def run(self) -> Result:
        self._reporter = Reporter(self._request.progress, self._began)
        with ExitStack() as at_exit:
            at_exit.callback(self._reporter.close)
            at_exit.callback(self._control.stop)  # for C code that Ctrl-C left running
            self._prepare()
            try:
                self._search_on()
                result = self._result()
                self._reporter.finish(result)
            except KeyboardInterrupt as interrupt:
                self._control.stop()
                interrupt.result = self._result()  # type: ignore[attr-defined]
                raise
        if failures := self._crew.failures:
            warn_caller(f"the executor kept failing, so its work was done here: {failures[-1]}")
        return result

    def _prepare(self) -> None:
        request = self._request
        self._instance = instance = Instance(self._G, request.weight, request.keep, request.remove)
        options.method_suits(request.method, directed=instance.problem.directed)
        start = None
        if request.start is not None:
            start = instance.labels.mask(request.start, "start", strict=False)
        on_lp_solve = request.method == "auto" and self._solver == "lp_solve"
        self._crew = crew = Crew.of(self._workers, request.executor)
        self._settings = settings = Settings(
            seed=self._seed,
            memory=self._memory,
            workers=crew.size,
            tolerance=instance.search_tolerance,
            relaxer=solvers.lp_solve_relaxer() if on_lp_solve else 0,
        )
        gap = instance.piece_gap(self._max_gap)
        task = driver.Task(
            instance.problem, request.method, self._solver, settings, crew, start, gap
        )
        self._search = methods.begin(task, self._control, presolve=request.presolve)

    def _search_on(self) -> None:
        control, problem = self._control, self._instance.problem
        if control.is_limited and len(problem.indices) > 100_000:
            share = _DIRECTED_FINISH_SHARE if problem.directed else _FINISH_SHARE
            control.reserve(share * (time.perf_counter() - self._began))
        if self._max_gap or not self._reporter.is_silent:
            control.on_poll = self._look
        try:
            with suppress(OutOfTime, _CloseEnough):
                self._look()
                self._search.run()
                if self._instance.has_long_weights and self.is_close:
                    self._finish_exactly()
        finally:
            control.on_poll = None

    @property
    def is_close(self) -> bool:
        """Whether the search's set is optimal, up to the tolerance of rounded weights."""
        lower = self._search.lower
        return self._instance.is_close(self._instance.check(self._search.best)[0], lower)

    def _finish_exactly(self) -> None:
        instance, search = self._instance, self._search
        weights = list(map(int, instance.costs.values.tolist()))
        best = instance.check(search.best)[0]
        self._finish = ExactFinish(instance.problem, weights, best, self._settings)
        so_far = max(self._control.c.work, sum(search.stats.get("engines", {}).values()))
        try:
            self._finish.run(_EXACT_FINISH_WORK + 3 * so_far, self._control)
        finally:
            search.stats["engines"] = dict(self._finish.work + Counter(search.stats.get("engines")))

    def _look(self) -> None:
        self._reporter.update(self._standing, self._snapshot)
        is_close = self._max_gap and self._standing().gap <= self._max_gap
        # Rounding and negative weights can make the true gap the larger one.
        if is_close and self._result().gap <= self._max_gap:
            raise _CloseEnough

    def _snapshot(self) -> Result:
        result = self._result()
        return replace(result, stats=deepcopy(result.stats))

    def _standing(self) -> Standing:
        return self._instance.estimate(self._search.upper, self._search.lower)

    def _result(self) -> Result:
        search, finish = self._search, self._finish
        lower = search.lower
        return self._instance.result(
            (finish or search).best,
            lower,
            self._began,
            is_finished_exactly=finish is not None and finish.is_proven,
            method=self._request.method,
            solver=search.solver,
            stats=search.stats,
            found_by=finish.found_by(search.found_by) if finish else search.found_by,
            proved_by=search.proved_by | (finish.proved_by if finish else set()),
        )
