"""DIMACS: a line ``p kind n m``, then ``e`` edges or ``a`` arcs, and ``n`` node weights."""

from __future__ import annotations

import re
from collections.abc import Iterator

import networkx as nx

from nx_fvs.io import graphs
from nx_fvs.io.source import Source, shown
from nx_fvs.io.tables import numerals


def is_marked(source: Source) -> bool:
    _, words = next(_records(source), (0, []))
    return bool(re.fullmatch(r"p [a-z]+ \d\S* \d\S*", " ".join(words)))


def read(source: Source, options: graphs.Options) -> nx.Graph:
    records = _records(source)
    top, words = next(records, (1, []))
    if words[:1] != ["p"]:
        raise source.error("expected the line 'p edge NODES EDGES' first", top)
    n, m = graphs.integers(source, top, words[2:], 2, "the numbers of nodes and edges")
    nodes = graphs.numbered_nodes(source, top, n)
    is_network = words[1] in ("max", "min", "asn")  # Their n lines are terminals and supplies.
    edges, kinds = [], set()
    cells: dict[int, tuple[int, str]] = {}
    for line, words in records:
        kind, *rest = ["e", *words] if words[0].isdecimal() else words
        if kind in ("e", "a"):
            edges.append(graphs.node_numbers(source, line, rest[:2], 2, nodes))
            kinds.add(kind)
            if len(kinds) > 1 and options.directed is None:
                raise source.error(f"edges and arcs are mixed: {graphs.SAY_DIRECTION}", line)
        elif kind in ("n", "v") and len(rest) == 2 and not is_network:
            (node,) = graphs.node_numbers(source, line, rest[:1], 1, nodes)
            if cells.setdefault(node, (line, rest[1]))[1] != rest[1]:
                raise source.error(f"node {node} already has a weight", line)
        elif kind != "n" or not is_network:
            raise source.error(f"expected an e, a or n line, not {shown(' '.join(words))}", line)
    G = options.graph(nodes, edges, directed="a" in kinds)
    # Published files count an undirected edge once or twice, and list it once or twice.
    if m != len(edges) and ("a" in kinds or m not in (G.number_of_edges(), 2 * len(edges))):
        raise graphs.count_error(source, top, "edges", m, len(edges))
    weights = numerals.weights(source, list(cells.values()))
    nx.set_node_attributes(G, dict(zip(cells, weights, strict=True)), "weight")
    return G


def _records(source: Source) -> Iterator[tuple[int, list[str]]]:
    return ((line, text.lower().split()) for line, text in source.content() if text[0] not in "cC")
