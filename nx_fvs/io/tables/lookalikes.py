"""Files that split into rows like an edge list, but are something else."""

from __future__ import annotations

import re
from collections.abc import Collection

from nx_fvs.io.source import Source, listed
from nx_fvs.io.tables.cells import MAX_TITLE_ROWS, Row, Table
from nx_fvs.io.tables.numerals import is_number

_SAY_FORMAT = (
    "Quote names that hold the delimiter. If the first two cells are the edge, pass "
    '--format edgelist (format="edgelist"); if this is another format, name that'
)
_LINK = re.compile(r"[-=<>:~\u2010-\u2015\u2190-\u21ff\u27f5-\u27ff]+")
_CODE = re.compile(r"^!\w|[&|] ?[!(]|\s(&&?|\|\|?|:?=)\s|^[&|=]+$|\*=|[;{]$")
_ZERO = re.compile(r"-?0+([.,]0*)?([eE][-+]?\d+)?")
_ONE = re.compile(r"1([.,]0*)?([eE][-+]?0+)?")


def refuse(source: Source, body: Table, header: Row, nodes: Collection[str]) -> None:
    if body.rows and (kind := _kind(source, body, header)):
        raise source.error(f"this looks like {kind}. {_SAY_FORMAT}", body.lines[0])
    # Rows of uneven width betray split names and adjacency lists.
    width = max(min(map(len, body.rows), default=0), len(header) if body.delimiter else 0)
    for row, line in zip(body.rows, body.lines, strict=True):
        if len(row) > width and not all(
            is_number(cell) and cell not in nodes for cell in row[width:]
        ):
            raise source.error(
                f"the line has {len(row)} cells ({listed(row)}) where others have {width}. "
                + _SAY_FORMAT,
                line,
            )


def _kind(source: Source, body: Table, header: Row) -> str | None:
    rows = body.rows
    if _is_matrix(rows):
        return "an adjacency matrix"
    if not header and _has_links(body, source.suffix):
        return "'node link node', with a sign or a relation between the ends (--columns 1 3)"
    top = rows[:MAX_TITLE_ROWS]
    if 2 * sum(any(map(_CODE.search, row[:2])) for row in top) > len(top):
        return "rules or a program"
    if not header and not body.delimiter and _is_prose(top):
        return "sentences"
    if all(row[0].endswith(":") and not row[1].endswith(":") for row in top):
        return "an adjacency list, 'node: neighbours'"
    if all(_is_bracketed(row) for row in top):
        return "a list of pairs in brackets"
    return None


def _is_prose(rows: list[Row]) -> bool:
    """Lines of four or more plain words, with no column of a few values as edge data has."""
    if not all(len(row) > 3 and all(cell.strip(".,!?").isalpha() for cell in row) for row in rows):
        return False
    return all(2 * len(set(column)) > len(rows) for column in zip(*rows, strict=False))


def _is_matrix(rows: list[Row]) -> bool:
    n = len(rows)
    skip = len(rows[0]) - n  # A first column may name the nodes.
    if n < 3 or skip not in (0, 1) or any(len(row) != n + skip for row in rows):
        return False
    matrix = [row[skip:] for row in rows]
    values = {cell for row in matrix for cell in row}
    return all(map(is_number, values)) and (
        all(_ZERO.fullmatch(value) or _ONE.fullmatch(value) for value in values)
        or all(_ZERO.fullmatch(row[i]) for i, row in enumerate(matrix))
        # Three weighted edges are symmetric by chance too often.
        or (n > 3 and matrix == list(zip(*matrix, strict=True)))
    )


def _has_links(body: Table, suffix: str) -> bool:
    rows = body.rows
    if any(len(row) < 3 for row in rows):
        return False
    if suffix == ".sif" or all(map(_LINK.fullmatch, body.column(1))):
        return True
    if any(is_number(row[1]) for row in rows):
        return False
    second = set(body.column(1))
    if not second.isdisjoint(body.column(0)) or any(map(is_number, second)):
        return False
    first, third = set(body.column(0)), set(body.column(2))
    # Numbers in the third column may be weights that happen to equal nodes.
    is_data = len(second) > 1 and all(map(is_number, third))
    return not is_data and second.isdisjoint(third) and not third.isdisjoint(first)


def _is_bracketed(row: Row) -> bool:
    return any(
        row[0].startswith(left) and row[0].count(left) > row[0].count(right) and right in row[-1]
        for left, right in ("[]", "{}")
    )
