"""Time, peak memory, weight and gap of the approximate method, from 1e3 to 1e6 nodes."""

from __future__ import annotations

import argparse
import csv
import math
import multiprocessing
import sys
import time
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import networkx as nx

import nx_fvs
from benchmarks.harness import pin
from benchmarks.memory import peak_megabytes, reset_peak, resident_megabytes
from benchmarks.scaling_plot import plot


def long_paths(n: int) -> nx.Graph:
    """A path with a chord for every 20 nodes, so nearly all nodes have degree 2."""
    G = nx.gnm_random_graph(n, n // 20, seed=1)
    nx.add_path(G, range(n))
    return G


FAMILIES: dict[str, Callable[[int], nx.Graph]] = {
    "random": lambda n: nx.gnm_random_graph(n, 5 * n, seed=1),
    "regular": lambda n: nx.random_regular_graph(3, n, seed=1),
    "grid": lambda n: nx.grid_2d_graph(math.isqrt(n), n // math.isqrt(n)),
    "scale-free": lambda n: nx.barabasi_albert_graph(n, 3, seed=1),
    "long paths": long_paths,
}


class Row(NamedTuple):
    family: str
    n: int
    m: int
    generation_s: float
    graph_mb: float
    seconds: float
    added_mb: float
    weight: float
    lower_bound: float
    gap: float


def is_forest_without(G: nx.Graph, nodes: set[object]) -> bool:
    G.remove_nodes_from(nodes)
    return G.number_of_edges() == len(G) - nx.number_connected_components(G)


def measure(family: str, n: int) -> Row:
    """Runs in a process of its own, so that memory is not shared between graphs."""
    nx_fvs.approximate_fvs(nx.petersen_graph())  # Imports on first use are not measured.
    empty, began = resident_megabytes(), time.perf_counter()
    G = FAMILIES[family](n)
    generation, holding = time.perf_counter() - began, resident_megabytes()
    reset_peak()
    result = nx_fvs.solve(G, method="approximate")
    added = peak_megabytes() - holding
    costs = (round(x, 3) for x in (generation, holding - empty, result.seconds, added))
    answer = result.weight, result.lower_bound, round(result.gap, 5)
    row = Row(family, n, G.number_of_edges(), *costs, *answer)
    if not is_forest_without(G, result.nodes):
        raise RuntimeError(f"an invalid set for {family}, n={n}")
    return row


def verdicts(rows: list[Row]) -> Iterator[str]:
    # A proof cuts the effort short, so such a row is no base for a ratio.
    steps = [(a, b) for a, b in pairwise(rows) if a.family == b.family and a.gap > 0]
    if steps:
        slower = max(b.seconds / a.seconds for a, b in steps)
        # Below a megabyte the figure is the allocator's noise.
        larger = max(b.added_mb / max(a.added_mb, 1) for a, b in steps)
        yield f"Ten times the size: at most {slower:.1f} times the time (target 20)"
        yield f"Ten times the size: at most {larger:.1f} times the memory (target 11)"
    for row in rows:
        if row.family == "random" and row.n == 10**6:
            yield f"Random, 1e6: {row.seconds / row.generation_s:.2f} of generation time (target 1)"
            yield f"Random, 1e6: {row.added_mb / row.graph_mb:.2f} of the graph's memory (target 1)"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scaling", description=__doc__)
    add = parser.add_argument
    add("--max-exponent", type=int, default=6, choices=range(3, 8), help="default: %(default)s")
    add("--only", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    add("--core", type=int, help="the core to run on (default: the first allowed)")
    add("--csv", type=Path, default=Path("benchmarks/scaling.csv"))
    add("--plot", type=Path, default=Path("docs/img/scaling.png"))
    options = parser.parse_args()
    if sys.platform != "linux":
        parser.error("it reads memory from /proc, so it needs Linux")
    pin(options.core)
    rows = []
    print(f"| {' | '.join(Row._fields)} |\n|---|{'--:|' * (len(Row._fields) - 1)}")
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for family in options.only:
            for exponent in range(3, options.max_exponent + 1):
                rows.append(pool.apply(measure, (family, 10**exponent)))
                print(f"| {' | '.join(map(str, rows[-1]))} |", flush=True)
    with options.csv.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([Row._fields, *rows])
    plot(options.csv, options.plot)
    print("", *verdicts(rows), sep="\n")


if __name__ == "__main__":
    main()
