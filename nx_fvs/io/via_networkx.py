"""What the formats that networkx parses share: its errors, its labels and its graph types."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import networkx as nx

from nx_fvs.io import labels
from nx_fvs.io.graphs import SAY_DIRECTION, Options
from nx_fvs.io.source import GraphFileError, Source
from nx_fvs.io.tables import numerals


@contextmanager
def parsing(source: Source, name: str) -> Iterator[None]:
    """On a malformed file networkx's readers fail with almost any exception."""
    try:
        yield
    except (GraphFileError, MemoryError):
        raise
    except Exception as error:
        cause = f"{error} is missing or unknown" if isinstance(error, KeyError) else str(error)
        line = re.search(r"(?:line |at \()(\d+)", cause)
        raise source.error(
            f"this is not valid {name} ({cause[:200]}); if it is another format, name that with "
            "--format (format=...)",
            int(line[1]) if line else None,
        ) from None


def xml_root(source: Source) -> str | None:
    root = source.top.startswith("<") and re.search(r"<(graphml|gexf)\b", source.top)
    return root[1] if root else None


def xml(source: Source, options: Options, default: str, own: str) -> str:
    """The text, decoded already, with one direction for all edges.

    ``default`` is the graph's attribute for the direction, and ``own`` is an edge's.
    """
    text = source.text
    if "<!ENTITY" in text:
        raise source.error("XML entities are not read", _line(text, text.index("<!ENTITY")))
    text = re.sub(r"^(\s*)<\?xml[^>]*\?>", r"\1", text)
    on_graph = re.compile(rf"""(<graph\b[^<>]*?)\s{default}\s*=\s*["'](\w+)["']""")
    on_edge = re.compile(
        rf"""(<edge\b[^<>]*?)\s{own}\s*=\s*["'](directed|undirected|true|false)["']"""
    )
    stated = on_graph.search(text)
    usual = stated[2] == "directed" if stated else bool(options.directed)
    edges = list(on_edge.finditer(text))
    kinds = {edge[2] in ("directed", "true"): edge.start() for edge in reversed(edges)}
    if len(edges) < len(re.findall(r"<edge\b", text)) or not edges:
        kinds[usual] = 0
    if len(kinds) > 1 and options.directed is None:
        cause = f"directed and undirected edges are mixed: {SAY_DIRECTION}"
        raise source.error(cause, _line(text, max(kinds.values())))
    text = on_graph.sub(r"\1", on_edge.sub(r"\1", text))
    direction = "directed" if True in kinds else "undirected"
    return re.sub(r"<graph(?=[\s>/])", f'<graph {default}="{direction}"', text)


def _line(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def adopt(
    source: Source, options: Options, read: nx.Graph, names: Mapping[Any, Any] | None = None
) -> nx.Graph:
    """A copy of ``read`` with the labels, the type and the weights that other formats give."""
    if not read.is_directed():
        options.refuse_direction(source)
    texts = {node: str(names[node] if names else node) for node in read}
    nodes = labels.typed(dict.fromkeys(texts.values()))
    if len(nodes) < len(texts):
        raise source.error('two nodes have one name, such as 1 and "1"')
    defaults = read.graph.get("node_default", {})
    G = options.graph(
        ((nodes[texts[node]], defaults | data) for node, data in read.nodes(data=True)),
        ((nodes[texts[u]], nodes[texts[v]], data) for u, v, data in read.edges(data=True)),
        directed=read.is_directed(),
        parallel=read.is_multigraph(),
    )
    G.graph.update(read.graph)
    return G


def read_text_weights(source: Source, G: nx.Graph, name: str) -> None:
    """Exporters often declare every attribute as text."""
    texts = {node: text for node, text in G.nodes(data=name) if isinstance(text, str)}
    if all(map(numerals.is_number, texts.values())):
        weights = numerals.weights(source, [(None, text) for text in texts.values()])
        nx.set_node_attributes(G, dict(zip(texts, weights, strict=True)), name)
