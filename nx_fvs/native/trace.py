"""Hearing the steps of a search in C. ``csrc/base/types.h`` says what each step claims."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from enum import IntEnum
from types import TracebackType
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_fvs.graph.arrays import Indices
from nx_fvs.native._core import ffi, lib
from nx_fvs.native.control import Control
from nx_fvs.native.views import copy_of

IS_CHECKED = bool(lib.fvs_is_checked())
"""Whether this build checks its assertions. Only then do the bitset searches report."""


class Step(IntEnum):
    ROW = lib.TRACE_ROW
    FIXING = lib.TRACE_FIXING
    BRANCH = lib.TRACE_BRANCH
    REDUCING = lib.TRACE_REDUCING
    REDUCED = lib.TRACE_REDUCED
    PRUNING = lib.TRACE_PRUNING
    DUAL = lib.TRACE_DUAL
    SET = lib.TRACE_SET


class Row(NamedTuple):
    """``coefficient @ x[vertex] >= rhs``"""

    vertex: Indices
    coefficient: Indices
    rhs: int


class Event(NamedTuple):
    step: Step
    decision: NDArray[np.int8]
    """The node: 1 for a vertex that goes, 0 for one that stays, and -1 for an open one."""
    item: int
    bound: int
    row: Row | None


class BaseTracer(ABC):
    """Hears each step of a search on ``n`` vertices.

    Whatever it raises stops the search through ``control``, and is raised by the search's ``run``.
    """

    def __init__(self, n: int, control: Control) -> None:
        self._control = control
        self._caught: BaseException | None = None
        self._decision = np.empty(n, dtype=np.int8)
        signature = "void(TraceStep, int, Weight)"
        self._callback = ffi.callback(signature, self._hear_if_sound, onerror=self._keep_for_later)
        self.c = ffi.new("Tracer *", (self._callback, ffi.from_buffer("int8_t[]", self._decision)))

    @abstractmethod
    def _hear(self, step: int, item: int, bound: int) -> None: ...

    def _hear_if_sound(self, step: int, item: int, bound: int) -> None:
        if self._caught is None:
            self._hear(step, item, bound)

    def _keep_for_later(self, _: type, error: BaseException, __: TracebackType | None) -> None:
        self._caught = error
        self._control.stop()

    def reraise(self) -> None:
        if self._caught is not None:
            raise self._caught


class Tracer(BaseTracer):
    """Passes each step to ``listener``."""

    def __init__(self, n: int, listener: Callable[[Event], None], control: Control) -> None:
        super().__init__(n, control)
        self._listener = listener

    def _hear(self, step: int, item: int, bound: int) -> None:
        row = self._row(item) if step == Step.ROW else None
        self._listener(Event(Step(step), self._decision.copy(), item, bound, row))

    def _row(self, r: int) -> Row:
        rows = self.c.rows
        at, count = rows.start[r], rows.start[r + 1] - rows.start[r]
        vertex, coefficient = (
            copy_of(part + at, count) for part in (rows.vertex, rows.coefficient)
        )
        return Row(vertex, coefficient, rows.rhs[r])
