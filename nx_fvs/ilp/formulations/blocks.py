"""The blocks of a simple graph, and the chains of degree-2 vertices in a block."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from nx_fvs.graph.arrays import ArrayGraph, Indices
from nx_fvs.native import routines

if TYPE_CHECKING:
    from nx_fvs.native.control import Control

_VERTICES_BETWEEN_CHECKS = 4096

Adjacency = dict[int, tuple[int, ...]]
"""Tuples, since the garbage collector would stall on a million lists."""

Chain = tuple[int, list[int], int]
"""An end, the degree-2 vertices between, and the other end."""


def cyclic_blocks(simple: ArrayGraph, control: Control) -> Iterator[tuple[Indices, ArrayGraph]]:
    """The 2-connected components, with their vertices. Every cycle lies in one."""
    induce = routines.inducer(simple)
    for vertices in routines.blocks(simple):
        control.check()
        if len(vertices) > 2:
            yield vertices, induce(vertices)


def adjacency(vertices: Indices, block: ArrayGraph, control: Control) -> Adjacency:
    """The neighbours within ``block``, by the names in ``vertices``."""
    indptr, names = block.indptr.tolist(), tuple(vertices[block.indices].tolist())
    found = {}
    for i, v in enumerate(vertices.tolist()):
        if i % _VERTICES_BETWEEN_CHECKS == 0:
            control.check()
        found[v] = names[indptr[i] : indptr[i + 1]]
    return found


def chains(block: Adjacency, control: Control) -> list[Chain]:
    """The paths between vertices of degree 3 or more. A bare cycle has none."""
    found = []
    for start, neighbours in block.items():
        if len(neighbours) == 2:
            continue
        for v in neighbours:
            previous = start
            between: list[int] = []
            while len(block[v]) == 2:
                if len(between) % _VERTICES_BETWEEN_CHECKS == 0:
                    control.check()
                between.append(v)
                previous, v = v, sum(block[v]) - previous
            if start < v:
                found.append((start, between, v))
    return found
