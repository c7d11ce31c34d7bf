"""nauty's graph6, sparse6 and digraph6: a graph on nodes 0..n-1 as one line of letters.

https://users.cecs.anu.edu.au/~bdm/data/formats.txt
"""

from __future__ import annotations

import re

import networkx as nx
import numpy as np

from nx_fvs.io import graphs
from nx_fvs.io.source import Source

_HEADER = re.compile(r">>(graph|sparse|digraph)6<<\s*")
_GRAPH = re.compile(r"([:&]?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)")
_NAMES = {"": "graph6", ":": "sparse6", "&": "digraph6"}


def is_marked(source: Source, name: str) -> bool:
    """The length of a line follows from its first letters, which other text hardly matches."""
    if header := _HEADER.match(source.top):
        return name == f"{header[1]}6"
    if not _GRAPH.fullmatch(source.top.partition("\n")[0].rstrip()):
        return False
    lines = [_GRAPH.fullmatch(text) for _, text in source.content()]
    if not all(found and _NAMES[found[1]] == name and _has_length(found) for found in lines):
        return False
    return not all(found and re.fullmatch(r"\w+\|\w+", found[0]) for found in lines)


def read(source: Source, options: graphs.Options) -> nx.Graph:
    lines = [(line, rest) for line, text in source.content() if (rest := _HEADER.sub("", text))]
    line, text = lines[0] if lines else (1, "")
    found = _GRAPH.fullmatch(text)
    if not found:
        raise source.error("expected a graph6, sparse6 or digraph6 line", line)
    name = _NAMES[found[1]]
    n = len(graphs.numbered_nodes(source, line, _order(found[2])))
    if not _has_length(found):
        raise source.error(f"the line is too short or too long for {name} on {n:,} nodes", line)
    if len(lines) > 1:
        raise source.error("the file holds several graphs: keep one line", lines[1][0])
    if name == "digraph6":
        letters = np.frombuffer(found[3].encode(), np.uint8) - np.uint8(63)
        bits = np.unpackbits(letters[:, None], axis=1)[:, 2:].ravel()[: n * n]
        arcs = (divmod(int(place), n) for place in np.flatnonzero(bits))
        return options.graph(range(n), arcs, directed=True)
    options.refuse_direction(source)
    G = (nx.from_sparse6_bytes if found[1] else nx.from_graph6_bytes)(text.encode())
    return options.graph(G, G.edges(), parallel=G.is_multigraph())


def _order(letters: str) -> int:
    digits = letters[{1: 0, 4: 1, 8: 2}[len(letters)] :]
    return sum((ord(letter) - 63) << 6 * place for place, letter in enumerate(reversed(digits)))


def _has_length(found: re.Match[str]) -> bool:
    n = _order(found[2])
    bits = n * n if found[1] else n * (n - 1) // 2
    return found[1] == ":" or len(found[3]) == (bits + 5) // 6
