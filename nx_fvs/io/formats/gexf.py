"""GEXF, through networkx."""

from __future__ import annotations

from io import BytesIO

import networkx as nx

from nx_fvs.io import via_networkx
from nx_fvs.io.graphs import Options
from nx_fvs.io.source import Source


def is_marked(source: Source) -> bool:
    return via_networkx.xml_root(source) == "gexf"


def read(source: Source, options: Options) -> nx.Graph:
    text = via_networkx.xml(source, options, default="defaultedgetype", own="type")
    with via_networkx.parsing(source, "GEXF"):
        return via_networkx.adopt(source, options, nx.read_gexf(BytesIO(text.encode())))
