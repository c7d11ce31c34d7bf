"""Time the default method on small graphs: the paper's rows from n=12, and graphs of 10 nodes.

Both nx_fvs and igraph start from a networkx graph and end with a set of its nodes.
"""

from __future__ import annotations

import argparse
import csv
import sys
import time
from collections.abc import Callable, Hashable
from pathlib import Path
from statistics import fmean, geometric_mean

import networkx as nx

import nx_fvs
from benchmarks.harness import is_fvs, pin
from benchmarks.paper import random_graph
from benchmarks.peers import igraph_fvs

Solver = Callable[[nx.Graph], set[Hashable]]


def measure(solver: Solver, graphs: list[nx.Graph]) -> tuple[float, list[int]]:
    """The mean milliseconds of a call, and the weight of each set."""
    times, weights = [], []
    for G in graphs:
        start = time.perf_counter()
        nodes = solver(G)
        times.append(time.perf_counter() - start)
        if not is_fvs(G, nodes):
            sys.exit(f"{solver.__name__} gave an invalid set for a {G}")
        weights.append(sum(G.nodes[v]["weight"] for v in nodes))
    return 1000 * fmean(times), weights


def compare(n: int, m: int, options: argparse.Namespace) -> tuple[float, float]:
    """Prints a row of the table, and gives our milliseconds and the speed-up."""
    graphs = [random_graph(n, m, index, options.seed) for index in range(options.graphs)]
    ours, our_weights = measure(nx_fvs.min_weight_fvs, graphs)
    theirs, their_weights = measure(igraph_fvs, graphs)
    if our_weights != their_weights:
        sys.exit(f"the optima differ for n={n}, m={m}: {our_weights} and {their_weights}")
    print(f"| {n} | {m} | {ours:.3f} | {theirs:.3f} | {theirs / ours:.1f} |", flush=True)
    return ours, theirs / ours


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.small", description=__doc__)
    add = parser.add_argument
    add("--graphs", type=int, default=10, help="graphs per row (default: %(default)s)")
    add("--seed", type=int, default=0, help="seed of the graphs (default: %(default)s)")
    add("--core", type=int, help="the core to run on (default: the first allowed)")
    options = parser.parse_args()
    if options.graphs < 1:
        parser.error("--graphs must be positive")
    pin(options.core)
    with Path(__file__).with_name("paper_table.csv").open(newline="") as file:
        sizes = [(int(row["n"]), int(row["m"])) for row in csv.DictReader(file)]
    for solver in (nx_fvs.min_weight_fvs, igraph_fvs):  # Imports on first use are not timed.
        solver(nx.petersen_graph())

    print("| n | m | nx_fvs ms | igraph ms | speed-up |\n| --: | --: | --: | --: | --: |")
    slowest = max(compare(10, m, options)[0] for m in (15, 28, 45))
    speedup = geometric_mean([compare(n, m, options)[1] for n, m in sizes if n >= 12])
    print(f"\nFrom n=12: {speedup:.1f} times igraph's speed, geometric mean (target 10, aim 100).")
    print(f"10 nodes: {slowest:.3f} ms a call in the slowest row (target: under 1 ms).")


if __name__ == "__main__":
    main()
