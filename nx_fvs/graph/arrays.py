"""A graph as arrays. Each problem is a subclass."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, ClassVar, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
Indices = NDArray[np.int32]
Weights = NDArray[np.int64]

KEPT = 2**62
"""The weight of a vertex that may not be taken. All other weights together stay below it."""

MAX_ENTRIES = 2**29
"""The most nodes, and the most adjacency entries, that 32-bit indices leave room for."""


@dataclass(frozen=True, eq=False)
class ArrayGraph:
    """A weighted multigraph on the vertices ``0..n-1``, in CSR form.

    An edge stands in the rows of both its ends, a loop stands once, and parallel edges repeat.
    An arc of a directed graph stands once, in the row of its tail.
    """

    indptr: Indices
    indices: Indices
    weights: Weights

    name: ClassVar[str]
    """Of its problem, whose table of C operations is ``fvs_<name>``."""
    directed: ClassVar[bool]

    @property
    def n(self) -> int:
        return len(self.weights)

    def rows(self) -> Indices:
        """The vertex whose row holds each entry of ``indices``."""
        return np.repeat(np.arange(self.n, dtype=np.int32), np.diff(self.indptr))

    def edges(self) -> tuple[Indices, Indices]:
        """The tails and heads of the edges, each edge once."""
        tails = self.rows()
        once = self.directed | (tails <= self.indices)
        return tails[once], self.indices[once]

    def weigh(self, chosen: Mask) -> int:
        return int(self.weights[chosen].sum())

    def with_weights(self, weights: Weights) -> Self:
        return type(self)(self.indptr, self.indices, weights)

    @classmethod
    def from_edges(cls, n: int, edges: Any, weights: Any) -> Self:
        pairs = np.asarray(edges, dtype=np.int32).reshape(-1, 2)
        if not cls.directed:
            pairs = np.concatenate([pairs, pairs[pairs[:, 0] != pairs[:, 1], ::-1]])
        tails, heads = np.divmod(np.sort(pairs[:, 0].astype(np.int64) * n + pairs[:, 1]), max(n, 1))
        indptr = np.searchsorted(tails, np.arange(n + 1)).astype(np.int32)
        return cls(indptr, heads.astype(np.int32), np.array(weights, dtype=np.int64))


SomeGraph = TypeVar("SomeGraph", bound=ArrayGraph)
