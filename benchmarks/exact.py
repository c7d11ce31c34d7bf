"""Solve a folder of graphs with nx_fvs, igraph and a peer on one core, and check every set."""

from __future__ import annotations

import argparse
import math
from collections.abc import Iterator
from statistics import geometric_mean

import networkx as nx

from benchmarks import datasets, harness, peers
from benchmarks.exact_plot import plot
from benchmarks.harness import Figure, Row, share

SOLVERS = ("nx_fvs", "igraph", "peer")
RESOLUTION = 1e-3
"""A peer time that was rounded to zero counts as this much."""


def figures(rows: list[Row], options: argparse.Namespace) -> Iterator[Figure]:
    """Each figure with its target. The counts are those set for the whole collections."""
    weighted = all(row.file.endswith(".fvs") for row in rows)
    target = "PACE 2016: 70 of 100 (aim 80), and 10 more than the peer"
    if options.random_weights:
        target = "as many as with unit weights, less 5"
    elif weighted:
        target = "all with a known optimum"
    for solver in SOLVERS:
        if tried := [row for row in rows if solver in row.outcomes]:
            proven = [row for row in tried if row.proven_by(solver)]
            yield f"Proven by {solver}", share(proven, tried), target if solver == "nx_fvs" else ""

    if theirs := [row for row in rows if row.proven_by("peer")]:
        both = [row for row in theirs if row.ours.proven]
        yield "The peer's graphs that we prove", share(both, theirs, True), "all but 2"
        ratio = geometric_mean(
            max(row.outcomes["peer"].seconds, RESOLUTION) / row.ours.seconds for row in theirs
        )
        yield "Speed-up on the peer's graphs, a miss at its full time", f"{ratio:.1f}", "3 (aim 10)"
    if known := [row for row in rows if row.expected.optimum is not None]:
        quick = [row for row in known if row.ours.proven and row.ours.seconds <= 1]
        yield "Known optima proven within 1 s", share(quick, known), "all" if weighted else ""
    if left := [r for r in rows if not r.ours.proven and r.expected.best_known is not None]:
        matched = [r for r in left if r.weights.get("nx_fvs", math.inf) <= r.expected.best_known]
        yield "Unproven, `best_known` matched or beaten", share(matched, left, True), "all"
    overshoot = max(0, max(row.ours.seconds for row in rows) - options.time_limit)
    allowed = max(0.2, options.time_limit / 10)
    yield "Worst overshoot of the limit", f"{overshoot:.3f} s", f"{allowed:g} s"


def runs(G: nx.Graph, options: argparse.Namespace) -> harness.Runs:
    limit = options.time_limit
    found = {"nx_fvs": lambda: peers.run_nx_fvs(G, limit)}
    if not options.no_igraph:
        found["igraph"] = lambda: peers.run_igraph(G, limit)
    if options.peer and not datasets.is_weighted(G):
        found["peer"] = lambda: peers.run_peer(options.peer, G, limit)
    return found


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.exact", description=__doc__)
    harness.add_options(parser, peers.run_peer.__doc__)
    parser.add_argument("--no-igraph", action="store_true")
    options = harness.parse(parser)
    harness.name_outputs(options, f"exact_{options.folder.resolve().name}")
    harness.pin(options.core)
    rows = harness.measure_all(options, SOLVERS, lambda G: runs(G, options))
    plot(options.csv, options.plot, options.time_limit)
    harness.progress(f"Wrote {options.csv} and {options.plot}.\n")
    harness.report(f"One core, {options.time_limit:g} s a graph", figures(rows, options), rows)


if __name__ == "__main__":
    main()
