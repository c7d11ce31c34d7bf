"""Write generated stand-ins for social, web and road digraphs, for ``benchmarks.pace2022``."""

from __future__ import annotations

import argparse
import gzip
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from random import Random

import networkx as nx

from benchmarks.datasets import pace2022_text


def social(n: int, reciprocity: float, rng: Random) -> nx.DiGraph:
    """Ties with hubs and triangles (Holme and Kim), of which a share is mutual."""
    G = nx.empty_graph(n, nx.DiGraph)
    for tie in nx.powerlaw_cluster_graph(n, 5, 0.5, rng).edges:
        u, v = tie if rng.random() < 0.5 else tie[::-1]
        G.add_edges_from([(u, v), (v, u)] if rng.random() < reciprocity else [(u, v)])
    return G


def web(n: int, updates: float, rng: Random) -> nx.DiGraph:
    """A page copies most links of an older one (Kumar and others), and joins a site whose home
    page it may link to. Copying alone makes no cycle, so a share of pages get later links."""
    G, home = nx.empty_graph(n, nx.DiGraph), 0
    for page in range(1, n):
        model = list(G[rng.randrange(page)])
        links = rng.sample(model, min(len(model), 5))
        G.add_edges_from((page, v if rng.random() < 0.7 else rng.randrange(page)) for v in links)
        if rng.random() < 0.05:
            home = page
            continue
        G.add_edge(rng.randrange(home, page), page)
        if rng.random() < 0.6:
            G.add_edge(page, home)
    G.add_edges_from(rng.sample(range(n), 2) for _ in range(int(updates * n)))
    return G


def road(side: int, one_way: float, rng: Random) -> nx.DiGraph:
    """A grid with gaps and a few diagonals. A share of its streets, of 8 blocks, is one-way."""
    G = nx.empty_graph(side * side, nx.DiGraph)
    lines = [range(i * side, (i + 1) * side) for i in range(side)]
    lines += [range(i, side * side, side) for i in range(side)]
    streets = [line[at : at + 9] for line in lines for at in range(0, side, 8)]
    corners = (v for v in range(side * (side - 1)) if (v + 1) % side and rng.random() < 0.05)
    for street in streets + [range(v, v + side + 2, side + 1) for v in corners]:
        blocks = [b for b in pairwise(street[:: rng.choice([1, -1])]) if rng.random() < 0.85]
        G.add_edges_from(blocks)
        if rng.random() >= one_way:
            G.add_edges_from((v, u) for u, v in blocks)
    return G


def graphs(seed: int) -> Iterator[tuple[str, nx.DiGraph]]:
    for side in 30, 100, 300:
        for family, size, shares in (
            (social, side * side, (0.1, 0.4, 0.8)),
            (web, side * side, (0.05, 0.5)),
            (road, side, (0.1, 0.5, 0.9)),
        ):
            for part in shares:
                name = f"{family.__name__}_{side * side:05}_{round(100 * part):02}"
                yield name, family(size, part, Random(f"{seed} {name}"))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.stand_ins", description=__doc__)
    parser.add_argument("folder", type=Path, help="where to write them")
    parser.add_argument("--seed", type=int, default=0, help="default: %(default)s")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    for name, G in graphs(options.seed):
        (options.folder / f"{name}.gz").write_bytes(gzip.compress(pace2022_text(G).encode(), 1))
        print(f"{name}: {len(G):,} nodes, {G.number_of_edges():,} arcs")


if __name__ == "__main__":
    main()
