"""Cytoscape JSON: https://js.cytoscape.org/#notation/elements-json

``elements`` is ``{"nodes": [...], "edges": [...]}`` or one list of both. networkx's reader takes
only the files that networkx wrote.
"""

from __future__ import annotations

import re
from collections.abc import Hashable
from typing import Any

import networkx as nx

from nx_fvs.io import json_text
from nx_fvs.io.graphs import SAY_DIRECTION, Options
from nx_fvs.io.listing import Data, Listing
from nx_fvs.io.source import Source, shown


def is_marked(source: Source) -> bool:
    if not re.match(r'(\[\s*)?\{\s*"', source.top) or '"data"' not in source.text:
        return False
    top = json_text.parse(source)
    if isinstance(top, list) or "elements" in top:
        return isinstance(top, list) or "nodes" not in top
    edges = top.get("edges")
    first = edges[0] if isinstance(edges, list) and edges else None
    return isinstance(first, dict) and "data" in first and "source" not in first


def read(source: Source, options: Options) -> nx.Graph:
    top = json_text.parse(source)
    about = top if isinstance(top, dict) else {}
    nodes, edges = _elements(source, about.get("elements", top))
    directed = json_text.flag(source, about, "directed")
    if directed is None:
        # As in SIF, "pp" is an interaction between proteins, which has no direction.
        is_mutual = bool(edges) and all(edge.get("interaction") == "pp" for edge in edges)
        directed = not is_mutual or bool(options.directed)
        if directed and edges and options.directed is None:
            source.warn(f"read as directed, from source to target; {SAY_DIRECTION}")
    listing = Listing(source, options)
    # networkx's edges name a node's "value".
    key = "value" if "multigraph" in about and all("value" in node for node in nodes) else "id"
    for data in nodes:
        listing.add_node(_id(source, data, key), data, None)
    parallel = json_text.flag(source, about, "multigraph")
    for data in edges:
        u, v = _id(source, data, "source"), _id(source, data, "target")
        listing.check_ends(u, v, None)
        if parallel:
            data.pop("key", None)
        listing.add_edge(u, v, data, None, directed=directed)
    # The desktop program's ids are serial numbers that its users never see.
    names = {v: data["name"] for v, data in listing.nodes.items() if {"SUID", "name"} <= set(data)}
    return listing.graph(directed=directed, parallel=parallel or None, names=names)


def _elements(source: Source, elements: Any) -> tuple[list[Data], list[Data]]:
    """The data of the nodes, and of the edges."""
    found: dict[str, list[Data]] = {"nodes": [], "edges": []}
    is_grouped = isinstance(elements, dict) and found.keys() & elements.keys()
    groups = {name: elements.get(name, []) for name in found} if is_grouped else {"": elements}
    for name, group in groups.items():
        if not isinstance(group, list):
            raise source.error('expected "elements": a list, or lists of "nodes" and "edges"')
        for element in group:
            data = element.get("data") if isinstance(element, dict) else None
            if not isinstance(data, dict):
                raise source.error(f'an element needs "data", unlike {shown(element)}')
            is_edge = ("source" in data and "target" in data) or "id" not in data
            kind = name or element.get("group") or ("edges" if is_edge else "nodes")
            found["nodes" if kind == "nodes" else "edges"].append(data)
    return found["nodes"], found["edges"]


def _id(source: Source, data: Data, key: str) -> Hashable:
    if data.get(key) is None:
        raise source.error(f'"{key}" is missing from {shown(data)}')
    value = data.pop(key)
    return str(tuple(value) if isinstance(value, list) else value)
