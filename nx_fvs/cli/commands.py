"""The table of commands, and the short ones: model, check and info."""

from __future__ import annotations

from argparse import Namespace
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

from nx_fvs import api
from nx_fvs.api.edge_translation import surviving_cycle
from nx_fvs.api.restored_cycles import RestoredCycles
from nx_fvs.cli import facts, gate, inputs, output, proofs, rules, solving, targets, weights
from nx_fvs.errors import ModelTooLargeError
from nx_fvs.graph.arrays import Mask
from nx_fvs.graph.edges import EdgeLabels
from nx_fvs.graph.sources import EdgeWeightSource, WeightSource, edge_weights, node_weights
from nx_fvs.graph.weights import Costs
from nx_fvs.ilp.formulations.files import WRITERS
from nx_fvs.native import routines
from nx_fvs.problems import from_networkx


def model(args: Namespace) -> int:
    rules.check_flags(args)
    rules.refuse(args, "model", "the written models break all cycles")
    targets.check("-o", args.output, WRITERS)
    G, format = inputs.graph(args)
    if args.arcs:
        inputs.require_directed(G, format, "a model with --arcs")
    build = partial(
        api.build_model,
        G,
        arcs=args.arcs,
        strengthened=args.strengthened,
        constraints=rules.constraints(G, args),
        **inputs.question(G, args),
    )
    method = args.method or ("cycle" if G.is_directed() else "flow")
    try:
        built = build(method=method)
    except ModelTooLargeError:
        if args.method:
            raise
        method = "flow"
        built = build(method=method)
    built.write(args.output)
    rows, columns = built.A.shape
    size = f"{rows:,} rows and {columns:,} columns"
    name = f"strengthened {method}" if args.strengthened else method
    output.say(f"{args.output}: the {name} model, with {size}; {output.reading(G, format)}")
    return 0


def check(args: Namespace) -> int:
    rules.check_flags(args)
    gate.check_flags(args)
    proofs.check_flags(args)
    if args.baseline:
        return gate.check(args)
    G, format = inputs.graph(args)
    members = None if args.set is None else inputs.saved_set(G, args.set, args)
    output.say(output.reading(G, format))
    if members is not None and (status := _check_set(G, members, args)):
        return status
    return 0 if args.proof is None else proofs.check(G, members, args)


def _check_set(G: nx.Graph, members: set[Any], args: Namespace) -> int:
    if args.at_most or args.through or args.cycles != "all":
        return _check_rules(G, members, args)
    return (_check_edges if args.arcs else _check_nodes)(G, members, weights.chosen(G, args))


def _check_rules(G: nx.Graph, members: set[Any], args: Namespace) -> int:
    edges, choice, limits = EdgeLabels(G), rules.choice(G, args), rules.constraints(G, args)
    names, weight = edges.node_labels.nodes, weights.chosen(G, args)
    labels = edges if args.arcs else edges.node_labels
    chosen, noun = labels.mask(members, "SET"), output.edge_noun(G) if args.arcs else "node"
    for place, limit in enumerate(limits):
        if (count := int((chosen & labels.mask(limit.members, "--at-most")).sum())) > limit.at_most:
            broken = rules.spelled_limit(args, place)
            output.write(f"invalid: the set takes {output.counted(count, noun)} against {broken}\n")
            return 1
    if choice.counts_all:
        return (_check_edges if args.arcs else _check_nodes)(G, members, weight)
    removed = np.zeros(len(names), dtype=np.bool_) if args.arcs else chosen
    cut = chosen if args.arcs else np.zeros(len(edges), dtype=np.bool_)
    if cycle := RestoredCycles(choice.of(edges), removed, cut).surviving():
        return _invalid(G, [names[v] for v in cycle], rules.cycle_noun(args))
    if args.arcs:
        return _valid(chosen, Costs(edge_weights(edges, weight), edges, "edge"), noun)
    return _valid(chosen, Costs(node_weights(G, names, weight), names), noun)


def _check_nodes(G: nx.Graph, nodes: set[Any], weight: WeightSource) -> int:
    problem, labels = from_networkx(G)
    chosen = labels.mask(nodes, "SET")
    if cycle := routines.find_cycle(problem, chosen):
        return _invalid(G, [labels.nodes[v] for v in cycle])
    return _valid(chosen, Costs(node_weights(G, labels.nodes, weight), labels.nodes), "node")


def _check_edges(G: nx.Graph, edges: set[Any], weight: EdgeWeightSource) -> int:
    labels = EdgeLabels(G)
    chosen = labels.mask(edges, "SET")
    if cycle := surviving_cycle(labels, chosen):
        kind = nx.DiGraph if labels.directed else nx.MultiGraph
        steps = nx.find_cycle(kind(list(map(tuple, labels.ends[cycle].tolist()))))
        return _invalid(G, [labels.node_labels.nodes[step[0]] for step in steps])
    return _valid(chosen, Costs(edge_weights(labels, weight), labels, "edge"), output.edge_noun(G))


def _invalid(G: nx.Graph, cycle: list[Any], noun: str = "cycle") -> int:
    article = "an" if noun.startswith("odd") else "a"
    output.write(f"invalid: {article} {noun} survives: {output.cycle(G, cycle)}\n")
    return 1


def _valid(chosen: Mask, costs: Costs, noun: str) -> int:
    weight = "inf" if costs.infinite[chosen].any() else costs.plain(costs.total(chosen))
    output.write(f"valid: {output.counted(int(chosen.sum()), noun)}, weight {weight}\n")
    return 0


def info(args: Namespace) -> int:
    G, format = inputs.graph(args)
    weight = None if args.unweighted else args.weight or "weight"
    found = {"format": format} | facts.of(G, weight, absolute=args.absolute)
    output.write("".join(f"{name}: {fact}\n" for name, fact in found.items()))
    return 0


COMMANDS = {"solve": solving.solve, "model": model, "check": check, "info": info}
