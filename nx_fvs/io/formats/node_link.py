"""Node-link JSON, through networkx."""

from __future__ import annotations

import json
import re

import networkx as nx

from nx_fvs.io import via_networkx
from nx_fvs.io.graphs import Options
from nx_fvs.io.source import Source, listed


def is_marked(source: Source) -> bool:
    return bool(re.match(r'\{\s*"', source.top))


def read(source: Source, options: Options) -> nx.Graph:
    with via_networkx.parsing(source, "node-link JSON"):
        data = json.loads(source.text)
        if not isinstance(data, dict) or ("edges" in data) == ("links" in data):
            raise source.error('expected an object with "nodes", and "edges" or "links"')
        for key in ("directed", "multigraph"):
            if data.get(key, False) not in (True, False):
                raise source.error(f'"{key}" must be true or false, without quotes')
        if options.multigraph:
            data["multigraph"] = True
        edges = "edges" if "edges" in data else "links"
        if len(nx.node_link_graph(data | {edges: []}, edges=edges)) < len(data["nodes"]):
            raise source.error('two nodes have one "id"')
        G = nx.node_link_graph(data, directed=bool(options.directed), multigraph=False, edges=edges)
        # networkx would add the unknown ends, as when links hold positions and nodes hold names.
        if strangers := list(G)[len(data["nodes"]) :]:
            raise source.error(f'edges name {listed(strangers)}, which is no node\'s "id"')
        return via_networkx.adopt(source, options, G)
