"""What the readers share: the user's options, and making a graph under them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any

import networkx as nx
import numpy as np

from nx_fvs.graph import deferred, signs
from nx_fvs.graph.arrays import Indices
from nx_fvs.graph.deferred import EdgeData
from nx_fvs.graph.weights import clash
from nx_fvs.io.row_filter import RowFilter
from nx_fvs.io.source import Source, shown

MAX_NODES = 20_000_000
"""A header of a few bytes must not be able to ask for all memory."""

Columns = tuple[str, str] | tuple[int, int]
_Origin = tuple[Source, Callable[[int], int]]

SAY_DIRECTION = "pass --directed or --no-directed (directed=True or False)"


@dataclass(frozen=True)
class Options:
    directed: bool | None
    multigraph: bool
    header: bool | None
    is_format_given: bool
    columns: Columns | None = None
    loops: bool = True
    weighs_edges: bool | None = None
    """Whether an arc set is wanted, if that is known."""
    weight_name: str = "weight"
    as_written: bool = False
    row_filter: RowFilter | None = None
    sign_name: str | None = None

    def kept(self, edges: Iterable[Any]) -> Iterable[Any]:
        """A reader that counts or compares repeated edges must look only at these."""
        return edges if self.row_filter is None else filter(self.row_filter.keeps, edges)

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
        if self.row_filter is not None:
            edges = list(self.kept(edges))
            self.row_filter.record(edges)
        G.add_edges_from(edges)
        return G

    def indexed_graph(
        self,
        nodes: Iterable[Any],
        ends: Indices,
        data: EdgeData | None = None,
        *,
        directed: bool,
        origin: _Origin | None = None,
    ) -> nx.Graph:
        """As :meth:`graph`, with each edge as the positions of its ends in ``nodes``.

        With ``origin``, the file and the line of each edge, merged edges give a warning.
        """
        if self.multigraph:
            nodes = list(nodes)
            return self.graph(nodes, deferred.labelled(nodes, ends, data), directed=directed)
        if self.directed is not None:
            directed = self.directed
        if self.row_filter is not None:
            nodes = list(nodes)
            ends, data, origin = _filtered(self.row_filter, nodes, ends, data, origin)
        keys = deferred.keys(ends, directed=directed)
        kept = self.loops | (ends[:, 0] != ends[:, 1])
        in_order = np.sort(keys)
        repeats = np.empty((0, 2), dtype=np.intp)
        if len(repeated := in_order[1:][in_order[1:] == in_order[:-1]]):
            # Only the rows whose key shares a bucket with a repeated one need a stable sort.
            buckets = np.zeros(2 * len(keys) + 1, dtype=np.bool_)
            buckets[repeated % len(buckets)] = True
            rows = np.flatnonzero(buckets[keys % len(buckets)])
            _, firsts, which = np.unique(keys[rows], return_index=True, return_inverse=True)
            repeats = np.delete(np.column_stack([rows[firsts[which]], rows]), firsts, axis=0)
            kept[repeats[:, 1]] = False
            if origin:
                first, later = repeats[ends[repeats[:, 0], 0] != ends[repeats[:, 0], 1]].T
                # An undirected edge is often listed once from each end.
                if (ends[first, 0] == ends[later, 0]).any() or np.bincount(first).max(
                    initial=0
                ) > 1:
                    source, line = origin[0], origin[1](int(later[0]))
                    self.warn_of_repeats(source, len(later), line, directed=directed)
        merged = _Merged(data, repeats, kept) if data else None
        return deferred.graph(nodes, ends[kept], merged, directed=directed)

    def warn_of_repeats(
        self, source: Source, count: int, line: int | None = None, *, directed: bool
    ) -> None:
        """Parallel edges cost more to cut, and undirected ones are a cycle."""
        if count and not self.multigraph and (self.weighs_edges is not False or not directed):
            source.warn(
                f"repeated edges are merged, which drops {count:,} of them; "
                "--multigraph (multigraph=True) counts each one",
                line,
            )

    def warn_of_repeated_pairs(self, source: Source, edges: Iterable[Sequence[Any]]) -> None:
        """For formats in which repeats are routine, so that only an arc set is told of them."""
        if self.weighs_edges:
            pairs = [(u, v) for u, v, *_ in edges if u != v]
            self.warn_of_repeats(source, len(pairs) - len({*pairs}), directed=True)

    def refuse_direction(self, source: Source) -> None:
        """For a file whose edges have no first and second end."""
        if self.directed:
            raise source.error(
                "the file holds an undirected graph: leave out --directed (directed=True)"
            )


def _filtered(
    row_filter: RowFilter,
    nodes: list[Any],
    ends: Indices,
    data: EdgeData | None,
    origin: _Origin | None,
) -> tuple[Indices, EdgeData | None, _Origin | None]:
    if data is None and not row_filter.has_rules:
        return ends, data, origin
    edges = list(deferred.labelled(nodes, ends, data))
    kept = np.fromiter(map(row_filter.keeps, edges), np.bool_, len(edges))
    row_filter.record(compress(edges, kept.tolist()))
    if origin:
        (source, line), rows = origin, np.flatnonzero(kept)
        origin = source, lambda row: line(int(rows[row]))
    return ends[kept], data and _Merged(data, np.empty((0, 2), dtype=np.intp), kept), origin


@dataclass(frozen=True)
class _Merged:
    """The data of the ``kept`` rows. ``repeats`` pairs an edge's first row with each later one."""

    data: EdgeData
    repeats: np.ndarray
    kept: np.ndarray

    def rows(self) -> Iterable[dict[str, Any]]:
        rows = list(self.data.rows())
        for first, later in self.repeats.tolist():
            sign = signs.merged(rows[row].get("sign") for row in (first, later))
            for name, value in rows[later].items():
                rows[first][name] = _joined(rows[first].get(name, value), value)
            if sign is not None:
                rows[first]["sign"] = sign
        return compress(rows, self.kept.tolist())

    def column(self, name: Any, missing: object) -> list[Any]:
        values = self.data.column(name, missing)
        for first, later in self.repeats.tolist():
            if name == "sign" and any(signs.of(values[row]) is not None for row in (first, later)):
                values[first] = signs.merged((values[first], values[later]))
            elif (value := values[later]) is not missing:
                values[first] = _joined(value if values[first] is missing else values[first], value)
        return list(compress(values, self.kept.tolist()))


def _joined(old: Any, new: Any) -> Any:
    """Numbers that an edge's rows disagree on give way to a text, which is refused as a weight."""
    if old != new and isinstance(old, int | float):
        return clash(old, new)
    return old


def merge_signs(G: nx.Graph, edges: Iterable[tuple[Any, Any, dict[str, Any]]]) -> None:
    """An edge of ``G`` that stands for several of ``edges`` has both signs if theirs differ."""
    for u, v, data in () if G.is_multigraph() else edges:
        if "sign" in (own := G[u][v]):
            own["sign"] = signs.merged((own["sign"], data.get("sign")))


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
    cause = f"the header claims {claimed:,} {what}, but the file has {found:,}"
    return source.error(cause + ": it seems to be truncated" * (found < claimed), line)


def is_far_fewer(lines: int, nodes: int) -> bool:
    """Whether more is missing than the blank lines that an editor drops from a file's end."""
    return nodes > 4 * lines + 16
