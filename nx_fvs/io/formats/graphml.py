"""GraphML, through networkx."""

from __future__ import annotations

import re

import networkx as nx

from nx_fvs.io import via_networkx
from nx_fvs.io.graphs import Options
from nx_fvs.io.source import Source


def is_marked(source: Source) -> bool:
    return via_networkx.xml_root(source) == "graphml"


def read(source: Source, options: Options) -> nx.Graph:
    text = via_networkx.xml(source, options, default="edgedefault", own="directed")
    # networkx reads the first graph only, and nested ones only if they are yEd's groups.
    if len(re.findall(r"<graph\s", text)) > 1 + text.count('foldertype="group"'):
        raise source.error("the file holds several graphs: save one to a file of its own")
    text = text.replace("<graphml>", '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">')
    with via_networkx.parsing(source, "GraphML"):
        return via_networkx.adopt(source, options, nx.parse_graphml(text))
