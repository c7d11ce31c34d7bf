"""The speed-up of ``workers`` and of a local Dask cluster, on graphs that take over 2 s alone."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import networkx as nx

import nx_fvs
from benchmarks import datasets
from benchmarks.harness import is_fvs

SLOW = 2.0


def generated() -> Iterator[tuple[str, nx.Graph]]:
    for n, m in (96, 700), (100, 1400), (120, 350), (150, 340):
        for seed in 1, 2:
            yield f"gnm({n}, {m}, {seed})", nx.gnm_random_graph(n, m, seed)
    yield "gnm(170, 680, 1), directed", nx.gnm_random_graph(170, 680, 1, directed=True)
    yield "gnm(96, 1000, 1), directed", nx.gnm_random_graph(96, 1000, 1, directed=True)
    yield (
        "8 of gnm(84, 580)",
        nx.disjoint_union_all(nx.gnm_random_graph(84, 580, s) for s in range(8)),
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.parallel", description=__doc__)
    add = parser.add_argument
    add("files", nargs="*", type=Path, help="graphs to try beside the generated ones")
    add("--workers", type=int, default=2, help="cores to use (default: %(default)s)")
    add("--time-limit", type=float, default=15, help="for one worker (default: %(default)s)")
    add("--dask", action="store_true", help="also with a LocalCluster on all cores but one")
    options = parser.parse_args()
    graphs = [*generated(), *((path.name, datasets.read(path)) for path in options.files)]
    with ExitStack() as stack:
        ways: dict[str, dict[str, Any]] = {"workers": {"workers": options.workers}}
        if options.dask:
            from distributed import Client

            size = {"n_workers": options.workers - 1, "threads_per_worker": 1}
            client = stack.enter_context(Client(**size, host="127.0.0.1", dashboard_address=None))
            client.run(nx_fvs.is_fvs, nx.Graph(), [])  # Imports are not timed.
            ways["dask"] = {"executor": client.get_executor()}
        ratios: dict[str, list[float]] = {way: [] for way in ways}
        print(f"| graph | alone, s | {' | '.join(ways)} |\n|---|--:|{'--:|' * len(ways)}")
        for name, G in graphs:
            alone = nx_fvs.solve(G, workers=1, time_limit=options.time_limit)
            if not alone.optimal or alone.seconds < SLOW:
                print(f"{name} is left out: {alone.seconds:.1f} s", file=sys.stderr)
                continue
            for way, arguments in ways.items():
                result = nx_fvs.solve(G, **arguments)
                if result.weight != alone.weight or not is_fvs(G, result.nodes):
                    sys.exit(f"{name}: {way} gave {result.weight}, not {alone.weight}")
                ratios[way].append(alone.seconds / result.seconds)
            cells = " | ".join(f"{values[-1]:.2f}" for values in ratios.values())
            print(f"| {name} | {alone.seconds:.1f} | {cells} |", flush=True)
    for way, values in ratios.items():
        if values:
            print(f"{way}: {geometric_mean(values):.2f} times as fast, on {len(values)} graphs")
    print("The target for two workers is 1.5 in the geometric mean.")


if __name__ == "__main__":
    main()
