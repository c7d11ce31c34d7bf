"""What ``--explain`` tells of a cut edge besides its cycle: the rows of the file behind it."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

import networkx as nx

from nx_fvs.cli import output
from nx_fvs.graph.edges import Edge
from nx_fvs.io import origins
from nx_fvs.io.labels import spelled


def comments(G: nx.Graph, edge: Edge) -> Iterator[str]:
    """A line for each row that says more than the edge's own name does.

    A weight alone gets no line, so that a plain weighted list has one comment for each edge.
    """
    for u, v, data in origins.of(G, edge):
        if {u, v} == set(edge[:2]) and data.keys() == {"weight"}:
            continue
        parts = [" ".join(f"{_word(name)}={_word(value)}" for name, value in data.items())]
        if {u, v} != set(edge[:2]):
            parts.insert(0, output.path(G, (u, v)))
        if text := ": ".join(filter(None, parts)):
            yield f"#   {text}"


def records(G: nx.Graph, edge: Edge) -> list[dict[str, Any]]:
    return [{"edge": [u, v], "columns": data} for u, v, data in origins.of(G, edge)]


def _word(value: Any) -> str:
    text = spelled(str(value))
    return json.dumps(text, ensure_ascii=False) if " " in text and text[0] != '"' else text
