"""The formats by name, and telling which one a file has."""

from __future__ import annotations

import re
from collections.abc import Callable

import networkx as nx

from nx_fvs.io.formats import (
    carrabs,
    dimacs,
    edgelist,
    gexf,
    gml,
    graphml,
    luchianov,
    matrix_market,
    node_link,
    pace2022,
)
from nx_fvs.io.graphs import Options
from nx_fvs.io.source import Source

READERS: dict[str, Callable[[Source, Options], nx.Graph]] = {
    "edgelist": edgelist.read,
    "luchianov": luchianov.read,
    "carrabs": carrabs.read,
    "dimacs": dimacs.read,
    "pace2022": pace2022.read,
    "mtx": matrix_market.read,
    "graphml": graphml.read,
    "gml": gml.read,
    "gexf": gexf.read,
    "json": node_link.read,
}
ALIASES = {"csv": "edgelist", "tsv": "edgelist", "pace2016": "edgelist"}

_BY_SUFFIX = {f".{name}": name for name in ("dimacs", "mtx", "graphml", "gml", "gexf", "json")}
_BY_SUFFIX |= {".col": "dimacs", ".clq": "dimacs", ".fvs": "carrabs"}
_FOREIGN = re.compile(r"\s*(<[?!]|<html|\*vertices\s|(strict\s+)?(di)?graph\b[^\n,;]*\{)", re.I)


def detect(source: Source) -> str:
    """The content decides where it can, since extensions are often wrong or missing."""
    top = source.text.lstrip()[:100_000]
    if not top:
        raise source.error("the file is empty")
    if top.startswith("<") and (root := re.search(r"<(graphml|gexf)\b", top)):
        return root[1]
    if re.match(r'\{\s*"', top):
        return "json"
    for name, mark in ("mtx", matrix_market.BANNER), ("carrabs", carrabs.WEIGHTS):
        if mark.search(top):
            return name
    if gml.OPENING.search(top):
        return "gml"
    if dimacs.resembles(source):
        return "dimacs"
    if source.suffix in _BY_SUFFIX:
        return _BY_SUFFIX[source.suffix]
    if _FOREIGN.match(top):
        raise source.error(f"this is none of the formats {', '.join(READERS)}", 1)
    if luchianov.resembles(source):
        raise source.error(
            "this looks like counts, weights and edges: pass --format luchianov "
            '(format="luchianov"), or --format edgelist if every line is an edge',
            next(source.content())[0],
        )
    is_table = source.suffix in (".csv", ".tsv")
    return "pace2022" if not is_table and pace2022.resembles(source) else "edgelist"
