"""The ``node,weight`` table."""

from __future__ import annotations

from collections.abc import Hashable

import networkx as nx

from nx_fvs.io import labels
from nx_fvs.io.source import Source, listed, shown
from nx_fvs.io.tables import cells, numerals
from nx_fvs.io.tables.cells import MAX_TITLE_ROWS, Row

_NODE_WORDS = ("node", "nodeid", "vertex", "id", "name", "label")
_WEIGHT_WORDS = ("weight", "weights", "cost", "w", "value")


def apply(G: nx.Graph, source: Source, name: str | None = None) -> None:
    """Store the table's weights in ``G``; ``name`` is the column's and then the attribute's."""
    found, finder = cells.read(source), labels.Finder(G)
    start = _first_weight(found.rows, finder)
    header = found.rows[start - 1] if start and len(found.rows[start - 1]) > 1 else ()
    key, value = _columns(source, header, found.lines[start - 1] if header else None, name)
    width = len(header) if found.delimiter or name or len(header) > 2 else 0
    body = [
        pair
        for pair in zip(found.lines[start:], found.rows[start:], strict=True)
        if pair[1] != header
    ]
    if key == 0 and header and cells.words(header)[0] in cells.INDEX_WORDS:
        key = _beside_index([row for _, row in body], len(header), value, finder)
    for line, row in body:
        if not max(key, value) < len(row) <= max(width, 2):
            raise source.error(
                f"expected a node and its weight, not {listed(row)}. Quote cells that hold the "
                "delimiter, and name further columns in a header",
                line,
            )
    texts = [(line, row[value]) for line, row in body]
    numbers = numerals.weights(source, texts, semicolons=found.delimiter == ";")
    weights: dict[Hashable, int | float] = {}
    strangers = []
    for (line, row), weight in zip(body, numbers, strict=True):
        node = finder.exact(row[key])
        if node is None and (node := finder.find(row[key])) is None:
            strangers.append((line, row[key]))
        elif weights.setdefault(node, weight) != weight:
            raise source.error(f"{shown(node)} already has the weight {weights[node]}", line)
    if missing := [node for node in G if node not in weights]:
        cause = f"there is no weight for {listed(missing)}"
        if strangers:
            raise source.error(f"{cause}, and {finder.unknown(strangers[0][1])}", strangers[0][0])
        raise source.error(f"{cause}; every node needs one")
    if strangers:  # An edge list cannot name a node without edges, so this is no error.
        names = listed(label for _, label in strangers)
        source.warn(f"not in the graph, so left out: {names}", strangers[0][0])
    nx.set_node_attributes(G, weights, name or "weight")


def convert_texts(source: Source, G: nx.Graph, name: str) -> None:
    """Exporters often declare every attribute as text."""
    texts = {node: text for node, text in G.nodes(data=name) if isinstance(text, str)}
    if all(map(numerals.is_number, texts.values())):
        weights = numerals.weights(source, [(None, text) for text in texts.values()])
        nx.set_node_attributes(G, dict(zip(texts, weights, strict=True)), name)


def convert_edge_texts(source: Source, G: nx.Graph, name: str) -> None:
    """The same for the attribute of the edges."""
    rows = [data for *_, data in G.edges(data=True) if isinstance(data.get(name), str)]
    if all(numerals.is_number(data[name]) for data in rows):
        weights = numerals.weights(source, [(None, data[name]) for data in rows])
        for data, weight in zip(rows, weights, strict=True):
            data[name] = weight


def _first_weight(rows: list[Row], finder: labels.Finder) -> int:
    """The index of the row after the title and the header."""
    top = rows[:MAX_TITLE_ROWS]
    for index, row in enumerate(top):
        has_number = any(map(numerals.is_number, row))
        if not has_number and len(set(cells.words(row)) & {*_NODE_WORDS, *_WEIGHT_WORDS}) > 1:
            return index + 1
        if len(row) > 1 and finder.find(row[0]) is not None:
            break
    for index, row in enumerate(top):
        if len(row) > 1 and (finder.find(row[0]) is not None or numerals.is_number(row[-1])):
            return index
    return min(len(rows), 1)


def _beside_index(rows: list[Row], width: int, value: int, finder: labels.Finder) -> int:
    """An unnamed first column holds the nodes only if no other column can."""
    for column in range(1, width):
        texts = {row[column] for row in rows if len(row) > column}
        is_key = column != value and len(texts) == len(rows)
        if is_key and any(finder.find(cell) is not None for cell in texts):
            return column
    return 0


def _columns(source: Source, header: Row, line: int | None, name: str | None) -> tuple[int, int]:
    names = cells.words(header)
    wanted = cells.words((name,)) if name else _WEIGHT_WORDS
    value = next((names.index(word) for word in wanted if word in names), None)
    if value is None:
        if len(header) > 2 or (name and header):
            raise source.error(
                f"which of {listed(header)} is the weight? Call it 'weight', or pass --weight NAME",
                line,
            )
        value = 1
    keys = (names.index(word) for word in _NODE_WORDS if word in names and word != names[value])
    return next(keys, int(value == 0)), value
