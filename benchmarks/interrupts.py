"""How long Ctrl-C and a time limit take to stop a call, in each method and at several moments."""

from __future__ import annotations

import argparse
import os
import signal
import threading
import time
from collections.abc import Iterator
from typing import Any

import networkx as nx

import nx_fvs
from nx_fvs.ilp import solvers


def cases(nodes: int) -> Iterator[tuple[str, nx.Graph, dict[str, Any]]]:
    hard, paper = nx.gnm_random_graph(150, 1500, seed=1), nx.gnm_random_graph(17, 100, seed=1)
    large = nx.gnm_random_graph(nodes, 5 * nodes, seed=1)
    for workers in 1, 2:
        yield "150 nodes", hard, {"workers": workers}
        yield f"{nodes:,} nodes", large, {"workers": workers}
    yield "30 x 30 grid", nx.grid_2d_graph(30, 30), {"weight": lambda v: 1 + hash(v) % 100}
    yield f"{nodes:,} nodes, directed", nx.gnm_random_graph(nodes, 3 * nodes, 1, directed=True), {}
    for solver in solvers.available():
        for method in "flow", "cycle", "subset":
            yield "150 nodes", hard, {"method": method, "solver": solver}
            yield "17 nodes", paper, {"method": method, "solver": solver, "presolve": False}
        yield f"{nodes:,} nodes", large, {"method": "flow", "solver": solver, "presolve": False}


def latency(G: nx.Graph, arguments: dict[str, Any], moment: float) -> float:
    """The seconds from the signal to the exception, or 0 if the call ended before it."""
    timer = threading.Timer(moment, os.kill, (os.getpid(), signal.SIGINT))
    began = time.perf_counter()
    try:
        timer.start()
        nx_fvs.solve(G, **arguments)
        timer.cancel()
        timer.join()
    except KeyboardInterrupt:
        return time.perf_counter() - began - moment
    return 0.0


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.interrupts", description=__doc__)
    parser.add_argument("--nodes", type=int, default=10**5, help="default: %(default)s")
    parser.add_argument("--moments", type=float, nargs="+", default=[0.1, 0.4, 1.2])
    parser.add_argument("--time-limit", type=float, default=2, help="default: %(default)s")
    options = parser.parse_args()
    print("| graph | arguments | Ctrl-C, s | past the limit, s |\n|---|---|--:|--:|")
    for name, G, arguments in cases(options.nodes):
        late = nx_fvs.solve(G, time_limit=options.time_limit, **arguments).seconds
        worst = max(latency(G, arguments, moment) for moment in options.moments)
        shown = ", ".join(f"{k}={v}" for k, v in arguments.items() if not callable(v))
        print(
            f"| {name} | {shown} | {worst:.2f} | {max(0, late - options.time_limit):.2f} |",
            flush=True,
        )
    print("\nTargets: Ctrl-C 0.5 s; past the limit 10% or 0.2 s, once a first set exists.")


if __name__ == "__main__":
    main()
