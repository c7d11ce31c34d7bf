"""Reading graphs from files."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

import networkx as nx

from nx_fvs.api import options
from nx_fvs.io import formats, via_networkx, weight_table
from nx_fvs.io.graphs import Options
from nx_fvs.io.source import FilePath, GraphFileError, Source

__all__ = ["GraphFileError", "read_graph"]


def read_graph(
    path: FilePath,
    *,
    format: str | None = None,
    weights: FilePath | None = None,
    directed: bool | None = None,
    multigraph: bool = False,
    header: bool | None = None,
    encoding: str | None = None,
) -> nx.Graph:
    """Return the graph in a file, with any node weights in the attribute ``"weight"``.

    Parameters
    ----------
    path : str or path
        The file, which may be gzipped. ``"-"`` is standard input.
    format : str, optional
        ``"edgelist"`` (also ``"csv"``, ``"tsv"``, ``"pace2016"``), ``"luchianov"``, ``"carrabs"``,
        ``"dimacs"``, ``"pace2022"``, ``"mtx"``, ``"graphml"``, ``"gml"``, ``"gexf"`` or ``"json"``.
        By default the content and the extension tell, but for ``"luchianov"``.
    weights : str or path, optional
        A ``node,weight`` table with a row for every node.
    directed : bool, optional
        By default, what the file says; a plain edge list is undirected.
    multigraph : bool, default False
        True keeps an edge list's repeated edges as parallel edges.
    header : bool, optional
        Whether an edge list's first row is a header. By default it is if it holds words such as
        source and target, or is text above numbers.
    encoding : str, optional
        By default what a byte-order mark says, else UTF-8, else cp1252 with a warning.

    Returns
    -------
    networkx graph
        Its nodes are ``int`` if all labels are integers without leading zeros, else ``str``.

    Raises
    ------
    ValueError
        If the file is malformed or ambiguous, unpacks to more than 1 GiB or 50 million lines, has
        a line beyond 256 MiB, or claims more than 20 million nodes. The message names the file,
        the line, the cause and the argument that settles it.
    OSError
        If a file cannot be opened.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "roads.csv")
    ...     _ = path.write_text("from;to\\nNew York;Boston\\nBoston;Albany\\n")
    ...     list(read_graph(path).edges)
    [('New York', 'Boston'), ('Boston', 'Albany')]
    """
    return read_weighted(path, format, weights, directed, multigraph, header, encoding, None)


def read_weighted(
    path: FilePath,
    format: str | None,
    weights: FilePath | None,
    directed: bool | None,
    multigraph: bool,
    header: bool | None,
    encoding: str | None,
    weight_name: str | None,
) -> nx.Graph:
    """:func:`read_graph`, with the weights in the attribute or the column ``weight_name``."""
    format = format.lower() if isinstance(format, str) else format
    options.choice("format", format, (*formats.BY_NAME, None))
    wishes = Options(
        directed=None if directed is None else options.flag("directed", directed),
        multigraph=options.flag("multigraph", multigraph),
        header=None if header is None else options.flag("header", header),
        is_format_given=format is not None,
    )
    source = Source(path, encoding)
    chosen = formats.BY_NAME[format] if format else formats.detect(source, wishes)
    with _collector_paused():
        G = chosen.read(source, wishes)
    if weights is None:
        via_networkx.read_text_weights(source, G, weight_name or "weight")
    else:
        weight_table.apply(G, Source(weights, fallback=encoding), weight_name)
    return G


@contextmanager
def _collector_paused() -> Iterator[None]:
    """The collector would scan the growing graph again and again, and find nothing."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
