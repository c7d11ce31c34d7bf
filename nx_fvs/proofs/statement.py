"""What a proof is about, in the numbers that docs/proof_format.md gives its vertices.

The checker derives the same from the user's graph with code of its own.
"""

from __future__ import annotations

import hashlib
import math
import re
from collections.abc import Hashable, Sequence
from fractions import Fraction

import numpy as np

from nx_fvs.graph.arrays import Indices, Mask
from nx_fvs.graph.weights import Exact

_MOST_BITS = 10_000  # Python refuses to print an integer that is much longer.
_ADDRESS = re.compile(" at 0x[0-9a-fA-F]+")


class Statement:
    """``weights`` and ``removed`` have an entry for each node, or with ``arcs`` for each edge.
    A weight of None keeps it."""

    def __init__(
        self,
        nodes: Sequence[Hashable],
        ends: Indices,
        directed: bool,
        arcs: bool,
        weights: Sequence[Exact | None],
        removed: Sequence[bool],
    ) -> None:
        self.directed, self.arcs = directed, arcs
        forced = [
            gone or (w is not None and w < 0) for w, gone in zip(weights, removed, strict=True)
        ]
        matters = np.zeros(len(nodes), np.bool_) if arcs else np.array(forced, np.bool_)
        matters[ends] = True
        listed = sorted(np.flatnonzero(matters).tolist(), key=lambda v: _sort_key(nodes[v]))
        number = np.zeros(len(nodes), np.int32)
        number[listed] = np.arange(len(listed))
        ends = number[ends] if directed else np.sort(number[ends], axis=1)
        words = [_spelled(*member) for member in zip(weights, removed, strict=True)]
        order = np.lexsort([*[np.array(words, str)] * arcs, ends[:, 1], ends[:, 0]])

        self.ends: Indices = ends[order]
        """Of the edges, in the numbers of the nodes."""
        self.first = len(listed) * arcs
        """The number of the first vertex that a set can hold."""
        self._members: list[int] = order.tolist() if arcs else listed
        """For each such vertex, the user's node or edge."""
        self.forced = [i for i, member in enumerate(self._members) if forced[member]]

        given = [weights[member] for member in self._members]
        self.scale = math.lcm(*{w.denominator for w in given if w is not None})
        whole = [None if w is None else int(w * self.scale) for w in given]
        high = 2 * sum(abs(w or 0) for w in whole) + 1
        if high.bit_length() > _MOST_BITS:
            raise ValueError(
                "the weights are too long for a proof: over their common denominator they have "
                f"more than {_MOST_BITS:,} bits"
            )
        self.weights = [high if w is None else w for w in whole]
        """Whole numbers, in units of ``1 / scale``. A kept vertex outweighs every set."""
        self._words = ["keep"] * self.first + [words[member] for member in self._members]

    def opening(self) -> str:
        """The first three lines of the proof."""
        ends = self.ends
        if self.arcs:
            middles = self.first + np.arange(len(ends))
            ends = np.column_stack([ends[:, 0], middles, middles, ends[:, 1]]).reshape(-1, 2)
        text = " ".join(self._words) + "\n%d %d" * len(ends) % tuple(ends.ravel().tolist())
        problem = f"{'un' * (not self.directed)}directed {'arcs' if self.arcs else 'nodes'}"
        fingerprint = hashlib.sha256(text.encode()).hexdigest()
        return f"nx-fvs proof 1\nproblem {problem}\ngraph {fingerprint}\n"

    def positions(self, chosen: Mask) -> list[int]:
        """Where the user's ``chosen`` nodes or edges stand in ``weights``."""
        return np.flatnonzero(chosen[self._members]).tolist()

    def amount(self, units: int) -> Fraction:
        return Fraction(units, self.scale)


def _spelled(weight: Exact | None, is_removed: bool) -> str:
    return "keep" if weight is None else f"{weight}!" if is_removed else str(weight)


def _sort_key(node: Hashable) -> str:
    if isinstance(node, frozenset):  # The order of its members changes from run to run.
        return " ".join(sorted(map(_sort_key, node)))
    if isinstance(node, tuple):
        return " ".join(map(_sort_key, node))
    text = str(node)
    return _ADDRESS.sub("", text) if "0x" in text else text
