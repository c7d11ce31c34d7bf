"""Where the nodes go."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_fvs.graph.arrays import Mask

Points = NDArray[np.complex128]  # x + iy, so that turning is multiplying.
Edges = NDArray[np.intp]

_MAX_RELAXED = 200  # Relaxing a layout takes quadratic time in every step.


def given(pos: Mapping[Any, Any], nodes: Sequence[Any]) -> Points:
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


def automatic(edges: Edges, cut: Mask, removed: Mask) -> Points:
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
    parents = {child: parent for parent, child in nx.bfs_edges(graph, end)}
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
    start = xy(points) * distance.max() / 2 + jitter
    dist = {v: dict(enumerate(row)) for v, row in enumerate(distance.tolist())}
    pos = nx.kamada_kawai_layout(graph, dist=dist, pos=dict(enumerate(start)))
    return given(pos, list(graph))


def _spread(points: Points) -> Points:
    """Push apart nodes whose marks would overlap, as do hubs with the same neighbours."""
    room = max(extent(points)) * min(0.1, 0.6 / np.sqrt(len(points)))
    for _ in range(40):
        offset = points[:, None] - points
        distance = np.maximum(abs(offset), 1e-12)
        points = points + (offset / distance * np.maximum(room - distance, 0)).sum(axis=1) / 4
    return points


def extent(points: Points) -> tuple[float, float]:
    """The width and the height of the picture, neither of them 0."""
    width, height = float(np.ptp(points.real)), float(np.ptp(points.imag))
    return width or height or 1, height or width or 1


def xy(points: Points) -> NDArray[np.float64]:
    return np.column_stack([points.real, points.imag])
