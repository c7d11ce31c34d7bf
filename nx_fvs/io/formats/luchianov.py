"""The paper author's format: ``n m``, a line of ``n`` weights, and ``m`` edges between 1..n."""

from __future__ import annotations

from itertools import islice

import networkx as nx

from nx_fvs.io import graphs
from nx_fvs.io.source import Source
from nx_fvs.io.tables import numerals

DOUBT = (
    "this looks like counts, weights and edges: pass --format luchianov "
    '(format="luchianov"), or --format edgelist if every line is an edge'
)


def resembles(source: Source) -> bool:
    top = [line.split() for _, line in islice(source.content(), 3)]
    if len(top) < 2 or len(top[0]) != 2 or not top[0][1].isdecimal():
        return False
    return len(top[1]) > 2 and top[0][0] == str(len(top[1])) and len(top[-1]) == 2


def read(source: Source, options: graphs.Options) -> nx.Graph:
    content = source.content()
    top, text = next(content, (1, ""))
    n, m = graphs.integers(source, top, text.split(), 2, "the numbers of nodes and edges")
    nodes = graphs.numbered_nodes(source, top, n)
    line, text = next(content, (top, "")) if n else (top, "")
    weights = numerals.weights(source, [(line, word) for word in text.split()])
    if len(weights) != n:
        raise graphs.count_error(source, line, "weights", n, len(weights))
    edges = [graphs.node_numbers(source, line, text.split(), 2, nodes) for line, text in content]
    if len(edges) != m:
        raise graphs.count_error(source, top, "edges", m, len(edges))
    # The author's program counts an edge that is listed twice as a cycle.
    parallel = len(set(map(tuple if options.directed else frozenset, edges))) < m
    weighted = ((node, {"weight": weight}) for node, weight in zip(nodes, weights, strict=True))
    return options.graph(weighted, edges, parallel=parallel)
