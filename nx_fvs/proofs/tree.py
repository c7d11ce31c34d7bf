"""Writes the tree of branch and cut as the steps of a proof.

A row is written only when a bound first rests on it, which most never do.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import IO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_fvs.graph.arrays import Indices, Mask
from nx_fvs.native._core import ffi, lib
from nx_fvs.native.control import Control
from nx_fvs.native.trace import BaseTracer, Step
from nx_fvs.proofs.steps import Steps


@dataclass(slots=True)
class _Row:
    """The arrays are as C holds them, since bytes are the quickest to copy."""

    vertices: bytes
    coefficients: bytes
    is_cycle: bool
    ground: int
    reason: bytes = b""
    is_high: bytes = b""
    is_written: bool = False


class _Dual(NamedTuple):
    bound: int
    multiples: NDArray[np.int64]
    shift: int
    value: int
    demand: int


_NO_DUAL = _Dual(0, np.zeros((0, 2), np.int64), 0, 0, 0)


class Tree(BaseTracer):
    """``names`` has a row for each vertex of the search: its number in the proof, and for an arc
    that of its tail. The proof's weights are ``factor`` times those of the search, or more."""

    def __init__(
        self, names: Indices, file: IO[bytes], aim: int, factor: int, control: Control
    ) -> None:
        super().__init__(len(names), control)
        self._evidence = self.c.evidence = ffi.new("Evidence *")
        self._names, self._steps, self._factor = names, Steps(file), factor
        self.aim = aim
        """The search looks only for sets that are lighter. It may fall, but not rise."""
        self._on_set: Callable[[Mask], None] | None = None
        self._rows: list[_Row] = []
        """A row's name is its place here. A closed subtree gives its names back."""
        self._last = self._best = _NO_DUAL
        self._waiting: list[tuple[int, _Dual]] = []
        self._fixed: tuple[list[int], list[int]] = [], []
        self._least_value = self._limit = 0
        self._root: tuple[int, int, list[int]] | None = None
        """The root's bound, where its steps end, and the leaf that would close it."""
        self.is_closed = False

    def visit_every_set(self, on_set: Callable[[Mask], None]) -> None:
        """Let no set lower the aim, and show those below it to ``on_set``."""
        self._evidence.keeps_upper, self._on_set = True, on_set

    def close_at_root(self) -> int:
        """Drop the branches, and give the bound that is proven without them."""
        self._write_fixings()
        bound, end, leaf = self._root or self._root_as_leaf()
        self._steps.file.seek(end)
        self._steps.file.truncate()
        self._steps.write("leaf", *leaf)
        return bound

    def _root_as_leaf(self) -> tuple[int, int, list[int]]:
        dual = self._best
        bound = min(dual.bound, self.aim)
        divisor, multiples = self._multiples(dual, dual.value, bound)
        return bound, self._steps.file.tell(), [divisor, *multiples]

    def _hear(self, step: int, item: int, bound: int) -> None:
        if step == Step.ROW:
            return self._note_row(item)
        if step == Step.FIXING:
            return self._note_fixing(item, bound)
        self._write_fixings()
        if step == Step.DUAL:
            self._note_dual(bound)
        elif step == Step.BRANCH:
            self._root = self._root or self._root_as_leaf()
            self._steps.write("branch", self._names[item, 0], bound)
            self._waiting.append((len(self._rows), self._best))
        else:
            self._write_leaf(step, bound)

    def _note_row(self, r: int) -> None:
        evidence, rows = self._evidence, self.c.rows
        at, size = rows.start[r], 4 * (rows.start[r + 1] - rows.start[r])
        entries = ffi.buffer(rows.vertex + at, size)[:], ffi.buffer(rows.coefficient + at, size)[:]
        row = _Row(*entries, rows.rhs[r] == 1, evidence.ground)
        if row.ground != lib.BY_ITS_VERTICES:
            row.reason = ffi.buffer(evidence.reason, 4 * evidence.count)[:]
        if row.ground == lib.BY_HALVING:
            row.is_high = self._decision.tobytes()
        evidence.name = len(self._rows)
        self._rows.append(row)

    def _note_dual(self, bound: int) -> None:
        evidence = self._evidence
        multiples = np.frombuffer(ffi.buffer(evidence.multiples, 8 * evidence.count)[:], np.int64)
        figures = evidence.shift, evidence.value, evidence.demand
        self._last = _Dual(bound, multiples.reshape(-1, 2), *figures)
        if bound >= self._best.bound:
            self._best = self._last

    def _note_fixing(self, v: int, limit: int) -> None:
        value = self._evidence.value
        self._least_value = min(self._least_value, value) if any(self._fixed) else value
        self._limit = limit
        self._fixed[self._decision[v]].append(v)

    def _write_fixings(self) -> None:
        if any(self._fixed):
            divisor, multiples = self._multiples(self._last, self._least_value, self._limit)
            stay, go = (self._names[side, 0].tolist() for side in self._fixed)
            self._steps.write("fix", divisor, *_listed(stay, go, multiples))
            self._fixed = [], []

    def _write_leaf(self, step: int, bound: int) -> None:
        if step == Step.SET:
            divisor, multiples = 1, list[int]()
            if self._on_set:
                self._on_set(self._decision == 1)
        elif self._best.bound < bound:  # The last row is a cycle of vertices that must stay.
            self._write_rows([len(self._rows) - 1])
            divisor, multiples = 1, [len(self._rows) - 1, self.aim * self._factor]
        else:
            divisor, multiples = self._multiples(self._best, self._best.value, min(bound, self.aim))
        self._steps.write("leaf", divisor, *multiples)
        self.is_closed = not self._waiting
        if self._waiting:
            count, self._best = self._waiting.pop()
            del self._rows[count:]

    def _multiples(self, dual: _Dual, value: int, limit: int) -> tuple[int, list[int]]:
        """A divisor and the multiples of rows, in as few digits as still reach ``limit``."""
        shift, multiples = dual.shift, dual.multiples
        if shift > 0:
            spare = max(0, value - 1 - ((limit - 1) << shift)) // max(1, dual.demand)
            dropped = min(shift, max(0, spare.bit_length() - 1))
            shift, multiples = shift - dropped, multiples >> np.array([0, dropped])
            multiples = multiples[multiples[:, 1] > 0]
        numbers = multiples.ravel().tolist()
        self._write_rows(numbers[::2])
        if (factor := self._factor << max(0, -shift)) > 1:
            numbers[1::2] = [y * factor for y in numbers[1::2]]
        return 1 << max(0, shift), numbers

    def _write_rows(self, names: list[int]) -> None:
        """With the rows that they are sums of, which have lower names."""
        rows = self._rows
        due = [name for name in names if not rows[name].is_written]
        for name in due:
            row = rows[name]
            if row.ground == lib.BY_HALVING and not row.is_written:
                due += [other for other in _ints(row.reason).tolist() if not rows[other].is_written]
            row.is_written = True
        for name in sorted(set(due)):
            self._write_row(name, rows[name])

    def _write_row(self, name: int, row: _Row) -> None:
        if row.ground == lib.BY_HALVING:
            self._write_half(name, row)
        elif row.ground == lib.BY_DENSITY:
            numbers = _ints(row.reason).tolist()
            names, at = self._names[:, 0].take(numbers, mode="clip").tolist(), 0
            while at < len(numbers):  # A clique's size is no vertex.
                names[at] = numbers[at]
                at += 1 + numbers[at]
            self._steps.write("dense", name, *names)
        else:
            members = self._names[_ints(row.vertices)].ravel().tolist()
            self._steps.write("cycle" if row.is_cycle else "clique", name, *members)

    def _write_half(self, name: int, row: _Row) -> None:
        """The search had only the part of this row that was undecided, so it is derived again."""
        summed = _ints(row.reason).tolist()
        vertices = _ints(b"".join(self._rows[other].vertices for other in summed))
        coefficients = _ints(b"".join(self._rows[other].coefficients for other in summed))
        total = np.bincount(vertices, coefficients, len(self._names)).astype(np.int64)
        bounded = (total % 2 == 1) & np.frombuffer(row.is_high, np.bool_)
        half = (total - bounded + 1) // 2
        row.vertices = np.flatnonzero(half).astype(np.int32).tobytes()
        row.coefficients = half[half > 0].astype(np.int32).tobytes()
        self._steps.write("half", name, *_listed(summed, self._names[bounded, 0].tolist()))


def _ints(data: bytes) -> Indices:
    return np.frombuffer(data, np.int32)


def _listed(*lists: list[int]) -> list[int]:
    """Each list after its length."""
    numbers: list[int] = []
    for items in lists:
        numbers += [len(items), *items]
    return numbers
