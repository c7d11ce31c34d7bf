"""How far the process grows during ``solve``, under several values of the ``memory`` setting."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor

import networkx as nx

import nx_fvs
from benchmarks.harness import is_fvs
from benchmarks.memory import peak_megabytes, reset_peak, resident_megabytes

GRAPHS: dict[str, Callable[[], nx.Graph]] = {
    "20 regular graphs of 200 nodes": lambda: nx.disjoint_union_all(
        nx.random_regular_graph(5, 200, seed) for seed in range(20)
    ),
    "4 triangular lattices": lambda: nx.disjoint_union_all(
        nx.triangular_lattice_graph(12 + i, 36) for i in range(4)
    ),
    "gnm(3000, 9000)": lambda: nx.gnm_random_graph(3_000, 9_000, 1),
    "gnm(1e5, 5e5)": lambda: nx.gnm_random_graph(100_000, 500_000, 1),
    "gnm(3e4, 15e4), directed": lambda: nx.gnm_random_graph(30_000, 150_000, 1, directed=True),
}


def growth(name: str, cap: int, seconds: float, workers: int) -> float:
    """Runs in a process of its own, so that no freed memory is at hand."""
    G = GRAPHS[name]()
    nx.config.backends.fvs.memory = cap * 2**20
    before = resident_megabytes()
    reset_peak()
    result = nx_fvs.solve(G, time_limit=seconds, workers=workers)
    grown = peak_megabytes() - before
    if not is_fvs(G, result.nodes):
        sys.exit(f"{name}: the set is invalid under a cap of {cap} MB")
    return grown


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.cap", description=__doc__)
    add = parser.add_argument
    add("--caps", type=int, nargs="+", default=[16, 64, 1024], help="in MB (default: %(default)s)")
    add("--time-limit", type=float, default=15, help="for each solve (default: %(default)s)")
    add("--workers", type=int, default=1, help="threads that search (default: %(default)s)")
    options = parser.parse_args()
    if sys.platform != "linux":
        parser.error("it reads memory from /proc, so it needs Linux")
    caps, search = options.caps, (options.time_limit, options.workers)
    print(f"| cap, MB | {' | '.join(map(str, caps))} |\n|---|{'--:|' * len(caps)}")
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for name in GRAPHS:
            row = (pool.submit(growth, name, cap, *search).result() for cap in caps)
            print(f"| {name} | {' | '.join(f'{grown:.0f}' for grown in row)} |", flush=True)


if __name__ == "__main__":
    main()
