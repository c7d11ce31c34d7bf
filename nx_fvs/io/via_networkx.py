"""What networkx leaves to do: clear errors, and weights that are given as text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager

import networkx as nx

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


def read_text_weights(source: Source, G: nx.Graph, name: str) -> None:
    """Exporters often declare every attribute as text."""
    texts = {node: text for node, text in G.nodes(data=name) if isinstance(text, str)}
    if all(map(numerals.is_number, texts.values())):
        weights = numerals.weights(source, [(None, text) for text in texts.values()])
        nx.set_node_attributes(G, dict(zip(texts, weights, strict=True)), name)
