"""Set quality under a time limit: three large random graphs, and the graphs of data folders."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from statistics import fmean

import networkx as nx

import nx_fvs
from benchmarks import datasets
from benchmarks.harness import checked_weight, pin

LARGE = (
    ("gnm_random_graph", (10**4, 5 * 10**4), "4,950"),
    ("gnm_random_graph", (10**5, 5 * 10**5), "50,500"),
    ("random_regular_graph", (3, 10**5), "25,026, and the bound 25,001"),
)


def large_graphs() -> None:
    print(
        "| `solve(G, time_limit=10)` | weight | bound | seconds | target |\n|---|--:|--:|--:|---|"
    )
    for generator, sizes, target in LARGE:
        G = getattr(nx, generator)(*sizes, seed=1)
        result = nx_fvs.solve(G, time_limit=10)
        weight = checked_weight(G, result.nodes)
        figures = f"{weight:,} | {result.lower_bound:,} | {result.seconds:.2f}"
        print(f"| `{generator}{sizes}` | {figures} | {target} |", flush=True)


def collections(folders: list[Path]) -> None:
    excess = {}
    for folder in folders:
        expected = datasets.read_expected(folder)
        for path in datasets.graph_files(folder):
            if best := expected.get(path.name, datasets.Expected()).best_known:
                G = datasets.read(path)
                excess[path.name] = (
                    checked_weight(G, nx_fvs.approximate_fvs(G, time_limit=1)) / best - 1
                )
    if not excess:
        sys.exit("no graph has a best_known in an expected.tsv")
    worst = max(excess, key=excess.__getitem__)
    print(f"\n`approximate_fvs(G, time_limit=1)` above `best_known`, on {len(excess)} graphs:")
    print(f"mean {fmean(excess.values()):+.3%} (target 0.5%)")
    print(f"worst {excess[worst]:+.3%} on {worst} (target 3%)")
    print(f"heavier on {sum(value > 0 for value in excess.values())}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.anytime", description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="as for benchmarks.exact")
    parser.add_argument("--core", type=int, help="the core to run on (default: the first allowed)")
    options = parser.parse_args()
    for folder in options.folders:
        if not folder.is_dir():
            parser.error(f"{folder} is not a folder")
    pin(options.core)
    large_graphs()
    if options.folders:
        collections(options.folders)


if __name__ == "__main__":
    main()
