"""Solve a folder of digraphs beside a solver of PACE 2022, and check every set.

Our time runs from the networkx graph to the set. The peer's runs from starting its process to its
end, so it includes reading the file.
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from statistics import fmean, geometric_mean

import networkx as nx

from benchmarks import harness, peers
from benchmarks.exact_plot import plot
from benchmarks.harness import Figure, Row, share

SOLVERS = {"exact": ("nx_fvs", "peer"), "anytime": ("nx_fvs", "approximate", "peer")}
FUNCTIONS = {"approximate": "`approximate_fvs`", "nx_fvs": "`solve`"}
SLOW = 0.1
"""Below this many seconds, the peer's time is mostly that of starting it."""


def runs(G: nx.DiGraph, options: argparse.Namespace) -> harness.Runs:
    limit, is_exact = options.time_limit, options.track == "exact"
    found = {"nx_fvs": lambda: peers.run_nx_fvs(G, limit, options.workers)}
    if not is_exact:
        found["approximate"] = lambda: peers.run_approximate(G, limit, options.workers)
    if options.peer:
        found["peer"] = lambda: peers.run_pace2022(options.peer, G, limit, exact=is_exact)
    return found


def exact_figures(rows: list[Row]) -> Iterator[Figure]:
    ours = [row for row in rows if row.ours.proven]
    yield "Proven by nx_fvs", share(ours, rows), "10% more than the peer"
    if not any("peer" in row.outcomes for row in rows):
        return
    theirs = [row for row in rows if row.proven_by("peer")]
    both = [row for row in theirs if row.ours.proven]
    yield "Proven by the peer", share(theirs, rows), ""
    yield "The peer's graphs that we prove", share(both, theirs, True), "all"
    if slow := [row for row in both if row.outcomes["peer"].seconds > SLOW]:
        ratio = geometric_mean(row.outcomes["peer"].seconds / row.ours.seconds for row in slow)
        name = f"Speed-up where both finish and the peer takes over {SLOW} s, geometric mean"
        yield name, f"{ratio:.2f} on {len(slow)} graphs", "2"


def against_the_peer(rows: list[Row], solver: str) -> Iterator[Figure]:
    name, is_main = FUNCTIONS[solver], solver == "approximate"
    if not (rows := [row for row in rows if {solver, "peer"} <= row.weights.keys()]):
        return
    good = [row for row in rows if row.weights[solver] <= row.weights["peer"]]
    yield f"{name}: no larger than the peer", share(good, rows), "80%" if is_main else ""
    excess, file = max(
        ((row.weights[solver] - row.weights["peer"]) / max(row.weights["peer"], 1), row.file)
        for row in rows
    )
    yield f"{name}: worst excess", f"{excess:+.2%} on {file}", "0.5%" if is_main else "1.5%"
    ours, theirs = (sum(row.weights[who] for row in rows) for who in (solver, "peer"))
    yield f"{name}: total", f"{ours:,} against {theirs:,}", "smaller" if is_main else ""


def against_the_best_known(rows: list[Row], solver: str) -> Iterator[Figure]:
    rows = [row for row in rows if solver in row.weights and row.expected.best_known]
    excess = {row.file: row.weights[solver] - row.expected.best_known for row in rows}
    if not rows:
        return
    name = FUNCTIONS[solver]
    matched = [row for row in rows if excess[row.file] <= 0]
    yield f"{name}: no larger than the best known", share(matched, rows), "80%"
    near = [row for row in rows if excess[row.file] <= max(1, 0.002 * row.expected.best_known)]
    yield f"{name}: within 0.2% or one node of it", share(near, rows), "all"
    worst, file = max((excess[row.file] / row.expected.best_known, row.file) for row in rows)
    yield f"{name}: worst excess over it", f"{worst:+.2%} on {file}", "0.6%"


def gap(row: Row) -> float:
    weight = row.weights.get("nx_fvs")
    return 1 if weight is None else (weight - (row.ours.lower_bound or 0)) / max(weight, 1)


def anytime_figures(rows: list[Row]) -> Iterator[Figure]:
    if tried := [row for row in rows if "peer" in row.outcomes]:
        answered = [row for row in tried if "peer" in row.weights]
        yield "Graphs on which the peer gave a set", share(answered, tried, True), ""
    for solver, name in FUNCTIONS.items():
        yield from against_the_peer(rows, solver)
        yield from against_the_best_known(rows, solver)
        if not tried:
            yield f"{name}: total", f"{sum(row.weights.get(solver, 0) for row in rows):,}", ""
    released = [row.expected.released_gap for row in rows]
    target = "" if None in released else f"half of {fmean(g or 0 for g in released):.2%}"
    yield "`solve`: mean gap", f"{fmean(map(gap, rows)):.2%}", target
    yield "`solve`: proven", share([row for row in rows if row.ours.proven], rows), ""


def overshoot(rows: list[Row], limit: float) -> Figure:
    longest = max(row.outcomes[s].seconds for row in rows for s in FUNCTIONS if s in row.outcomes)
    return "Our worst overshoot of the limit", f"{max(0, longest / limit - 1):.1%}", "20%"


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.pace2022", description=__doc__)
    parser.add_argument("track", choices=SOLVERS)
    harness.add_options(parser, peers.run_pace2022.__doc__)
    parser.add_argument("--no-peer", action="store_true", help="implied by --random-weights")
    parser.add_argument("--workers", type=int, default=1, help="our threads and cores (default: 1)")
    options = harness.parse(parser)
    if options.no_peer or options.random_weights:
        options.peer = None
    elif not options.peer:
        parser.error("give --peer COMMAND or --no-peer")
    if options.workers < 1:
        parser.error("--workers must be positive")
    if others := [path.name for path in options.files if path.suffix != ".gz"]:
        parser.error(f"{others[0]} is not a gzipped digraph in the format of PACE 2022")
    folder = options.folder.resolve().name
    stem = (
        f"pace2022_{options.track}"
        if folder in ("exact", "heuristic")
        else f"{folder}_{options.track}"
    )
    harness.name_outputs(options, stem + f"_workers{options.workers}" * (options.workers > 1))
    return options


def main() -> None:
    options = parse_options()
    harness.pin(options.core, options.workers)
    limit, is_exact = options.time_limit, options.track == "exact"
    rows = harness.measure_all(options, SOLVERS[options.track], lambda G: runs(G, options))
    cores = "one core" if options.workers == 1 else f"{options.workers} cores"
    harness.progress(f"Wrote {options.csv}.\n")
    if is_exact:
        plot(options.csv, options.plot, limit, cores)
        harness.progress(f"Wrote {options.plot}.\n")
    figures = [*(exact_figures if is_exact else anytime_figures)(rows), overshoot(rows, limit)]
    harness.report(f"{cores.capitalize()}, {limit:g} s a graph", figures, rows)


if __name__ == "__main__":
    main()
