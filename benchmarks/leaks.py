"""How much 10,000 solves grow the process: ``python -m benchmarks.leaks``."""

from __future__ import annotations

import argparse
import gc
import signal
import time
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

import networkx as nx

import nx_fvs
from benchmarks.memory import resident_megabytes
from nx_fvs.ilp import solvers

TARGET_MEGABYTES = 10
WARM_UP = 1_000

Job = Callable[[int], object]
"""One solve, from a seed."""

HARD = nx.gnm_random_graph(130, 700, seed=1)
HARD_DIRECTED = nx.gnm_random_graph(130, 900, seed=1, directed=True)
MODELS: list[dict[str, Any]] = [
    {"method": method, "solver": solver}
    for method, solver in product(("flow", "cycle", "subset"), solvers.available())
]


def finished(n: int, m: int, seed: int, *, directed: bool = False, **options: Any) -> None:
    G = nx.gnm_random_graph(n, m, seed=seed, directed=directed)
    nx_fvs.solve(G, weight=lambda v: 3 + v * seed % 5, **options)


def model(seed: int) -> None:
    presolve = seed // len(MODELS) % 2 == 0
    n, m = (9, 20) if presolve else (5, 7)
    finished(n, m, seed, presolve=presolve, **MODELS[seed % len(MODELS)])


def enumerated(seed: int) -> None:
    next(nx_fvs.all_min_weight_fvs(nx.gnm_random_graph(12, 26, seed=seed)))


def hard(seed: int, time_limit: float) -> None:
    """Each way to search in turn, on a graph that none of them can finish."""
    ways = [{}, {"workers": 2}, {"method": "approximate"}, {"workers": 2}, {}, *MODELS]
    turn = seed % len(ways)
    G = HARD_DIRECTED if turn in (3, 4) else HARD
    function = nx_fvs.solve if turn == 2 else nx_fvs.min_weight_fvs
    function(G, time_limit=time_limit, seed=seed, **ways[turn])


def interrupted(seed: int) -> None:
    """The alarm runs Ctrl-C's handler, at a different moment each time."""
    signal.setitimer(signal.ITIMER_REAL, 0.002 + seed % 17 * 0.003)
    try:
        hard(seed, 0.3)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def refused(seed: int) -> None:
    options: list[dict[str, Any]] = [
        {"keep": HARD},
        {"method": "subset", "presolve": False},
        {"weight": lambda v: float("nan")},
        {"remove": ["absent"]},
    ]
    nx_fvs.solve(HARD, **options[seed % len(options)])


MIX: list[tuple[Job, int]] = [
    (partial(finished, 20, 45), 40),
    (partial(finished, 20, 70, directed=True), 15),
    (partial(finished, 20, 45, method="approximate"), 10),
    (partial(finished, 52, 115), 3),
    (partial(finished, 52, 115, workers=2), 2),
    (model, 8),
    (enumerated, 5),
    (partial(hard, time_limit=0.03), 4),
    (interrupted, 3),
    (refused, 10),
]
"""Each job, and how many of a hundred solves it makes."""


def run(first: int, count: int) -> Counter[str]:
    """How the solves ended."""
    jobs = [(job, share, i) for job, share in MIX for i in range(share)]
    endings: Counter[str] = Counter()
    for index in range(first, first + count):
        job, share, i = jobs[index % len(jobs)]
        try:
            job(index // len(jobs) * share + i)
            endings["returned"] += 1
        except KeyboardInterrupt:
            if job is not interrupted:
                raise
            endings["interrupted"] += 1
        except nx_fvs.NotOptimalError:
            endings["timed out"] += 1
        except (nx.NetworkXException, ValueError):
            if job is not refused:
                raise
            endings["refused"] += 1
    return endings


def settled_megabytes() -> float:
    gc.collect()
    return resident_megabytes()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solves", type=int, default=10_000)
    quarter = parser.parse_args().solves // 4
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    began = time.perf_counter()
    run(0, WARM_UP)
    before, growth, endings = settled_megabytes(), 0.0, Counter[str]()
    print(f"{before:.1f} MB resident after a warm-up of {WARM_UP:,} solves")
    for i in range(4):
        endings += run(WARM_UP + i * quarter, quarter)
        growth = settled_megabytes() - before
        print(f"{growth:+.1f} MB after {endings.total():,} more", flush=True)
    print(", ".join(f"{count:,} {ending}" for ending, count in endings.items()))
    seconds = time.perf_counter() - began
    print(f"Growth {growth:.1f} MB, against a target of {TARGET_MEGABYTES} MB, in {seconds:.0f} s")
    if growth >= TARGET_MEGABYTES:
        raise SystemExit(1)


if __name__ == "__main__":
    main()
