"""GML, through networkx."""

from __future__ import annotations

import re

import networkx as nx

from nx_fvs.io import via_networkx
from nx_fvs.io.graphs import Options
from nx_fvs.io.source import Source

_OPENING = re.compile(r"^[ \t]*graph\s*\[", re.MULTILINE)


def is_marked(source: Source) -> bool:
    return bool(_OPENING.search(source.top))


def read(source: Source, options: Options) -> nx.Graph:
    text = source.text
    if options.directed and not re.search(r"\bdirected\s+\d", text):
        text = _OPENING.sub(r"\g<0> directed 1 ", text, count=1)
    with via_networkx.parsing(source, "GML"):
        try:
            G = nx.parse_gml(text, label=None)
        except nx.NetworkXError as error:
            if "is duplicated" not in str(error) or "edge" not in str(error):
                raise
            # Only networkx's own files announce their parallel edges.
            G = nx.parse_gml(_OPENING.sub(r"\g<0> multigraph 1 ", text, count=1), label=None)
        names = nx.get_node_attributes(G, "label")
        are_distinct = len(set(map(str, names.values()))) == len(G)
        return via_networkx.adopt(source, options, G, names if are_distinct else None)
