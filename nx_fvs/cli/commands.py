"""The commands solve, model, check and info."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Hashable

import networkx as nx

from nx_fvs import api
from nx_fvs.cli import facts, output, targets
from nx_fvs.graph.sources import node_weights
from nx_fvs.graph.weights import Costs
from nx_fvs.ilp.formulations import FORMULATIONS
from nx_fvs.ilp.formulations.files import WRITERS
from nx_fvs.io import node_set, read_file
from nx_fvs.io.labels import Finder, spelled
from nx_fvs.io.source import Source
from nx_fvs.native import routines
from nx_fvs.problems import from_networkx


def solve(args: Namespace) -> int:
    if args.no_presolve and args.method not in FORMULATIONS:
        raise ValueError("--no-presolve needs --method flow, cycle or subset")
    if args.plot is not None:
        targets.check_plot(args.plot)
    G, format = _graph(args)
    try:
        result = api.solve(
            G,
            weight=args.weight or "weight",
            method=args.method,
            solver=args.solver,
            presolve=not args.no_presolve,
            time_limit=args.time_limit,
            keep=_nodes(G, args.keep, "--keep"),
            remove=_nodes(G, args.remove, "--remove"),
            seed=args.seed,
            progress=sys.stderr.isatty(),
            workers=args.workers,
            max_gap=args.max_gap,
        )
    except KeyboardInterrupt as interrupt:
        if hasattr(interrupt, "result"):
            output.report(G, interrupt.result, format, args.json)
        raise
    output.report(G, result, format, args.json)
    if args.plot is not None:
        targets.plot(G, result.nodes, args.plot)
    return 0


def model(args: Namespace) -> int:
    targets.check("-o", args.output, WRITERS)
    G, format = _graph(args)
    method = args.method or ("cycle" if G.is_directed() else "flow")
    built = api.build_model(G, weight=args.weight or "weight", method=method)
    built.write(args.output)
    rows, columns = built.A.shape
    size = f"{rows:,} rows and {columns:,} columns"
    output.say(f"{args.output}: the {method} model, with {size}; {output.reading(G, format)}")
    return 0


def check(args: Namespace) -> int:
    G, format = _graph(args)
    nodes = node_set.read(Source(args.set, fallback=args.encoding), G)
    output.say(output.reading(G, format))
    problem, labels = from_networkx(G)
    chosen = labels.mask(nodes, "SET")
    cycle = [labels.nodes[v] for v in routines.find_cycle(problem, chosen)]
    if cycle:
        link = " -> " if G.is_directed() else " -- "
        output.write(f"invalid: a cycle survives: {link.join(map(spelled, [*cycle, cycle[0]]))}\n")
        return 1
    costs = Costs(node_weights(G, labels.nodes, args.weight or "weight"), labels.nodes)
    weight = "inf" if costs.infinite[chosen].any() else costs.plain(costs.total(chosen))
    output.write(f"valid: {output.counted(len(nodes), 'node')}, weight {weight}\n")
    return 0


def info(args: Namespace) -> int:
    G, format = _graph(args)
    found = {"format": format} | facts.of(G, args.weight or "weight")
    output.write("".join(f"{name}: {fact}\n" for name, fact in found.items()))
    return 0


COMMANDS = {"solve": solve, "model": model, "check": check, "info": info}


def _graph(args: Namespace) -> tuple[nx.Graph, str]:
    if [args.file, args.weights, getattr(args, "set", None)].count("-") > 1:
        raise ValueError("only one file can be - (stdin)")
    columns = args.columns
    if columns and all(map(str.isdecimal, columns)):
        columns = list(map(int, columns))
    return read_file(
        args.file,
        format=args.format,
        weights=args.weights,
        directed=args.directed,
        multigraph=args.multigraph,
        header=args.header,
        encoding=args.encoding,
        columns=columns,
        loops=not args.ignore_loops,
        weight_name=args.weight,
    )


def _nodes(G: nx.Graph, texts: list[str], flag: str) -> list[Hashable]:
    """A text is one label if the graph has it, and otherwise labels between commas."""
    finder, nodes = Finder(G if texts else ()), []
    for text in texts:
        for label in [text] if finder.find(text) is not None else text.split(","):
            if (node := finder.find(label)) is None:
                raise ValueError(f"{flag}: {finder.unknown(label)}")
            nodes.append(node)
    return nodes
