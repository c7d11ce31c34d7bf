"""Vertices that share no cycle and no constraint with the others, and the search on them."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from nx_fvs.graph.arrays import Indices, Mask
from nx_fvs.graph.counted import CountedCycles
from nx_fvs.native.control import Control
from nx_fvs.native.engine import Settings
from nx_fvs.native.ruled import NativeRuledSearch
from nx_fvs.problems import Directed, Undirected
from nx_fvs.rules.rows import Row, shortened
from nx_fvs.search.long_weights import weigh
from nx_fvs.search.problem import Problem

ENGINE = "constrained_branch_and_cut"

_TOTAL_BITS = 58  # C's sums of weights need some room to spare.
_SHORT_BITS = 36  # An LP in doubles can tell totals of this length apart.
_EXACT_BITS = 62  # Fractions and decimals with totals of this length never count as tied.
_TOLERANCE = 2 * 10**9  # Other weights that are no integers count as tied within one such part.
_FINER = 256  # A scale must be this much finer to be worth a new search.


class Group:
    """``vertices`` are the whole problem's numbers. All else uses the group's own, from 0."""

    def __init__(
        self,
        vertices: Indices,
        cycles: CountedCycles,
        rows: list[Row],
        weights: list[int],
        kept: Mask,
        *,
        counts_all: bool,
        is_integral: bool,
        has_long_floats: bool,
    ) -> None:
        self.vertices, self.rows, self._cycles = vertices, rows, cycles
        self._weights, self._kept, self._counts_all = weights, kept, counts_all
        self._is_integral = is_integral
        self._exact_bits = _SHORT_BITS if has_long_floats else _EXACT_BITS
        self._scale(weights)
        self.best: Mask | None = None
        self.lower = self._least = sum(w for w in weights if w < 0)
        self.upper = self.lower + self._total + 1
        """The weight of ``best``, or else more than any set weighs."""
        self.found_by: set[str] = set()
        self.proved_by: set[str] = set()
        self._search: NativeRuledSearch | None = None

    def _scale(self, searched: list[int]) -> None:
        self._searched, self._total = searched, sum(map(abs, searched))
        common = math.gcd(*searched) or 1
        self._bits = (self._total // common).bit_length()
        self._unit = common << max(0, self._bits - _TOTAL_BITS)
        self._may_tie = not self._is_integral and self._bits > self._exact_bits

    def _leave_out_the_heavy(self) -> None:
        """A vertex that outweighs ``best`` is in no optimum, yet rounds the light ones away."""
        cap = self.upper - self._least
        light = [w if w <= cap else 0 for w in self._searched]
        if _FINER * sum(map(abs, light)) < self._total:
            self._kept = self._kept | np.array([w > cap for w in self._weights])
            self._scale(light)
            self._search = None

    @property
    def is_settled(self) -> bool:
        """Whether ``best`` is optimal, or else no set fits."""
        return self.lower >= self.upper

    def offer(self, valid: Mask, *by: str) -> None:
        """Adopt a set that breaks the cycles, if it meets the rows and is lighter."""
        fits = all(row.holds(valid) for row in self.rows)
        if fits and (weight := weigh(self._weights, valid)) < self.upper:
            self.best, self.upper, self.found_by = valid, weight, set(by)
            if not self._is_integral:  # A bound from rounded weights holds up to their tolerance.
                self.lower = min(self.lower, weight)

    def raise_lower(self, bound: int, *by: str) -> None:
        if bound > self.lower:
            self.lower, self.proved_by = bound, set(by)

    def advance(self, work: int, settings: Settings, control: Control) -> None:
        if self._bits > _SHORT_BITS:
            self._leave_out_the_heavy()
        search = self._search = self._search or self._begin(settings)
        slack = abs(self.upper) // _TOLERANCE if self._may_tie and self.best is not None else 0
        target = -((slack - self.upper) // self._unit)
        is_over, candidate = search.run(target + self._offset, work, control)
        if candidate is not None:
            self.offer(candidate, ENGINE)
        bound = self.upper if is_over else (search.lower - self._offset) * self._unit
        self.raise_lower(min(bound, self.upper), ENGINE)
        if self.is_settled:
            self._search = None

    def _begin(self, settings: Settings) -> NativeRuledSearch:
        cycles = self._cycles
        rounded_down = np.array([w // self._unit for w in self._searched], dtype=np.int64)
        self._offset = -int(rounded_down[rounded_down < 0].sum())
        return NativeRuledSearch(
            cycles,
            plain_problem(cycles) if self._counts_all else None,
            shortened(self.rows, cycles.n),
            rounded_down,
            np.where(self._kept, 0, -1).astype(np.int8),
            (np.abs(rounded_down) + 1) * _importance(cycles),
            np.zeros(cycles.n, dtype=np.bool_) if self.best is None else self.best,
            settings.seed,
            settings.budget.account(),
        )


def plain_problem(cycles: CountedCycles) -> Problem:
    """The graph as the engines' separators want it: no loop, and no edge more than twice."""
    ends = cycles.ends if cycles.directed else np.sort(cycles.ends, axis=1)
    tails, heads = ends[ends[:, 0] != ends[:, 1]].astype(np.int64).T
    pairs, copies = np.unique(tails * cycles.n + heads, return_counts=True)
    pairs = pairs if cycles.directed else np.append(pairs, pairs[copies > 1])
    kind = Directed if cycles.directed else Undirected
    return kind.from_edges(cycles.n, np.column_stack(np.divmod(pairs, cycles.n)), np.ones(cycles.n))


def _importance(cycles: CountedCycles) -> NDArray[np.float64]:
    """It grows with the number of ways through each vertex, or through its edge."""
    tails, heads = cycles.ends.T
    out, into = (np.bincount(end, minlength=cycles.n) + 0.0 for end in (tails, heads))
    if not cycles.directed:
        out = into = out + into
    ways: NDArray[np.float64] = np.maximum(1, out * into)
    if cycles.middles:
        ways[heads[heads < cycles.middles]] = into[tails[heads < cycles.middles]]
        ways[tails[tails < cycles.middles]] *= out[heads[tails < cycles.middles]]
    return ways**3
