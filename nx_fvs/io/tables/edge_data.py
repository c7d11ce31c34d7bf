"""The columns of an edge list beside its ends."""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterator
from contextlib import suppress
from typing import Any

from nx_fvs.io.source import GraphFileError, Source
from nx_fvs.io.tables import cells, numerals
from nx_fvs.io.tables.cells import Row, Table


def names(body: Table, header: Row, ends: Collection[int]) -> dict[int, str]:
    """The attribute of each column that may hold data."""
    if not header:
        return {2: "weight"} if 2 not in ends and max(map(len, body.rows), default=0) > 2 else {}
    return {
        column: "weight" if name.lower() == "weight" else name
        for column, (name, word) in enumerate(zip(header, cells.words(header), strict=True))
        if column not in ends and name and (column or word not in cells.INDEX_WORDS)
    }


def read(
    source: Source, body: Table, columns: dict[int, str], *, has_header: bool
) -> Iterator[dict[str, Any]]:
    """The attributes of each row. An empty cell gives none."""
    values = {}
    for column, name in columns.items():
        texts = body.column(column)
        distinct = [text for text in dict.fromkeys(texts) if text]
        if all(map(numerals.is_number, distinct)):
            # A doubtful number stays text, which is refused only if it is used as a weight.
            with suppress(GraphFileError):
                numbers = numerals.weights(
                    source, [(None, text) for text in distinct], semicolons=body.delimiter == ";"
                )
                texts = list(map(dict(zip(distinct, numbers, strict=True)).get, texts, texts))  # type: ignore[arg-type]
        elif not has_header and not any(map(numerals.is_number, distinct)):
            continue
        values[name] = texts
    has_braces = "{" in source.text
    for row in range(len(body)):
        data = {name: column[row] for name, column in values.items() if column[row] != ""}
        yield data | _dictionary(source.lines[body.line(row) - 1]) if has_braces else data


def _dictionary(line: str) -> dict[str, Any]:
    """The ``{...}`` of ``nx.write_edgelist``; a value that is no literal stays text."""
    line = line.strip()
    text = line[len(cells.without_data(line)) :].lstrip(" \t,;|")
    data: dict[str, Any] = {}
    with suppress(SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        tree = ast.parse(text, mode="eval").body if text else None
        if isinstance(tree, ast.Dict):
            for key, value in zip(tree.keys, tree.values, strict=True):
                if isinstance(key, ast.Constant):
                    data[str(key.value)] = _value(value)
    return data


def _value(tree: ast.expr) -> Any:
    if isinstance(tree, ast.Call) and ast.unparse(tree.func).startswith("np.") and tree.args:
        tree = tree.args[0]  # numpy writes np.float64(1.5).
    try:
        return ast.literal_eval(tree)
    except (ValueError, TypeError):
        text = ast.unparse(tree)
        return float(text) if text in ("inf", "-inf", "nan") else text
