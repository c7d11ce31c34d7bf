"""A picture of a graph and a feedback vertex set. matplotlib is imported on first use."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_fvs.api.dispatch import as_networkx
from nx_fvs.graph.arrays import Mask
from nx_fvs.problems import from_networkx

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Points = NDArray[np.complex128]  # x + iy, so that turning is multiplying.
Edges = NDArray[np.intp]

_MAX_LABELLED = 60
_MAX_RELAXED = 200  # Relaxing a layout takes quadratic time in every step.
_SAMPLES = 25  # Points along a curved edge.
_ARROW_AT = 15  # Past the middle, where crossing edges tend to meet.


@dataclass(frozen=True)
class _Style:
    marker: str
    fill: str
    text: str
    line: str
    dashes: Any
    width: float
    layer: float


# Blue and orange survive colour blindness; dark against light survives grey.
_REMAINING = _Style("o", "#0b4f8a", "white", "#0b4f8a", "solid", 2.2, 1.5)
_REMOVED = _Style("s", "#ffc966", "black", "#d98e1f", (0, (4, 3)), 0.9, 1.0)


def draw(
    G: nx.Graph,
    nodes: Iterable[Hashable],
    *,
    pos: Mapping[Any, Any] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw `G`, with `nodes` and their edges set apart from the forest that remains.

    Remaining nodes are dark circles joined by solid lines. Removed nodes are light squares, and
    their edges are dashed. Nodes are labelled if there are at most 60.

    Parameters
    ----------
    G : networkx graph
        Of any of the four classes. It is not modified.
    nodes : iterable of nodes
        The removed nodes. If they leave a cycle, the legend says so.
    pos : mapping, optional
        The ``(x, y)`` of every node. The default keeps each tree together, and is the same on
        every call.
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
    _, labels = from_networkx(G)
    removed = labels.mask(nodes, "nodes")
    pairs = [(labels.index[u], labels.index[v]) for u, v in G.edges()]
    if not G.is_directed():
        pairs = [(min(pair), max(pair)) for pair in pairs]
    edges = np.array(sorted(pairs), dtype=np.intp).reshape(-1, 2)
    cut = np.asarray(removed[edges].any(axis=1))
    points = _layout(edges, cut, removed) if pos is None else _given(pos, labels.nodes)

    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=(8, 6.5), layout="constrained")[1]
    # Marks shrink as the graph grows, so that their total area stays about the same.
    scale = float(np.clip(np.sqrt(50 / max(len(points), 1)), 0.12, 1))
    names = list(map(str, labels.nodes)) if len(points) <= _MAX_LABELLED else []
    inside = bool(names) and max(map(len, names)) <= 2
    diameter = (19 if inside else 13) * scale
    curves = _curves(points, edges)
    for style, members, lines in (_REMAINING, ~removed, ~cut), (_REMOVED, removed, cut):
        chosen = [curves[i] for i in lines.nonzero()[0]]
        _draw_edges(ax, chosen, style, scale, arrows=G.is_directed())
        _draw_nodes(ax, points[members], style, diameter)
    for v, name in enumerate(names):
        _draw_label(ax, name, points[v], _REMOVED if removed[v] else _REMAINING, diameter, inside)
    _draw_legend(ax, _name_of_rest(edges[~cut], G.is_directed()), removed)
    if len(points):
        # Around a lone node or a row of nodes, a loop would otherwise fill the picture.
        middle = (_xy(points).min(axis=0) + _xy(points).max(axis=0)) / 2
        half = np.array(_extent(points)) / 2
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


def _given(pos: Mapping[Any, Any], nodes: Sequence[Any]) -> Points:
    points = np.empty(len(nodes), dtype=np.complex128)
    for v, node in enumerate(nodes):
        try:
            x, y = pos[node]
            points[v] = complex(float(x), float(y))
        except (LookupError, TypeError, ValueError):
            points[v] = np.nan
        if not np.isfinite(points[v]):
            raise ValueError(f"pos needs two finite numbers, (x, y), for node {node!r}")
    return points


def _layout(edges: Edges, cut: Mask, removed: Mask) -> Points:
    points = _radial(edges, cut, removed)
    if 2 < len(points) <= _MAX_RELAXED:
        points = _spread(_relaxed(points, edges, cut))
    # The axes would magnify rounding noise across nodes that lie on a line.
    return points.round(9)


def _radial(edges: Edges, cut: Mask, removed: Mask) -> Points:
    """Each subtree in its own wedge of a disc, and the removed nodes on a ring around it."""
    n = len(removed)
    rest = nx.empty_graph((~removed).nonzero()[0].tolist())
    rest.add_edges_from(edges[~cut].tolist())
    # A root above all trees, at index n, shares the disc among them.
    rest.add_node(n)
    roots = [_middle(rest, min(tree)) for tree in nx.connected_components(rest) if n not in tree]
    rest.add_edges_from((n, root) for root in roots)
    descent = list(nx.bfs_edges(rest, n))
    size = np.ones(n + 1)
    for parent, child in reversed(descent):
        size[parent] += size[child]
    depth, start, used = np.zeros(n + 1), np.zeros(n + 1), np.full(n + 1, 0.5)
    for parent, child in descent:
        depth[child] = depth[parent] + 1
        start[child] = start[parent] + used[parent]
        used[parent] += size[child]
    # Radius by rank gives each level room in proportion to its nodes.
    levels = depth.astype(np.intp)
    counts = np.bincount(levels)
    counts[0] = 1
    radius = np.sqrt(counts.cumsum() - counts / 2)
    points = (radius[levels] / radius.max() * np.exp(2j * np.pi * (start + size / 2) / size[n]))[:n]

    points[removed] = 0
    pull = np.zeros(n, dtype=np.complex128)
    np.add.at(pull, edges, points[edges[:, ::-1]])
    ring = removed.nonzero()[0]
    ring = ring[np.argsort(np.angle(pull[ring]), kind="stable")]
    points[ring] = -1.2 * np.exp(2j * np.pi * (np.arange(len(ring)) + 0.5) / max(len(ring), 1))
    return points


def _middle(graph: nx.Graph, node: int) -> int:
    """The centre of the tree that holds ``node``: the middle of a longest path."""
    *_, end = nx.single_source_shortest_path_length(graph, node)
    parents = dict(nx.bfs_predecessors(graph, end))
    path = [next(reversed(parents), end)]
    while path[-1] != end:
        path.append(parents[path[-1]])
    return path[len(path) // 2]


def _relaxed(points: Points, edges: Edges, cut: Mask) -> Points:
    """Kamada and Kawai's layout, with longer removed edges so that the trees come apart."""
    graph = nx.empty_graph(len(points))
    graph.add_weighted_edges_from(
        (u, v, 1.8 if long else 1) for (u, v), long in zip(edges.tolist(), cut, strict=True)
    )
    distance = nx.floyd_warshall_numpy(graph)
    apart = np.isinf(distance)
    distance[apart] = distance[~apart].max() / 2 + 2
    # A path starts on a line, which no force would ever bend.
    jitter = np.random.default_rng(0).normal(0, 0.1, (len(points), 2))
    start = _xy(points) * distance.max() / 2 + jitter
    dist = {v: dict(enumerate(row)) for v, row in enumerate(distance.tolist())}
    pos = nx.kamada_kawai_layout(graph, dist=dist, pos=dict(enumerate(start)))
    return _given(pos, list(graph))


def _spread(points: Points) -> Points:
    """Push apart nodes whose marks would overlap, as do hubs with the same neighbours."""
    room = max(_extent(points)) * min(0.1, 0.6 / np.sqrt(len(points)))
    for _ in range(40):
        offset = points[:, None] - points
        distance = np.maximum(abs(offset), 1e-12)
        points = points + (offset / distance * np.maximum(room - distance, 0)).sum(axis=1) / 4
    return points


def _extent(points: Points) -> tuple[float, float]:
    """The width and the height of the picture, neither of them 0."""
    width, height = float(np.ptp(points.real)), float(np.ptp(points.imag))
    return width or height or 1, height or width or 1


def _curves(points: Points, edges: Edges) -> list[Points]:
    """A line for each edge. Edges between the same two nodes fan out, and loops nest."""
    if not len(edges):
        return []
    # Curves are shaped in a unit square, since the two axes may have any scales.
    width, height = _extent(points)
    unit = points.real / width + 1j * points.imag / height
    centre = unit.mean()
    t = np.linspace(0, 1, _SAMPLES)
    pairs = list(map(tuple, np.sort(edges).tolist()))
    total, seen = Counter(pairs), Counter[tuple[int, ...]]()
    curves = []
    for (tail, head), pair in zip(edges.tolist(), pairs, strict=True):
        a, b = unit[pair[0]], unit[pair[1]]
        rank = seen[pair]
        seen[pair] += 1
        if tail == head:
            outward = np.exp(1j * np.angle(a - centre))
            radius = 0.04 * np.sqrt((rank + 1) * min(1, 50 / len(points)))
            curve = a + outward * radius * (1 - np.exp(2j * np.pi * t))
        else:
            bend = (rank - (total[pair] - 1) / 2) * min(0.6, 2.4 / total[pair])
            curve = a + (b - a) * (t + 1j * bend * t * (1 - t))
        curve = curve.real * width + 1j * curve.imag * height
        curves.append(curve if tail <= head else curve[::-1])
    return curves


def _xy(points: Points) -> NDArray[np.float64]:
    return np.column_stack([points.real, points.imag])


def _draw_edges(ax: Axes, curves: list[Points], style: _Style, scale: float, arrows: bool) -> None:
    """One collection for the lines and one for the arrowheads: a patch an edge is far slower."""
    from matplotlib.collections import LineCollection

    # Many removed edges would hide the forest.
    alpha = float(np.clip(np.sqrt(200 / max(len(curves), 1)), 0.15, 1)) if style is _REMOVED else 1
    lines = LineCollection(
        list(map(_xy, curves)),
        colors=style.line,
        linestyles=[style.dashes],
        linewidths=style.width * max(scale, 0.3),
        alpha=alpha,
        zorder=style.layer,
    )
    ax.add_collection(lines)
    if arrows and curves:
        before, at, after = np.array([curve[_ARROW_AT - 1 : _ARROW_AT + 2] for curve in curves]).T
        length = (0.1 + 0.025 * style.width) * max(scale, 0.3)
        # Each arrow is as long as its head, so only the head shows.
        heads = ax.quiver(
            *_xy(at).T,
            *_xy(np.exp(1j * np.angle(after - before))).T,
            angles="xy",
            pivot="middle",
            units="inches",
            scale_units="inches",
            scale=1 / length,
            width=length / 5,
            headwidth=3.6,
            headlength=5,
            headaxislength=4.5,
            color=style.line,
            alpha=alpha,
        )
        heads.set_zorder(style.layer)


def _draw_nodes(ax: Axes, points: Points, style: _Style, diameter: float) -> None:
    ax.scatter(
        points.real,
        points.imag,
        s=diameter**2,
        marker=style.marker,
        facecolors=style.fill,
        edgecolors="black",
        linewidths=diameter / 20,
        zorder=2,
        clip_on=False,
    )


def _draw_label(
    ax: Axes, name: str, point: complex, style: _Style, diameter: float, inside: bool
) -> None:
    backing = {"boxstyle": "round,pad=0.1", "facecolor": "white", "linewidth": 0, "alpha": 0.8}
    ax.annotate(
        name,
        (point.real, point.imag),
        xytext=(0, 0 if inside else -diameter / 2 - 2),
        textcoords="offset points",
        ha="center",
        va="center_baseline" if inside else "top",
        color=style.text if inside else "black",
        fontsize=diameter * (0.5 if inside else 0.7),
        bbox=None if inside else backing,
        # A node's name is the user's text, whatever dollar signs it holds.
        parse_math=False,
        usetex=False,
    )


def _draw_legend(ax: Axes, rest: str, removed: Mask) -> None:
    from matplotlib.lines import Line2D

    entries = (_REMAINING, rest, int((~removed).sum())), (_REMOVED, "removed", int(removed.sum()))
    handles = [
        Line2D(
            [],
            [],
            label=f"{name} ({count:,} node{'' if count == 1 else 's'})",
            color=style.line,
            linestyle=style.dashes,
            linewidth=style.width,
            marker=style.marker,
            markersize=9,
            markerfacecolor=style.fill,
            markeredgecolor="black",
        )
        for style, name, count in entries
    ]
    legend = ax.legend(
        handles=handles,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        ncols=2,
        frameon=False,
        handlelength=4,
    )
    for text in legend.get_texts():
        text.set_usetex(False)
