"""A picture of a graph and a feedback set. matplotlib is imported on first use."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from nx_fvs.api.dispatch import as_networkx
from nx_fvs.drawing import layers, layout, shapes
from nx_fvs.drawing.layout import Edges
from nx_fvs.drawing.shapes import CUT, REMAINING, REMOVED
from nx_fvs.graph.edges import Edge, EdgeLabels

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MAX_LABELLED = 60


def draw(
    G: nx.Graph,
    nodes: Iterable[Hashable] = (),
    *,
    edges: Iterable[Edge] = (),
    pos: Mapping[Any, Any] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw `G`, with `nodes` and `edges` set apart from what remains.

    Remaining nodes are dark circles joined by solid lines. Removed nodes are light squares, and
    their edges are dashed. Cut edges are dashed in bold red. Nodes are labelled if there are at
    most 60.

    Parameters
    ----------
    G : networkx graph
        Of any of the four classes. It is not modified.
    nodes : iterable of nodes
        The removed nodes. If they leave a cycle, the legend says so.
    edges : iterable of edges
        The cut edges, such as the result of :func:`min_weight_fas`.
    pos : mapping, optional
        The ``(x, y)`` of every node. The default keeps each tree together, and puts a digraph in
        layers so that the remaining arcs point down. It is the same on every call.
    ax : matplotlib Axes, optional
        The default is a new pyplot figure. With `ax`, pyplot is not used.

    Returns
    -------
    matplotlib Axes

    Raises
    ------
    ImportError
        If matplotlib is missing.
    NodeNotFound
        If one of `nodes` is not in `G`.
    NetworkXError
        If one of `edges` is not in `G`.
    ValueError
        If `pos` lacks two finite numbers for a node.

    Examples
    --------
    >>> import networkx as nx, nx_fvs
    >>> G = nx.karate_club_graph()
    >>> ax = nx_fvs.draw(G, nx_fvs.min_weight_fvs(G))  # doctest: +SKIP
    >>> ax.figure.savefig("karate.png")  # doctest: +SKIP
    """
    try:
        import matplotlib  # noqa: F401
    except ImportError as error:
        raise ImportError(
            "draw needs matplotlib, which is the extra 'plot': pip install matplotlib",
            name="matplotlib",
        ) from error
    G = as_networkx(G)
    # The conversion checks the type, and frees a view's order from PYTHONHASHSEED.
    edge_labels = EdgeLabels(G)
    labels, ends = edge_labels.node_labels, edge_labels.ends.astype(np.intp)
    removed, named = labels.mask(nodes, "nodes"), edge_labels.mask(edges, "edges")
    if not G.is_directed():
        ends.sort(axis=1)
    order = np.lexsort(ends.T[::-1])
    ends, named = ends[order], named[order]
    cut = named | removed[ends].any(axis=1)
    layered = layers.layered(ends, cut, removed) if pos is None and G.is_directed() else None
    if pos is not None:
        points = layout.given(pos, labels.nodes)
    else:
        points = layout.automatic(ends, cut, removed) if layered is None else layered

    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=(8, 6.5), layout="constrained")[1]
    # Marks shrink as the graph grows, so that their total area stays about the same.
    scale = float(np.clip(np.sqrt(50 / max(len(points), 1)), 0.12, 1))
    names = list(map(str, labels.nodes)) if len(points) <= _MAX_LABELLED else []
    inside = bool(names) and max(map(len, names)) <= 2
    diameter = (19 if inside else 13) * scale
    curves = shapes.edge_curves(points, ends, dodge=layered is not None)
    for style, members, lines in (REMAINING, ~removed, ~cut), (REMOVED, removed, cut & ~named):
        chosen = [curves[i] for i in lines.nonzero()[0]]
        shapes.draw_edges(ax, chosen, style, scale, arrows=G.is_directed())
        shapes.draw_nodes(ax, points[members], style, diameter)
    if named.any():
        chosen = [curves[i] for i in named.nonzero()[0]]
        shapes.draw_edges(ax, chosen, CUT, scale, arrows=G.is_directed())
    for v, name in enumerate(names):
        shapes.draw_label(
            ax, name, points[v], REMOVED if removed[v] else REMAINING, diameter, inside
        )
    shapes.draw_legend(ax, _name_of_rest(ends[~cut], G.is_directed()), removed, int(named.sum()))
    if len(points):
        # Around a lone node or a row of nodes, a loop would otherwise fill the picture.
        middle = (layout.xy(points).min(axis=0) + layout.xy(points).max(axis=0)) / 2
        half = np.array(layout.extent(points)) / 2
        ax.update_datalim([middle - half, middle + half])
    ax.margins(0.05 if inside or not names else 0.09)
    ax.autoscale_view()
    ax.set_axis_off()
    return ax


def _name_of_rest(edges: Edges, directed: bool) -> str:
    rest = (nx.DiGraph if directed else nx.MultiGraph)()
    rest.add_edges_from(edges.tolist())
    if directed and nx.is_directed_acyclic_graph(rest):
        return "remaining acyclic graph"
    if not directed and (not rest or nx.is_forest(rest)):
        return "remaining forest"
    return "remaining, with a cycle"
