"""GML: ``graph [ node [ id 0 ] edge [ source 0 target 0 ] ]``, by Himsolt's technical report.

networkx's reader takes ``1e-05`` for 1 and a key ``e``, and refuses ``Inf``.
"""

from __future__ import annotations

import html.entities
import re
from collections.abc import Hashable
from typing import Any, NamedTuple

import networkx as nx

from nx_fvs.io import xml
from nx_fvs.io.graphs import Options
from nx_fvs.io.listing import Data, Listing, number
from nx_fvs.io.source import Source, shown

_OPENING = re.compile(r'(?:\s|#.*|\w++\s++(?:"[^"]*+"|[-+.\w]++))*+graph\s*\[')
_OPENING_LINE = re.compile(r"^[ \t]*graph\s*\[", re.MULTILINE)
_TOKEN = re.compile(r'\n|#.*|"[^"]*"|[^\s\[\]"#]+|\S')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_REFERENCE = re.compile(r"&(?:#(\d{1,7})|#[xX]([0-9a-fA-F]{1,6})|\w{1,32});")
_NAMING = ("id", "label", "source", "target")


class _Entry(NamedTuple):
    key: str
    value: Any  # A number, a text, or a list of entries.
    line: int


def is_marked(source: Source) -> bool:
    top = source.top
    return not top.startswith("<") and bool(_OPENING.match(top) or _OPENING_LINE.search(top))


def read(source: Source, options: Options) -> nx.Graph:
    top = _only_graph(source)
    about = _data([entry for entry in top.value if entry.key not in ("node", "edge")])
    for entry in top.value:
        if entry.key in ("directed", "multigraph") and about[entry.key] not in (0, 1):
            raise source.error(f"{entry.key} must be given once, as 0 or 1", entry.line)
    is_stated = "directed" in about
    directed = bool(about.pop("directed", options.directed))
    parallel = bool(about.pop("multigraph", False))
    listing = Listing(source, options)
    for entry in top.value:
        if entry.key == "node":
            (node,), data = _record(source, entry, "id")
            if node in listing.nodes:
                raise source.error(f"two nodes have the id {shown(node)}", entry.line)
            listing.nodes[node] = data
    for entry in top.value:
        if entry.key == "edge":
            (u, v), data = _record(source, entry, "source", "target")
            listing.check_ends(u, v, entry.line)
            if parallel:
                data.pop("key", None)
            # Gephi marks each edge of a mixed graph, and not the graph.
            is_arc = directed if is_stated else data.get("directed", directed) == 1
            listing.add_edge(u, v, data, entry.line, directed=is_arc)
    if not is_stated:
        listing.warn_of_reversed_pairs()
    names = {node: data["label"] for node, data in listing.nodes.items() if "label" in data}
    G = listing.graph(directed=directed, parallel=parallel or None, names=names)
    G.graph.update(about)
    return G


def _only_graph(source: Source) -> _Entry:
    graphs = [entry for entry in _parse(source) if entry.key == "graph"]
    if not graphs or not isinstance(graphs[0].value, list):
        raise source.error("expected 'graph [', as in GML", 1)
    if len(graphs) > 1:
        cause = "the file holds several graphs: save one to a file of its own"
        raise source.error(cause, graphs[1].line)
    return graphs[0]


def _record(source: Source, entry: _Entry, *keys: str) -> tuple[list[Hashable], Data]:
    """The values of ``keys``, and the other data."""
    data = _data(entry.value) if isinstance(entry.value, list) else {}
    for key in keys:
        if not isinstance(data.get(key), int | float | str):
            raise source.error(f"the {entry.key} needs one {key}", entry.line)
    return [data.pop(key) for key in keys], data


def _data(entries: list[_Entry]) -> Data:
    """A repeated key gives a list, and networkx marks a list of one."""
    values: dict[str, list[Any]] = {}
    for key, value, _ in entries:
        values.setdefault(key, []).append(_data(value) if isinstance(value, list) else value)
    return {
        key: found[0] if len(found) == 1 else found[found[0] == "_networkx_list_start" :]
        for key, found in values.items()
    }


def _parse(source: Source) -> list[_Entry]:
    stack = [_Entry("", [], 1)]
    key, line = "", 1
    for match in _TOKEN.finditer(source.text):
        token = match[0]
        if token == "\n":
            line += 1
        elif token[0] == "#":
            continue
        elif key:
            is_list = token == "["
            entry = _Entry(key, [] if is_list else _value(source, line, key, token), line)
            stack[-1].value.append(entry)
            if is_list:
                xml.check_depth(source, len(stack), line)
                stack.append(entry)
            key, line = "", line + token.count("\n")
        elif token == "]" and len(stack) > 1:
            stack.pop()
        elif _KEY.fullmatch(token):
            key = token
        else:
            raise source.error(f"expected a GML key, not {shown(token)}", line)
    if key:
        raise source.error(f"{shown(key)} has no value", line)
    if len(stack) > 1:
        raise source.error(f"the '[' after {shown(stack[-1].key)} never closes", stack[-1].line)
    return stack[0].value


def _value(source: Source, line: int, key: str, token: str) -> int | float | str:
    if token[0] == '"' and len(token) > 1:
        return _REFERENCE.sub(_character, token[1:-1])
    if key in _NAMING and _KEY.fullmatch(token):
        return token
    try:
        return number(token)
    except ValueError:
        cause = f"expected a number or quoted text after {shown(key)}, not {shown(token)}"
        raise source.error(cause, line) from None


def _character(reference: re.Match[str]) -> str:
    if not (reference[1] or reference[2]):
        return html.entities.html5.get(reference[0][1:], reference[0])
    code = int(reference[1]) if reference[1] else int(reference[2], 16)
    return chr(code) if code < 0xD800 or 0xE000 <= code < 0x110000 else reference[0]
