"""Files that split into rows like an edge list, but are something else."""

from __future__ import annotations

import re
from collections.abc import Collection

from nx_fvs.io.source import Source, listed
from nx_fvs.io.tables.cells import Row, Table
from nx_fvs.io.tables.numerals import is_number

_SAY_FORMAT = (
    "Quote names that hold the delimiter. If the first two cells are the edge, pass "
    '--format edgelist (format="edgelist"); if this is another format, name that'
)
_LINK = re.compile(r"[-=<>:~\u2010-\u2015\u2190-\u21ff\u27f5-\u27ff]+")
_ZERO = re.compile(r"-?0+([.,]0*)?([eE][-+]?\d+)?")
_ONE = re.compile(r"1([.,]0*)?([eE][-+]?0+)?")


def refuse(source: Source, body: Table, header: Row, nodes: Collection[str]) -> None:
    if body.rows and (kind := _kind(source, body.rows, header)):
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


def _kind(source: Source, rows: list[Row], header: Row) -> str | None:
    if _is_matrix(rows):
        return "an adjacency matrix"
    if not header and _has_links(rows, source.suffix):
        return "'node link node', with a sign or a relation between the ends"
    if all(row[0].endswith(":") and not row[1].endswith(":") for row in rows):
        return "an adjacency list, 'node: neighbours'"
    if all(_is_bracketed(row) for row in rows):
        return "a list of pairs in brackets"
    return None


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


def _has_links(rows: list[Row], suffix: str) -> bool:
    if any(len(row) < 3 for row in rows):
        return False
    if suffix == ".sif" or all(_LINK.fullmatch(row[1]) for row in rows):
        return True
    if any(is_number(row[1]) for row in rows):
        return False
    first, second, third = ({row[column] for row in rows} for column in range(3))
    # Numbers in the third column may be weights that happen to equal nodes.
    is_data = len(second) > 1 and all(map(is_number, third))
    return not is_data and second.isdisjoint(first | third) and not third.isdisjoint(first)


def _is_bracketed(row: Row) -> bool:
    return any(
        row[0].startswith(left) and row[0].count(left) > row[0].count(right) and right in row[-1]
        for left, right in ("[]", "{}")
    )
