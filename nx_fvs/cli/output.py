"""What the command prints."""

from __future__ import annotations

import io
import json
import math
import os
import re
import sys
from collections.abc import Iterable
from typing import Any, TextIO

import networkx as nx
import numpy as np

from nx_fvs.api.progress import describe
from nx_fvs.graph.edges import Edge
from nx_fvs.io.edge_names import spelled_edge
from nx_fvs.io.labels import spelled
from nx_fvs.native.system import is_reader_gone
from nx_fvs.result import EdgeResult, Result, Standing


def summary(G: nx.Graph, result: Result | EdgeResult, format: str) -> str:
    nodes, edges = counted(len(G), "node"), counted(G.number_of_edges(), edge_noun(G))
    if isinstance(result, EdgeResult):
        size = f"{len(result.edges):,} of {edges} ({nodes})"
    else:
        size = f"{len(result.nodes):,} of {nodes} ({edges})"
    verdict = "optimal" if result.optimal else "not proven optimal"
    standing = describe(Standing(result.weight, result.lower_bound, result.gap), result.seconds)
    text = f"{verdict}: {size}, {standing}; {reading(G, format)}"
    for verb, names in ("found", result.found_by), ("proved", result.proved_by):
        text += f"; {verb} by {', '.join(names)}" if names else ""
    return text


def cycle(G: nx.Graph, nodes: list[Any]) -> str:
    return path(G, [*nodes, nodes[0]])


def path(G: nx.Graph, nodes: Iterable[Any]) -> str:
    return (" -> " if G.is_directed() else " -- ").join(map(spelled, nodes))


def member(node_or_edge: Any, *, arcs: bool) -> str:
    """Its line in a saved set."""
    return spelled_edge(node_or_edge) if arcs else spelled(node_or_edge)


def inline_edge(edge: Edge) -> str:
    """An edge without tabs, as ``--keep`` and a saved set take it."""
    is_plain = all(spelled(part) == str(part) for part in edge)
    if is_plain and not any(re.search(r"[\s,\[]|->", str(part)) for part in edge):
        return ",".join(map(str, edge))
    return json.dumps(_plain(edge))


def in_order(members: Iterable[Any], *, arcs: bool) -> list[Any]:
    return sorted(members, key=_edge_order) if arcs else sorted(members)


def _edge_order(edge: Edge) -> list[tuple[bool, Any]]:
    """A file's keys can be numbers on some edges and text on others."""
    return [(False, part) if isinstance(part, int) else (True, str(part)) for part in edge]


def edge_noun(G: nx.Graph) -> str:
    return "arc" if G.is_directed() else "edge"


def reading(G: nx.Graph, format: str) -> str:
    return f"read as {format}, {'directed' if G.is_directed() else 'undirected'}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def write_json(data: dict[str, Any]) -> None:
    write(json.dumps(_plain(data), allow_nan=False) + "\n")


def write(text: str) -> bool:
    """Print ``text``, and say whether anyone still reads."""
    return _send(sys.stdout, text)


def say(text: str) -> None:
    _send(sys.stderr, text + "\n")


def _send(stream: TextIO | None, text: str) -> bool:
    if stream is None:  # as under pythonw
        return False
    if isinstance(stream, io.TextIOWrapper):
        # A saved set must read back the same whatever the locale or code page is.
        encoding = stream.encoding if stream.isatty() else "utf-8"
        stream.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        # Python flushes again at exit, and would complain then.
        with open(os.devnull, "wb") as sink:
            os.dup2(sink.fileno(), stream.fileno())
        if not is_reader_gone(error):
            raise
        return False
    return True


def _plain(value: Any) -> Any:
    """JSON has no infinity, and no numpy."""
    if isinstance(value, np.generic | np.ndarray):
        return _plain(value.tolist())
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set):
        return list(map(_plain, value))
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int | str) else str(value)
