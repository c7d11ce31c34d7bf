"""What the readers share: the user's options, and making a graph under them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import compress
from typing import Any

import networkx as nx
import numpy as np

from nx_fvs.graph import deferred
from nx_fvs.graph.arrays import Indices
from nx_fvs.graph.deferred import EdgeData
from nx_fvs.io.source import Source, shown

MAX_NODES = 20_000_000
"""A header of a few bytes must not be able to ask for all memory."""

Columns = tuple[str, str] | tuple[int, int]

SAY_DIRECTION = "pass --directed or --no-directed (directed=True or False)"


@dataclass(frozen=True)
class Options:
    directed: bool | None
    multigraph: bool
    header: bool | None
    is_format_given: bool
    columns: Columns | None = None
    loops: bool = True

    def graph(
        self,
        nodes: Iterable[Any],
        edges: Iterable[Any],
        *,
        directed: bool = False,
        parallel: bool = False,
    ) -> nx.Graph:
        """``directed`` and ``parallel`` are what the file says; the user has the last word."""
        if self.directed is not None:
            directed = self.directed
        kinds = (nx.Graph, nx.DiGraph), (nx.MultiGraph, nx.MultiDiGraph)
        G = kinds[parallel or self.multigraph][directed]()
        G.add_nodes_from(nodes)
        G.add_edges_from(edges)
        return G

    def indexed_graph(
        self, nodes: Iterable[Any], ends: Indices, data: EdgeData | None = None, *, directed: bool
    ) -> nx.Graph:
        """As :meth:`graph`, with each edge as the positions of its ends in ``nodes``."""
        if self.multigraph:
            nodes = list(nodes)
            return self.graph(nodes, deferred.labelled(nodes, ends, data), directed=directed)
        if self.directed is not None:
            directed = self.directed
        keys = deferred.keys(ends, directed=directed)
        kept = self.loops | (ends[:, 0] != ends[:, 1])
        in_order = np.sort(keys)
        if len(repeated := in_order[1:][in_order[1:] == in_order[:-1]]):
            # Only the rows whose key shares a bucket with a repeated one need a stable sort.
            buckets = np.zeros(2 * len(keys) + 1, dtype=np.bool_)
            buckets[repeated % len(buckets)] = True
            rows = np.flatnonzero(buckets[keys % len(buckets)])
            kept[np.delete(rows, np.unique(keys[rows], return_index=True)[1])] = False
        merged = partial(_merged, data, keys, kept) if data else None
        return deferred.graph(nodes, ends[kept], merged, directed=directed)

    def refuse_direction(self, source: Source) -> None:
        """For a file whose edges have no first and second end."""
        if self.directed:
            raise source.error(
                "the file holds an undirected graph: leave out --directed (directed=True)"
            )


def _merged(data: EdgeData, keys: np.ndarray, kept: np.ndarray) -> Iterable[dict[str, Any]]:
    """Numbers that an edge's rows disagree on give way to a text, which is refused as a weight."""
    edges: dict[int, dict[str, Any]] = {}
    for key, row in zip(keys.tolist(), data(), strict=True):
        if (first := edges.setdefault(key, row)) is not row:
            for name, value in row.items():
                old = first.setdefault(name, value)
                if old != value and isinstance(old, int | float):
                    first[name] = f"{old} or {value}: pass --multigraph (multigraph=True)"
    return map(edges.__getitem__, compress(keys.tolist(), kept.tolist()))


def integers(source: Source, line: int, words: Sequence[str], count: int, what: str) -> list[int]:
    """``count`` whole numbers, which make up ``what``."""
    if len(words) != count or not all(word.isdecimal() and len(word) < 100 for word in words):
        raise source.error(f"expected {what}, not {shown(' '.join(words))}", line)
    return list(map(int, words))


def numbered_nodes(source: Source, line: int, n: int) -> range:
    if n > MAX_NODES:
        raise source.error(f"the header claims {n:,} nodes, and the limit is {MAX_NODES:,}", line)
    return range(1, n + 1)


def node_numbers(
    source: Source, line: int, words: Sequence[str], count: int, nodes: range
) -> list[int]:
    found = integers(source, line, words, count, f"{count} node number{'s' * (count != 1)}")
    for node in found:
        if node not in nodes:
            raise source.error(f"there is no node {node}: they are 1 to {len(nodes)}", line)
    return found


def count_error(source: Source, line: int, what: str, claimed: int, found: int) -> ValueError:
    return source.error(f"the header claims {claimed:,} {what}, but the file has {found:,}", line)
