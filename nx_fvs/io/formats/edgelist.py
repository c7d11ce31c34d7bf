"""Edge lists: PACE 2016, CSV, TSV and what ``nx.write_edgelist`` writes."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import chain
from operator import itemgetter

import networkx as nx

from nx_fvs.io import labels
from nx_fvs.io.graphs import SAY_DIRECTION, Options
from nx_fvs.io.source import COMMENT_MARKS, Source, listed, shown
from nx_fvs.io.tables import cells, edge_columns, edge_header, lookalikes
from nx_fvs.io.tables.cells import Row, Table
from nx_fvs.io.tables.numerals import is_number

_GAPS = ("na", "n/a", "#n/a", "nan", "null", "none", "-", "?")
_FLOAT = re.compile(r"[0-9]+(\.0+|(\.[0-9]+)?[eE]\+[0-9]+)")
_DIRECTED = re.compile(r"[ \t]*(#|%|//)+\s*directed graph", re.IGNORECASE)


def read(source: Source, options: Options) -> nx.Graph:
    whole = cells.read(source)
    start, header = edge_header.first_edge(source, whole, options.header)
    body = Table(whole.rows[start:], whole.lines[start:], whole.delimiter)
    if header and header in body.rows:  # Joined files repeat their header.
        kept = [i for i, row in enumerate(body.rows) if row != header or options.header]
        body = Table([body.rows[i] for i in kept], [body.lines[i] for i in kept], body.delimiter)
    top = whole.lines[start - 1] if header else 0
    tail, head = edge_columns.ends(source, body, header, top, options.is_format_given)
    last = max(tail, head)
    for row, line in zip(body.rows, body.lines, strict=True):
        if len(row) <= last or not (row[tail] and row[head]):
            raise source.error(f"an edge needs two nodes, but the line has {listed(row)}", line)
    ends = list(chain.from_iterable(map(itemgetter(tail, head), body.rows)))
    nodes = labels.typed(dict.fromkeys(ends))
    if not source.text.isascii():
        nodes = {
            text: labels.normal(text) if node == text else node for text, node in nodes.items()
        }
    if not options.is_format_given:
        lookalikes.refuse(source, body, header, nodes)
        _check_numbers(source, body, nodes)
    _check_labels(source, body, nodes)
    if options.header is None and not header:
        _warn_of_counts(source, body, len(nodes))
    directed = options.directed is None and _says_directed(source, body, header)
    if options.directed is None and not directed:
        _warn_of_direction(source, body)
    found = list(map(nodes.__getitem__, ends))
    edges = zip(found[::2], found[1::2], strict=True)
    return options.graph(nodes.values(), edges, directed=directed)


def _check_numbers(source: Source, body: Table, nodes: Collection[str]) -> None:
    """Spreadsheets and pandas turn some of the integers into ``1.0``, and gaps into ``NaN``."""
    odd = [label for label in nodes if not label.isdecimal()]
    if not all(is_number(label) or label.lower() in _GAPS for label in odd):
        return
    for label in odd:
        if label.lower() in _GAPS and len(odd) < len(nodes):
            cause = "a missing value"
        elif _FLOAT.fullmatch(label) and (twin := f"{float(label):.17g}") in nodes:
            cause = f"the node {twin}"
        else:
            continue
        raise source.error(
            f"{shown(label)} looks like {cause}; if it is a node of its own, pass "
            '--format edgelist (format="edgelist")',
            _first_line(body, label),
        )


def _first_line(body: Table, label: str) -> int:
    return next(line for row, line in zip(body.rows, body.lines, strict=True) if label in row)


def _check_labels(source: Source, body: Table, nodes: Collection[str]) -> None:
    for label in nodes:
        if "\n" in label or label in ("->", "--") or (label[0] == "(" and ")" not in label):
            raise source.error(
                f"{shown(label)} is hardly a node: write two names a line, and quote each one "
                "that holds the delimiter",
                _first_line(body, label),
            )
    marked = [label for label in nodes if label.startswith(COMMENT_MARKS)]
    marks = tuple({mark for mark in COMMENT_MARKS for label in marked if label.startswith(mark)})
    if not marks and not body.delimiter:
        return
    for number, text in enumerate(source.lines, 1):
        if text.startswith(COMMENT_MARKS) and re.match(r"(#|%|//)\w", text):
            if text.startswith(marks):
                cause = "this may be a comment or an edge: quote the name, or add a space after"
                raise source.error(f"{cause} the comment mark", number)
            if any(cell.strip() in nodes for cell in text.split(body.delimiter)[1:2]):
                source.warn("skipped as a comment; if it is an edge, quote the name", number)


def _warn_of_counts(source: Source, body: Table, n: int) -> None:
    first = body.rows[0] if len(body.rows) > 3 else ()
    # The row itself may have added two nodes.
    if first in [(str(count), str(len(body.rows) - 1)) for count in range(n - 2, n + 1)]:
        source.warn(
            "read as an edge, though it may count the nodes and edges: "
            "pass --header or --no-header (header=True or False)",
            body.lines[0],
        )


def _warn_of_direction(source: Source, body: Table) -> None:
    """SNAP's files give their direction only in a comment above the edges."""
    for number, text in enumerate(source.lines[: body.lines[0] if body.rows else 0], 1):
        if _DIRECTED.match(text):
            cause = "read as undirected, though the comment says directed"
            source.warn(f"{cause}: {SAY_DIRECTION}", number)
            return


def _says_directed(source: Source, body: Table, header: Row) -> bool:
    """Gephi's tables give each edge's direction in a column named Type."""
    names = cells.words(header)
    if "type" not in names:
        return False
    column = names.index("type")
    kinds = ["".join(row[column : column + 1]).lower() for row in body.rows]
    if "directed" in kinds and "undirected" in kinds:
        line = body.lines[max(kinds.index("directed"), kinds.index("undirected"))]
        raise source.error(f"directed and undirected edges are mixed: {SAY_DIRECTION}", line)
    return "directed" in kinds
