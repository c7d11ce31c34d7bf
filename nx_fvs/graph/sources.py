"""Where weights come from: an attribute, a mapping or a function."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import networkx as nx

from nx_fvs.errors import MissingWeightError, warn_caller

WeightSource = Hashable | Mapping[Any, Any] | Callable[[Any], Any]


def node_weights(G: nx.Graph, nodes: Sequence[Any], weight: WeightSource) -> list[Any] | None:
    """The weights of ``nodes`` as the user gave them, or None if all are 1."""
    if weight is None:
        return None
    if isinstance(weight, Mapping):
        return [_look_up(weight, node) for node in nodes]
    if callable(weight):
        return [weight(node) for node in nodes]
    if not isinstance(weight, Hashable):
        raise TypeError(
            "weight must be a node attribute's name, None, a mapping from node to weight or a "
            f"function of the node, not {type(weight).__name__}"
        )
    data = list(map(G._node.__getitem__, nodes))
    if any(data) and any(weight in attributes for attributes in data):
        return [attributes.get(weight, 1) for attributes in data]
    if nodes and weight != "weight":
        warn_caller(f"no node has the attribute {weight!r}, so every node weighs 1")
    return None


def _look_up(weights: Mapping[Any, Any], node: Any) -> Any:
    try:
        return weights[node]
    except KeyError:
        raise MissingWeightError(
            f"the weight mapping has no entry for node {node!r}; it needs a number for every node"
        ) from None
