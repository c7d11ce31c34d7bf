"""Reads the benchmark collections: PACE 2016, PACE 2022 and Carrabs's weighted graphs."""

from __future__ import annotations

import csv
import random
from dataclasses import dataclass
from pathlib import Path

import networkx as nx

from nx_fvs.io import read_graph

SUFFIXES = (".graph", ".fvs", ".gz")
"""The last is a digraph in the format of PACE 2022."""


@dataclass(frozen=True)
class Expected:
    optimum: int | None = None
    best_known: int | None = None
    released_gap: float | None = None


def graph_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.suffix in SUFFIXES)


def read(path: Path) -> nx.Graph:
    return read_graph(path, format="pace2022" if path.suffix == ".gz" else None)


def read_expected(folder: Path) -> dict[str, Expected]:
    """The folder's expected.tsv by file name, if it has one."""
    path = folder / "expected.tsv"
    if not path.exists():
        return {}
    with path.open(newline="", encoding="utf-8") as file:
        return {
            row["file"]: Expected(
                _number(row.get("optimum")),
                _number(row.get("best_known")),
                float(gap) if (gap := row.get("released_gap")) else None,
            )
            for row in csv.DictReader(file, delimiter="\t")
        }


def _number(cell: str | None) -> int | None:
    return int(cell) if cell else None


def pace2022_text(G: nx.DiGraph) -> str:
    """Line ``i`` after the header lists the successors of the ``i``-th node."""
    number = {v: str(i) for i, v in enumerate(G, 1)}
    lines = (" ".join(map(number.__getitem__, G[v])) for v in G)
    return "\n".join([f"{len(G)} {G.number_of_edges()} 0", *lines, ""])


def set_random_weights(G: nx.Graph, seed: str) -> None:
    rng = random.Random(seed)
    nx.set_node_attributes(G, {v: rng.randint(1, 100) for v in G}, "weight")


def is_weighted(G: nx.Graph) -> bool:
    return any(weight != 1 for _, weight in G.nodes(data="weight", default=1))
