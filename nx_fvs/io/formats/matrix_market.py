"""Matrix Market, through scipy: each stored entry is an edge."""

from __future__ import annotations

import re
from io import BytesIO

import networkx as nx

from nx_fvs.io import graphs
from nx_fvs.io.source import Source

_BANNER = re.compile(r"^[ \t]*%%?MatrixMarket[ \t]+(.*)", re.IGNORECASE | re.MULTILINE)


def is_marked(source: Source) -> bool:
    return bool(_BANNER.search(source.top))


def read(source: Source, options: graphs.Options) -> nx.Graph:
    banner = _BANNER.search(source.text)
    kind = banner[1].lower().split() if banner else []
    if len(kind) != 4:
        raise source.error("expected '%%MatrixMarket matrix coordinate FIELD SYMMETRY' first", 1)
    content = list(source.content())
    nodes = _checked_nodes(source, content, is_sparse=kind[1] == "coordinate")
    entries = _entries(source, kind, content)
    pairs = set(entries)
    is_symmetric = all((v, u) in pairs for u, v in pairs)
    is_general, has_edges = kind[3] == "general", any(u != v for u, v in pairs)
    if options.directed is None and is_general and has_edges:
        if is_symmetric:
            cause = "the matrix is called general but is symmetric"
            raise source.error(f"{cause}: {graphs.SAY_DIRECTION}", 1)
        if all(u <= v for u, v in pairs) or all(u >= v for u, v in pairs):
            source.warn(f"a triangular matrix is read as directed; {graphs.SAY_DIRECTION}")
    if is_symmetric and not options.directed:
        entries = [(u, v) for u, v in entries if u >= v]
    return options.graph(nodes, entries, directed=not is_symmetric)


def _checked_nodes(source: Source, content: list[tuple[int, str]], is_sparse: bool) -> range:
    """scipy allocates whatever the header claims, so the claim is checked first."""
    top, text = content[0] if content else (1, "")
    n, columns, *stored = graphs.integers(source, top, text.split(), 2 + is_sparse, "the sizes")
    nodes = graphs.numbered_nodes(source, top, max(n, columns))
    if n != columns:
        raise source.error(f"an adjacency matrix is square, not {n} by {columns}", top)
    found = len(content) - 1
    if found not in (stored or (n * n, n * (n + 1) // 2, n * (n - 1) // 2)):
        raise graphs.count_error(source, top, "entries", stored[0] if stored else n * n, found)
    return nodes


def _entries(
    source: Source, kind: list[str], content: list[tuple[int, str]]
) -> list[tuple[int, int]]:
    from scipy.io import mmread  # Only this format should pay for the import.
    from scipy.sparse import coo_array

    if len(content) == 1:
        return []
    if kind[1] == "coordinate":
        kind = [*kind[:2], "pattern", "general" if kind[3] == "general" else "symmetric"]
        texts = [content[0][1], *(" ".join(text.split()[:2]) for _, text in content[1:])]
    else:
        texts = [text for _, text in content]
    clean = "\n".join(["%%MatrixMarket " + " ".join(kind), *texts, ""])
    try:
        matrix = coo_array(mmread(BytesIO(clean.encode()), spmatrix=False))
    except (ValueError, OverflowError) as error:
        found = re.match(r"Line (\d+): (.*)", str(error))
        if not found:
            raise source.error(str(error)) from None
        lines = [1, *(line for line, _ in content)]
        raise source.error(found[2], lines[min(int(found[1]), len(lines)) - 1]) from None
    return list(zip((matrix.row + 1).tolist(), (matrix.col + 1).tolist(), strict=True))
