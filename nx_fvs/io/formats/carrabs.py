"""Carrabs's ``.fvs``: a header, a weight for each node, and a lower triangle with its diagonal."""

from __future__ import annotations

import re

import networkx as nx

from nx_fvs.io import graphs, labels
from nx_fvs.io.source import Source, shown
from nx_fvs.io.tables import numerals

_WEIGHTS = re.compile(r"^[ \t]*NODE_WEIGHT_SECTION", re.IGNORECASE | re.MULTILINE)
_MATRIX = re.compile("AD[IJ]ACENT_LOWER_TRIANGULAR_MATRIX", re.IGNORECASE)


def is_marked(source: Source) -> bool:
    return bool(_WEIGHTS.search(source.top))


def read(source: Source, options: graphs.Options) -> nx.Graph:
    options.refuse_direction(source)
    content = source.content()
    claimed = None
    for line, text in content:
        if _WEIGHTS.match(text):
            break
        key, _, value = text.partition(":")
        if key.strip().upper() == "NODES":
            (n,) = graphs.integers(source, line, value.split(), 1, "the number of nodes")
            claimed = line, len(graphs.numbered_nodes(source, line, n))
    cells: dict[str, tuple[int, str]] = {}
    for line, text in content:
        if _MATRIX.match(text):
            break
        words = text.split()
        if len(words) != 2 or words[0] in cells:
            raise source.error(f"expected a new node and its weight, not {shown(text)}", line)
        cells[words[0]] = line, words[1]
    else:
        raise source.error("NODE_WEIGHT_SECTION or ADIACENT_LOWER_TRIANGULAR_MATRIX is missing")
    if claimed and claimed[1] != len(cells):
        raise graphs.count_error(source, claimed[0], "nodes", claimed[1], len(cells))
    nodes = list(labels.typed(cells).values())
    weights = numerals.weights(source, list(cells.values()))
    rows = [(number, text.split()) for number, text in content if text != "EOF"]
    if len(rows) != len(nodes):
        raise graphs.count_error(source, line, "rows of the matrix", len(nodes), len(rows))
    edges = []
    for index, (line, row) in enumerate(rows):
        if len(row) != index + 1 or not set(row) <= {"0", "1"}:
            raise source.error(f"expected {index + 1} entries, each 0 or 1", line)
        edges += [(nodes[index], nodes[other]) for other, bit in enumerate(row) if bit == "1"]
    return options.graph(zip(nodes, ({"weight": w} for w in weights), strict=True), edges)
