"""Node-link JSON, as networkx and D3 write it: ``{"nodes": [...], "links": [...]}``."""

from __future__ import annotations

import re
from collections.abc import Hashable
from typing import Any

import networkx as nx

from nx_fvs.io import json_text
from nx_fvs.io.graphs import Options
from nx_fvs.io.listing import Data, Listing
from nx_fvs.io.source import Source, shown


def is_marked(source: Source) -> bool:
    return bool(re.match(r'\{\s*"', source.top))


def read(source: Source, options: Options) -> nx.Graph:
    top = json_text.parse(source)
    if not isinstance(top, dict) or ("edges" in top) == ("links" in top):
        raise source.error('expected an object with "nodes", and "edges" or "links"')
    if isinstance(top.get("options"), dict) and "type" in top["options"]:
        raise source.error("graphology's JSON is not read: export the graph as GEXF")
    stated = json_text.flag(source, top, "directed")
    directed = bool(options.directed) if stated is None else stated
    parallel = bool(json_text.flag(source, top, "multigraph"))
    listing = Listing(source, options)
    for position, data in enumerate(_objects(source, top, "nodes")):
        node = _node(source, data.pop("id", position))
        if listing.nodes.setdefault(node, data) is not data:
            raise source.error(f'two nodes have one "id", {shown(node)}')
    for data in _objects(source, top, "edges" if "edges" in top else "links"):
        if "source" not in data or "target" not in data:
            raise source.error(f'an edge needs "source" and "target", unlike {shown(data)}')
        u, v = _node(source, data.pop("source")), _node(source, data.pop("target"))
        listing.check_ends(u, v, None)
        if parallel:
            data.pop("key", None)
        listing.add_edge(u, v, data, None, directed=directed)
    if stated is None:
        listing.warn_of_reversed_pairs()
    G = listing.graph(directed=directed, parallel=parallel)
    if isinstance(top.get("graph"), dict):
        G.graph.update(top["graph"])
    return G


def _objects(source: Source, top: Data, key: str) -> list[Data]:
    found = top.get(key)
    if not isinstance(found, list) or not all(isinstance(item, dict) for item in found):
        raise source.error(f'"{key}" must be a list of objects')
    return found


def _node(source: Source, value: Any) -> Hashable:
    """JSON has no tuples, so networkx writes them as lists."""
    if isinstance(value, list):
        return tuple(_node(source, part) for part in value)
    if value is None or isinstance(value, dict):
        raise source.error(f"{shown(value)} cannot name a node")
    return value
