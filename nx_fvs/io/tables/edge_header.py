"""Telling an edge list's title and header from its edges."""

from __future__ import annotations

import re
from itertools import islice

from nx_fvs.io.source import Source, listed
from nx_fvs.io.tables import edge_columns
from nx_fvs.io.tables.cells import MAX_TITLE_ROWS, Row, Table, words
from nx_fvs.io.tables.edge_columns import Pair
from nx_fvs.io.tables.numerals import is_number

_DATA_WORDS = ("weight", "type", "sign", "mode", "effect", "interaction", "relation", "score")
_SAY_HEADER = "pass --header or --no-header (header=True or False)"


def first_edge(source: Source, table: Table, header: bool | None) -> tuple[int, Row]:
    """The index of the first edge's row, and the header, which is empty if there is none."""
    rows = table.rows
    start = 0
    while start < min(len(rows) - 1, MAX_TITLE_ROWS) and _is_title(rows, start):
        start += 1
    if header is False or not rows:
        return start, ()
    index = _named_header(source, table, start, header)
    if index is None:
        index = _text_above_numbers(rows, start)
    if index is None:
        return (start + 1, rows[start]) if header or _names_columns(rows, start) else (start, ())
    if header is None and (doubtful := _like_edges(rows, start, index)):
        cause = f"{listed(rows[doubtful[0]])} may be a title or an edge"
        if len(doubtful) > 1:
            raise source.error(f"{cause}: {_SAY_HEADER}", table.lines[doubtful[0]])
        source.warn(f"{cause}, and is skipped: {_SAY_HEADER}", table.lines[doubtful[0]])
    return index + 1, rows[index]


def in_comment(source: Source, body: Table) -> tuple[Row, int]:
    """A header written as a comment just above the edges, and its line, if it tells anything."""
    line = body.lines[0] - 1 if body.rows else 0
    text = source.text.split("\n", line)[line - 1] if line else ""
    row = tuple(map(str.strip, text.lstrip("#% ").split(body.delimiter)))
    if not text.startswith(("#", "%")) or len(row) != len(body.rows[0]):
        return (), 0
    if (pair := edge_columns.named(row)) is None or pair.kind == "target":
        return (), 0
    # Words between spaces may be a sentence, so they move no column.
    tells = pair.kind not in edge_columns.NEUTRAL if pair[:2] == (0, 1) else bool(body.delimiter)
    return (row, line) if tells else ((), 0)


def with_names(source: Source, table: Table, names: Row) -> tuple[int, Row]:
    """As :func:`first_edge`, for the header that has the columns ``names``."""
    top = table.rows[:MAX_TITLE_ROWS]
    for index, row in enumerate(top):
        if len(set(edge_columns.by_name(row, names))) == len(names):
            return index + 1, row
    widest = max(top, key=len, default=())
    raise source.error(
        f"no header has the columns {listed(names)}: the file begins with {listed(widest)}",
        table.lines[top.index(widest)] if top else None,
    )


def _named_header(source: Source, table: Table, start: int, header: bool | None) -> int | None:
    """The index of a row with words such as source and target, unless it is an edge."""
    rows = table.rows
    for index, row in enumerate(rows[start : start + MAX_TITLE_ROWS], start):
        if (pair := edge_columns.named(row)) is None:
            continue
        if pair.kind == "target" and index > start and _like_edges(rows, start, index):
            continue
        if not table.delimiter and len(row) > max(map(len, rows[index + 1 :]), default=len(row)):
            continue  # A title, such as "Roads from Oslo to Bonn".
        below = [other for other in rows[index + 1 :] if other != row]
        columns = slice(min(pair[:2]), max(pair[:2]) + 1, abs(pair.head - pair.tail))
        nodes = {cell for other in below for cell in other[columns]}
        above = [rows[i][columns] for i in _like_edges(rows, start, index)]
        is_node = not nodes.isdisjoint(row[columns])
        if above and pair.kind == "letter":
            return None
        if _are_linked([*above, row[columns]]) or any(nodes.intersection(ends) for ends in above):
            if header is None and not is_node and pair.kind != "number":
                cause = "read as an edge, like the lines above it; if they are a title, remove them"
                source.warn(f"{listed(row)} is {cause}", table.lines[index])
            return None
        if header or _names_data(row, below):
            return index
        if pair.kind in edge_columns.NODE_LIKE and (is_node or _continues(row, pair, nodes)):
            return None
        if is_node:
            cause = f"{listed(row)} may be a header or an edge, since it names a node"
            raise source.error(f"{cause}: {_SAY_HEADER}", table.lines[index])
        return index
    return None


def _like_edges(rows: list[Row], start: int, index: int) -> list[int]:
    """The rows above row ``index`` that are as wide as it is."""
    return [i for i in range(start, index) if len(rows[i]) == len(rows[index]) > 1]


def _are_linked(pairs: list[Row]) -> bool:
    """Edges share their nodes, while the lines of a title and a header share nothing."""
    names = [name for pair in pairs for name in set(pair)]
    return len(set(names)) < len(names)


def _continues(row: Row, pair: Pair, nodes: set[str]) -> bool:
    """Above gene3 and gene4, gene1 and gene2 are nodes too."""
    stem = row[pair.tail].removesuffix("1")
    return any(node.startswith(stem) and node[len(stem) :].isdecimal() for node in nodes)


def _is_title(rows: list[Row], index: int) -> bool:
    """One cell that names no nodes, as an edge with the wrong delimiter would."""
    if len(rows[index]) > 1:
        return False
    parts = set(re.split(r"[\s,;|]+", rows[index][0]))
    below = {cell for row in rows[index + 1 :] for cell in row[:2]}
    return not (parts <= below or all(map(is_number, parts)))


def _text_above_numbers(rows: list[Row], start: int) -> int | None:
    """The index of the last row of text above edges between numbers, unless they are edges."""
    top = enumerate(rows[start : start + MAX_TITLE_ROWS], start)
    end = next((index for index, row in top if any(map(is_number, row[:2]))), start)
    below = (cell for row in islice(rows, end, None) for cell in row[:2])
    if end == start or not all(map(is_number, below)):
        return None
    pairs = [
        row[:2]
        for row in rows[start:end]
        if len(row) == len(rows[end]) or (len(row) > 1 and all(map(is_number, row[2:])))
    ]
    return None if len(pairs) > 2 or _are_linked(pairs) else end - 1


def _names_columns(rows: list[Row], start: int) -> bool:
    """pandas's numbered columns, or text above numeric data that names no other row's node."""
    first, below = rows[start], rows[start + 1 :]
    if len(first) > 2 and first == ("", *map(str, range(len(first) - 1))):
        return True
    is_titled = any(
        word in _DATA_WORDS and not any(first[column] in row for row in below)
        for column, word in enumerate(words(first[:MAX_TITLE_ROWS]))
        if column > 1 and below
    )
    return (is_titled or _names_data(first, below)) and not any(
        cell in first[:2] for row in below for cell in row[:2]
    )


def _names_data(first: Row, below: list[Row]) -> bool:
    """Whether a row of text has a column of numbers under it."""
    if not below or any(map(is_number, first)):
        return False
    return any(
        all(len(row) > column and is_number(row[column]) for row in below)
        for column in range(len(first))
    )
