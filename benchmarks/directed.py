"""Directed graphs beside igraph on one core: random digraphs, tournaments and de Bruijn graphs.

The family "small" is a grid of random digraphs: 15 to 50 nodes, with 3, 5 or 8 arcs a node.
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from statistics import geometric_mean

import networkx as nx

import nx_fvs
from benchmarks import datasets, peers
from benchmarks.harness import checked_weight, pin


def de_bruijn(symbols: int, length: int) -> nx.DiGraph:
    n = symbols**length
    return nx.DiGraph((v, (v * symbols + s) % n) for v in range(n) for s in range(symbols))


def graphs(seed: int) -> Iterator[tuple[str, str, nx.DiGraph]]:
    for n, m in ((n, degree * n) for n in (15, 20, 30, 40, 50) for degree in (3, 5, 8)):
        yield "small", f"n={n}, m={m}", nx.gnm_random_graph(n, m, seed, directed=True)
    for n, m in (20, 80), (40, 200), (50, 500), (80, 320), (150, 450), (400, 900), (2000, 3400):
        yield "random", f"n={n}, m={m}", nx.gnm_random_graph(n, m, seed, directed=True)
    for n in 12, 16, 20, 25, 30, 50:
        yield "tournament", f"n={n}", nx.tournament.random_tournament(n, seed)
    for symbols, length in (2, 5), (2, 7), (2, 8), (2, 9), (3, 4), (3, 5), (4, 3), (5, 3):
        yield "de Bruijn", f"B({symbols}, {length})", de_bruijn(symbols, length)


def weighted_cases(seed: int) -> Iterator[tuple[str, str, str, nx.DiGraph]]:
    for family, size, G in graphs(seed):
        yield family, size, "1", G.copy()
        datasets.set_random_weights(G, f"{seed} {size}")
        yield family, size, "1..100", G


def weigh(G: nx.DiGraph, outcome: peers.Outcome) -> int | None:
    return None if outcome.nodes is None else checked_weight(G, outcome.nodes)


def summary(pairs: list[tuple[peers.Outcome, peers.Outcome]]) -> str:
    ratios = [theirs.seconds / ours.seconds for ours, theirs in pairs if theirs.proven]
    at_least = geometric_mean(theirs.seconds / ours.seconds for ours, theirs in pairs)
    counts = f"{len(pairs)} | {sum(ours.proven for ours, _ in pairs)} | {len(ratios)}"
    return f"{counts} | {f'{geometric_mean(ratios):.1f}' if ratios else ''} | {at_least:.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.directed", description=__doc__)
    add = parser.add_argument
    add("--time-limit", type=float, default=5, help="seconds a graph (default: %(default)s)")
    add("--seed", type=int, default=0, help="seed of the graphs (default: %(default)s)")
    add("--core", type=int, help="the core to run on (default: the first allowed)")
    options = parser.parse_args()
    pin(options.core)
    for solve in peers.igraph_fvs, nx_fvs.solve:  # Imports on first use are not timed.
        solve(de_bruijn(3, 3))

    groups: dict[tuple[str, str], list[tuple[peers.Outcome, peers.Outcome]]] = {}
    print("| family | size | weights | weight | nx_fvs s | igraph s |\n|---|---|---|--:|--:|--:|")
    cases = list(weighted_cases(options.seed))
    # Starting igraph's process slows the next call here, so all ours come first.
    outcomes = [peers.run_nx_fvs(G, options.time_limit) for *_, G in cases]
    for (family, size, weights, G), ours in zip(cases, outcomes, strict=True):
        theirs = peers.run_igraph(G, options.time_limit)
        weight, optimum = weigh(G, ours), weigh(G, theirs)
        if optimum is not None and not ours.lower_bound <= optimum <= weight:
            sys.exit(f"{family} {size}: igraph's {optimum} contradicts {ours}")
        times = (f"{o.seconds:.4f}" if o.proven else "unproven" for o in (ours, theirs))
        print(f"| {family} | {size} | {weights} | {weight} | {' | '.join(times)} |", flush=True)
        for name in family, "all":
            groups.setdefault((weights, name), []).append((ours, theirs))
    print(
        "\nSpeed-ups are geometric means (target 100 on small weighted graphs). The first is over"
    )
    print("the graphs that igraph proves; the second counts a miss at the time limit.\n")
    print("| weights | family | graphs | we prove | igraph proves | speed-up | with misses |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for weights, family in sorted(groups, key=lambda key: (key[0], key[1] == "all")):
        print(f"| {weights} | {family} | {summary(groups[weights, family])} |")


if __name__ == "__main__":
    main()
