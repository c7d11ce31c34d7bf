"""Solve graphs with ``proof=``, check each proof, and report its size and the checker's time."""

from __future__ import annotations

import argparse
import tempfile
import time
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import networkx as nx

import nx_fvs
from benchmarks import datasets
from benchmarks.harness import progress

CHECKER_FACTOR, CHECKER_SECONDS = 20, 1
"""The checker should take at most this many times the solve's time, plus these seconds."""


@dataclass(frozen=True)
class Run:
    is_optimal: bool
    solving: float
    checking: float
    size: int

    @property
    def allowance_used(self) -> float:
        return self.checking / (CHECKER_FACTOR * self.solving + CHECKER_SECONDS)


def run(name: str, G: nx.Graph, options: argparse.Namespace, path: Path) -> Run:
    solve = nx_fvs.solve_fas if options.arcs else nx_fvs.solve
    result = solve(G, time_limit=options.time_limit, proof=path)
    began = time.perf_counter()
    bound = nx_fvs.check_proof(G, path, arcs=options.arcs)
    done = Run(
        bound == result.weight, result.seconds, time.perf_counter() - began, path.stat().st_size
    )
    if bound != result.lower_bound:
        raise SystemExit(f"{name}: the proof gives {bound}, and the result {result.lower_bound}")
    times = f"solved in {done.solving:.2f} s, checked in {done.checking:.2f} s"
    progress(f"{name}: {result.weight} >= {bound}, {times}, {done.size:,} bytes\n")
    return done


def graphs(options: argparse.Namespace) -> Iterator[tuple[str, nx.Graph]]:
    if options.folder is None:
        yield from papers_graphs()
        return
    for path in sorted(options.folder.iterdir()):
        if path.suffix != ".tsv" and path.name.startswith(tuple(options.only)):
            with warnings.catch_warnings(action="ignore"):
                G = (
                    nx_fvs.read_graph(path, format=options.format)
                    if options.format
                    else datasets.read(path)
                )
            yield path.name, G


def papers_graphs() -> Iterator[tuple[str, nx.Graph]]:
    """Random graphs of the paper's sizes, from sparse to complete, with and without weights."""
    for n in range(10, 19):
        for m in range(n, n * (n - 1) // 2 + 1, n):
            G = nx.gnm_random_graph(n, m, seed=n * m)
            yield f"{n} nodes, {m} edges", G
            datasets.set_random_weights(G, f"{n} {m}")
            yield f"{n} nodes, {m} edges, weighted", G


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.proofs", description=__doc__)
    add = parser.add_argument
    add("folder", nargs="?", type=Path, help="graph files; default: graphs of the paper's sizes")
    add("--only", nargs="+", default=[""], metavar="NAME", help="beginnings of file names")
    add("--format", help="as for read_graph")
    add("--arcs", action="store_true", help="solve for arc sets")
    add("--time-limit", type=float, default=10, help="seconds a graph (default: 10)")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        runs = [run(name, G, options, Path(folder, "proof.gz")) for name, G in graphs(options)]
    optimal = [each for each in runs if each.is_optimal]
    sizes = [each.size / 1000 for each in optimal] or [0]
    print(f"Checked optima: {len(optimal)} of {len(runs)}")
    print(f"Their gzipped size: median {median(sizes):,.1f} kB, largest {max(sizes):,.1f} kB")
    seconds = [each.checking for each in runs]
    print(f"The checker's time: median {median(seconds):.3f} s, longest {max(seconds):.2f} s")
    used = max(each.allowance_used for each in runs)
    print(f"Most of its allowance used: {used:.0%} (target: under 100%)")


if __name__ == "__main__":
    main()
