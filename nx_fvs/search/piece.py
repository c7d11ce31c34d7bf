"""A problem together with the best that is known about it."""

from __future__ import annotations

import threading
from dataclasses import dataclass, field

import numpy as np

from nx_fvs.errors import InternalError
from nx_fvs.graph.arrays import Mask
from nx_fvs.native import routines
from nx_fvs.search.problem import Problem

# Those who find sets and bounds, beside the engines and the models.
REDUCTIONS, START, GREEDY = "reductions", "start", "greedy"


@dataclass
class Tally:
    """The sums of some pieces' bounds, which they keep up to date."""

    upper: int = 0
    lower: int = 0
    lock: threading.Lock = field(default_factory=threading.Lock)


class Piece:
    """Always holds a valid set ``best`` of weight ``upper``, and a proven bound ``lower``.

    It is solved once the two are within ``gap``. ``found_by`` and ``proved_by`` name whoever first
    reached each value. A bound may pass a set by the share ``tolerance``, and by no more.

    Threads read a piece without the lock. So a set and its names are stored before its weight, and
    the tally comes last: whoever sees a value also sees the set or the names behind it.
    """

    def __init__(
        self,
        problem: Problem,
        best: Mask | None = None,
        *by: str,
        gap: float = 0.0,
        tolerance: float = 0.0,
        tally: Tally | None = None,
    ) -> None:
        self.problem, self.gap, self._tally = problem, gap, tally or Tally()
        self._tolerance = tolerance
        if best is None:
            best, by = routines.make_minimal(problem, np.zeros(problem.n, np.bool_)), (GREEDY,)
        self.best, self.upper, self.lower = best, problem.weigh(best), 0
        self.found_by, self.proved_by = set(by), set[str]()
        self._tally.upper += self.upper

    def copy(self) -> Piece:
        """One that knows the same, and whose progress is its own."""
        other = Piece(
            self.problem, self.best, *self.found_by, gap=self.gap, tolerance=self._tolerance
        )
        other.raise_lower(self.lower, *self.proved_by)
        return other

    @property
    def size(self) -> int:
        return self.problem.n + len(self.problem.indices)

    @property
    def target(self) -> int:
        """Only sets lighter than this are worth a search."""
        return self.upper - int(self.gap * self.upper)

    @property
    def solved(self) -> bool:
        return self.lower >= self.target

    def offer(self, chosen: Mask, *by: str) -> None:
        """Repair ``chosen``, make it minimal, and adopt it if it is lighter."""
        valid, names = repaired(self.problem, chosen, *by)
        self.adopt(valid, *names)

    def adopt(self, valid: Mask, *by: str) -> None:
        """Take a set that needs no repair, if it is lighter."""
        weight = self.problem.weigh(valid)
        with self._tally.lock:
            if weight < self.upper:
                self.refuse_false_bound(self.lower, weight, *self.proved_by)
                gain, names = self.upper - weight, set(by)
                self.best, self.found_by = valid, names
                self.upper = weight
                self._tally.upper -= gain

    def raise_lower(self, bound: int, *by: str) -> None:
        with self._tally.lock:
            self.refuse_false_bound(bound, self.upper, *by)
            if bound > self.lower:
                gain, self.proved_by = bound - self.lower, set(by)
                self.lower = bound
                self._tally.lower += gain

    def refuse_false_bound(self, bound: int, weight: int, *by: str) -> None:
        """Raise if ``bound`` lies above a valid set of this ``weight``."""
        if bound - weight > self._tolerance * bound:
            raise InternalError(
                f"{' and '.join(sorted(by)) or 'a search'} gave the false bound {bound}, "
                f"above a valid set of weight {weight}"
            )


def repaired(problem: Problem, chosen: Mask, *by: str) -> tuple[Mask, tuple[str, ...]]:
    """A valid, minimal set near ``chosen``, and who supplied its vertices."""
    valid = routines.make_minimal(problem, chosen)
    names = by if (valid & chosen).any() else ()
    return valid, (*names, GREEDY) if (valid & ~chosen).any() else names
