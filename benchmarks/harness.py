"""What the benchmarks on a folder of graphs share: options, checks, the CSV and the summary."""

from __future__ import annotations

import argparse
import csv
import math
import os
import shlex
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import networkx as nx

from benchmarks import datasets, peers

Runs = Mapping[str, Callable[[], peers.Outcome]]
Figure = tuple[str, str, str]
"""What is measured, its value and its target."""


@dataclass
class Row:
    file: str
    n: int
    m: int
    expected: datasets.Expected
    outcomes: dict[str, peers.Outcome] = field(default_factory=dict)
    weights: dict[str, int] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)

    @property
    def ours(self) -> peers.Outcome:
        return self.outcomes["nx_fvs"]

    def proven_by(self, solver: str) -> bool:
        return solver in self.outcomes and self.outcomes[solver].proven


def is_fvs(G: nx.Graph, nodes: set[object]) -> bool:
    rest = G.__class__()
    rest.add_edges_from((u, v) for u, v in G.edges() if u not in nodes and v not in nodes)
    is_acyclic = nx.is_directed_acyclic_graph if G.is_directed() else nx.is_forest
    return nodes <= set(G) and (len(rest) == 0 or is_acyclic(rest))


def checked_weight(G: nx.Graph, nodes: set[object]) -> int:
    """The weight of a set. An invalid one ends the run."""
    if not is_fvs(G, nodes):
        sys.exit(f"an invalid set for a {G}")
    return sum(G.nodes[v].get("weight", 1) for v in nodes)


def contradictions(row: Row) -> Iterator[str]:
    """No proof and no bound may lie above a set that exists, nor a set below a known optimum."""
    optimum, best_known = row.expected.optimum, row.expected.best_known
    sets = row.weights | {"optimum": optimum, "best_known": best_known}
    bounds = {f"{s}'s proven value": w for s, w in row.weights.items() if row.proven_by(s)}
    bounds |= {"our lower bound": row.ours.lower_bound, "optimum": optimum}
    for claim, bound in bounds.items():
        for source, weight in sets.items():
            if bound is not None and weight is not None and bound > weight:
                yield f"{claim} {bound} exceeds {weight} ({source})"


def progress(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)


def share(good: list[Row], rows: list[Row], name_others: bool = False) -> str:
    others = [row.file for row in rows if row not in good] if name_others else []
    return f"{len(good)} of {len(rows)}" + (f"; not {', '.join(others)}" if others else "")


def pin(core: int | None, count: int = 1) -> None:
    """Child processes inherit the cores."""
    if not hasattr(os, "sched_setaffinity"):
        progress("This system cannot pin a process, so a peer may use several cores.\n")
        return
    allowed = os.sched_getaffinity(0)
    if core is not None and core not in allowed:
        sys.exit(f"--core must be one of {sorted(allowed)}")
    os.sched_setaffinity(0, sorted(allowed, key=lambda other: (other != core, other))[:count])


def add_options(parser: argparse.ArgumentParser, peer_help: str | None) -> None:
    add = parser.add_argument
    add("folder", type=Path, help="graph files, and optionally expected.tsv")
    add("--peer", type=shlex.split, metavar="COMMAND", help=peer_help)
    add("--random-weights", action="store_true", help="seeded weights from 1 to 100")
    add("--seed", type=int, default=0, help="seed of those weights (default: %(default)s)")
    add("--time-limit", type=float, default=10, help="seconds a graph (default: %(default)s)")
    add("--only", nargs="+", metavar="NAME", help="beginnings of file names")
    add("--core", type=int, help="the core to run on (default: the first allowed)")
    add("--csv", type=Path, help="default: in benchmarks/, named after the folder")
    add("--plot", type=Path, help="default: in docs/img/, named after the folder")


def parse(parser: argparse.ArgumentParser) -> argparse.Namespace:
    """The checked options, with the ``files`` that they select."""
    options = parser.parse_args()
    if not 0 < options.time_limit < math.inf:
        parser.error("--time-limit must be positive and finite")
    if options.peer and not shutil.which(options.peer[0]):
        parser.error(f"cannot run the peer {options.peer[0]}")
    options.files = datasets.graph_files(options.folder) if options.folder.is_dir() else []
    if not options.files:
        parser.error(f"{options.folder} is not a folder with {', '.join(datasets.SUFFIXES)} files")
    if options.only:
        names = tuple(name for word in options.only for name in word.split(",") if name)
        for name in names:
            if not any(path.name.startswith(name) for path in options.files):
                parser.error(f"no graph's name begins with {name}")
        options.files = [path for path in options.files if path.name.startswith(names)]
    return options


def name_outputs(options: argparse.Namespace, stem: str) -> None:
    stem += "_random" * options.random_weights
    options.csv = options.csv or Path(f"benchmarks/{stem}.csv")
    options.plot = options.plot or Path(f"docs/img/{stem}.png")
    for path in (options.csv, options.plot):
        path.parent.mkdir(parents=True, exist_ok=True)


def _measure(row: Row, G: nx.Graph, runs: Runs, limit: float) -> None:
    for solver, run in runs.items():
        try:
            outcome = run()
        except peers.PeerError as error:
            outcome = peers.Outcome(limit)
            row.faults.append(str(error))
        if outcome.nodes is not None and is_fvs(G, outcome.nodes):
            row.weights[solver] = sum(G.nodes[v].get("weight", 1) for v in outcome.nodes)
        elif outcome.nodes is not None:
            row.faults.append(f"{solver} gave an invalid set")
            outcome = peers.Outcome(outcome.seconds)
        row.outcomes[solver] = outcome
        verdict = f"{outcome.seconds:.3f} s" if outcome.proven else "unproven"
        progress(f"  {solver} {row.weights.get(solver, '-')} ({verdict})")
    row.faults += contradictions(row)


def _record(row: Row, solvers: Sequence[str]) -> dict[str, object]:
    fields: dict[str, object] = {"file": row.file, "n": row.n, "m": row.m}
    fields |= {"optimum": row.expected.optimum, "best_known": row.expected.best_known}
    fields["lower_bound"] = row.ours.lower_bound
    for solver in solvers:
        outcome = row.outcomes.get(solver)
        fields[f"{solver}_proven"] = outcome and int(outcome.proven)
        fields[f"{solver}_s"] = outcome and round(outcome.seconds, 6)
        fields[f"{solver}_weight"] = row.weights.get(solver)
    return fields | {"engines": row.ours.engines}


def measure_all(
    options: argparse.Namespace, solvers: Sequence[str], runs: Callable[[nx.Graph], Runs]
) -> list[Row]:
    """Runs the solvers on each graph, checks their sets, and writes the CSV as it goes."""
    expected = {} if options.random_weights else datasets.read_expected(options.folder)
    for G in nx.petersen_graph(), nx.petersen_graph().to_directed():
        peers.run_nx_fvs(G, 10)  # Imports on first use are no part of any time.
    rows: list[Row] = []
    with options.csv.open("w", newline="", buffering=1) as file:
        writer = csv.writer(file, lineterminator="\n")
        for number, path in enumerate(options.files, 1):
            progress(f"[{number}/{len(options.files)}] {path.name}")
            try:
                G = datasets.read(path)
            except ValueError as error:
                sys.exit(f"\ncannot read {path}: {error}")
            if options.random_weights:
                datasets.set_random_weights(G, f"{options.seed} {path.name}")
            known = expected.get(path.name, datasets.Expected())
            row = Row(path.name, len(G), G.number_of_edges(), known)
            _measure(row, G, runs(G), options.time_limit)
            progress("".join(f"\n  FAILED: {fault}" for fault in row.faults) + "\n")
            fields = _record(row, solvers)
            writer.writerows([fields.values()] if rows else [fields.keys(), fields.values()])
            rows.append(row)
    return rows


def report(title: str, figures: Iterable[Figure], rows: list[Row]) -> None:
    """Prints the summary. A failed check ends the run with an error."""
    faults = [f"{row.file}: {fault}" for row in rows for fault in row.faults]
    print(f"| {title} | Measured | Target |\n|---|---|---|")
    for figure in (*figures, ("Failed checks", str(len(faults)), "0")):
        print(f"| {' | '.join(figure)} |")
    if faults:
        sys.exit("\n".join(faults))
