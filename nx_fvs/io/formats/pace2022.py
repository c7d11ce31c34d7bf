"""PACE 2022: a line ``n m 0``, then each node's successors on a line, which may be blank."""

from __future__ import annotations

import re

import networkx as nx

from nx_fvs.io import graphs
from nx_fvs.io.source import COMMENT_MARKS, Source


def resembles(source: Source) -> bool:
    content = source.content()
    header = re.fullmatch(r"(\d{1,99})\s+(\d{1,99})\s+0", next(content, (0, ""))[1])
    if not header or source.suffix in (".csv", ".tsv"):
        return False
    # An edge list can begin like this too, but then all its lines have three cells.
    widths = [len(text.split()) for _, text in content]
    fits = sum(widths) == int(header[2]) and len(widths) <= int(header[1])
    return fits or set(widths) - {3} != set() or (not widths and source.suffix == ".graph")


def read(source: Source, options: graphs.Options) -> nx.Graph:
    top, text = next(source.content(), (1, ""))
    n, m, kind = graphs.integers(source, top, text.split(), 3, "the line 'NODES ARCS 0'")
    if kind:
        raise source.error("the header must end in 0: weighted METIS files are not read", top)
    nodes = graphs.numbered_nodes(source, top, n)
    arcs, tail = [], 0
    for line, text in enumerate(source.lines[top:], top + 1):
        if text.lstrip().startswith(COMMENT_MARKS):
            continue
        tail += 1
        words = text.split()
        if words and tail > n:
            raise source.error(
                f"the PACE 2022 header claims {n:,} nodes, and a blank line counts as one; "
                'for an edge list pass --format edgelist (format="edgelist")',
                line,
            )
        arcs += [(tail, v) for v in graphs.node_numbers(source, line, words, len(words), nodes)]
    if len(arcs) != m:
        raise graphs.count_error(source, top, "PACE 2022 arcs", m, len(arcs))
    return options.graph(nodes, arcs, directed=True)
