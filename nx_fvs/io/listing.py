"""The nodes and edges that a structured file lists, and the graph that they make."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from typing import Any

import networkx as nx

from nx_fvs.graph.weights import clash
from nx_fvs.io import labels
from nx_fvs.io.graphs import SAY_DIRECTION, Options, merge_signs
from nx_fvs.io.source import Source, shown

Data = dict[str, Any]


class Listing:
    def __init__(self, source: Source, options: Options) -> None:
        self.source, self.options = source, options
        self.nodes: dict[Hashable, Data] = {}
        self.edges: list[tuple[Hashable, Hashable, Data]] = []
        self._directions: set[bool] = set()

    def add_node(self, node: Hashable, data: Data, line: int | None) -> None:
        """A node may be listed again, as long as that contradicts nothing."""
        known = self.nodes.setdefault(node, data)
        if known is not data:
            if any(known.get(name, value) != value for name, value in data.items()):
                raise self.source.error(f"two nodes have the id {shown(node)}", line)
            known.update(data)

    def check_ends(self, u: Hashable, v: Hashable, line: int | None) -> None:
        for end in u, v:
            if end not in self.nodes:
                raise self.source.error(f"edges name {shown(end)}, which is no node's id", line)

    def add_edge(
        self, u: Hashable, v: Hashable, data: Data, line: int | None, *, directed: bool
    ) -> None:
        self.edges.append((u, v, data))
        self._directions.add(directed)
        if len(self._directions) > 1 and self.options.directed is None:
            cause = f"directed and undirected edges are mixed: {SAY_DIRECTION}"
            raise self.source.error(cause, line)

    def warn_of_reversed_pairs(self) -> None:
        """For a file that states no direction."""
        self.source.lacks_direction = True
        if self.options.directed is None and True not in self._directions:
            pairs = {(u, v) for u, v, _ in self.edges if u != v}
            if any((v, u) in pairs for u, v in pairs):
                cause = f"read as undirected, though some edges go both ways: {SAY_DIRECTION}"
                self.source.warn(cause)

    def graph(
        self,
        *,
        directed: bool,
        parallel: bool | None = None,
        names: Mapping[Hashable, object] | None = None,
    ) -> nx.Graph:
        """``directed`` serves if there is no edge, and ``names`` replace the ids if all differ.

        Unless ``parallel`` says otherwise, a repeated edge makes a multigraph.
        """
        if self._directions:
            directed = True in self._directions
        if not directed:
            self.options.refuse_direction(self.source)
        texts = {node: str(name) for node, name in (names or {}).items() if name != ""}
        if len(set(texts.values())) < len(self.nodes):
            texts = {node: str(node) for node in self.nodes}
        typed = labels.typed(dict.fromkeys(texts.values()))
        if len(typed) < len(texts):
            raise self.source.error('two nodes have one name, such as 1 and "1"')
        nodes = {node: typed[text] for node, text in texts.items()}
        for _, _, data in self.edges:
            if isinstance(weight := data.get("weight"), str):
                with suppress(ValueError):  # Text that is no number matters only to an arc set.
                    data["weight"] = number(weight)
        edges = [(nodes[u], nodes[v], data) for u, v, data in self.options.kept(self.edges)]
        pairs = {(u, v) if directed else frozenset((u, v)) for u, v, _ in edges}
        G = self.options.graph(
            [(nodes[node], data) for node, data in self.nodes.items()],
            edges,
            directed=directed,
            parallel=len(pairs) < len(edges) if parallel is None else parallel,
        )
        mark_clashing_weights(G, edges)
        if len(pairs) < len(edges) or directed != G.is_directed():
            merge_signs(G, edges)
        return G


def mark_clashing_weights(G: nx.Graph, edges: Iterable[tuple[Hashable, Hashable, Data]]) -> None:
    """Where merged edges disagree, the weight becomes a text, which an arc set refuses."""
    if G.is_multigraph():
        return
    for u, v, data in edges:
        if "weight" in data:
            kept = G[u][v].setdefault("weight", data["weight"])
            if isinstance(kept, int | float) and kept != data["weight"]:
                G[u][v]["weight"] = clash(kept, data["weight"])


def number(text: str) -> int | float:
    """As programs write it. A whole number stays exact, and only a word may mean infinity."""
    if "_" in text:
        raise ValueError(text)
    try:
        return int(text)
    except ValueError:
        value = float(text)
    if abs(value) == float("inf") and "inf" not in text.lower():
        raise ValueError(text)
    return value


_WHOLE = ("int", "integer", "long", "short", "byte", "biginteger")
_REAL = ("float", "double", "bigdecimal")
_TRUTH = {"true": True, "1": True, "false": False, "0": False}


def typed_data(source: Source, line: int, name: str, kind: str, text: str) -> Data:
    """``{name: value}`` for one of GraphML's or GEXF's types. A blank number is missing."""
    kind = kind.lower()
    if kind not in (*_WHOLE, *_REAL, "boolean"):
        return {name: text}
    if not text.strip():
        return {}
    try:
        if kind == "boolean":
            return {name: _TRUTH[text.strip().lower()]}
        value = number(text)
        # A whole number that a float would round is kept as written.
        return {name: float(value) if kind in _REAL and abs(value) <= 2**53 else value}
    except (KeyError, ValueError):
        raise source.error(f"{shown(name)} is {shown(text)}, which is no {kind}", line) from None
