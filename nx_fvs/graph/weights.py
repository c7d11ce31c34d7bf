"""Users' weights: checked, summed exactly, and brought to integers by a common scale."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Sized
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import repeat
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from nx_fvs.graph.arrays import KEPT, Mask, Weights
from nx_fvs.graph.gaps import LP_BITS, Gap, close_gap

Exact = int | Fraction

_CLASH = ": pass --multigraph (multigraph=True)"
_ROOM = 2**61
_TOO_MANY_TO_PROVE = 100_000


@dataclass(frozen=True)
class Scale:
    """Integer weights that stand for ``unit`` times as much, rounded down unless ``exact``."""

    weights: Weights
    unit: Exact
    exact: bool
    gap: Gap | None = None

    def amount(self, total: int) -> Exact:
        """What a total of these weights stands for."""
        return (total if self.gap is None else self.gap.reopen(total)) * self.unit

    def without_gap(self) -> Scale:
        """Replace very large weights by far smaller ones with the same optima, if possible."""
        free = self.weights != KEPT
        total, count = int(self.weights[free].sum()), int(free.sum())
        if not self.exact or total < 2**LP_BITS or count > _TOO_MANY_TO_PROVE:
            return self
        given = self.weights[free].tolist()
        closed, gap = close_gap(given, max(given) // (256 * count))
        if 256 * sum(closed) > total:
            return self
        weights = self.weights.copy()
        weights[free] = closed
        return replace(self, weights=weights, gap=gap)


class _Names(Iterable[Any], Sized, Protocol):
    """The nodes or the edges, for messages."""


class Costs:
    """One number for each vertex, in an int64 or float64 array if that loses nothing."""

    def __init__(self, given: list[Any] | None, names: _Names, noun: str = "node") -> None:
        self.values: NDArray[Any]
        self.infinite: Mask = np.zeros(len(names), dtype=np.bool_)
        self.integral = True
        if given is None:
            self.values = np.ones(len(names), dtype=np.int64)
        elif (values := _plain_array(given)) is not None:
            self.values, self.integral = values, values.dtype == np.int64
        else:
            self._read_one_by_one(given, names, noun)

    def _read_one_by_one(self, given: list[Any], names: _Names, noun: str) -> None:
        values = list(map(number, given, names, repeat(noun)))
        self.infinite = np.array([value == math.inf for value in values], dtype=np.bool_)
        values = [0 if value == math.inf else value for value in values]
        self.integral = all(isinstance(value, int) for value in values)
        array = _plain_array(values)
        if array is None:
            array = np.array([Fraction(value) for value in values], dtype=object)
        self.values = array

    def total(self, chosen: Mask) -> Exact:
        values = self.values[chosen].tolist()
        if self.values.dtype != np.float64:
            return sum(values)
        try:
            return Fraction(math.fsum(values))
        except OverflowError:
            return sum(map(Fraction, values))

    def plain(self, amount: Exact) -> int | float:
        """``amount`` as users get it."""
        return math.ceil(amount) if self.integral else to_float(amount)

    def plain_bound(self, amount: Exact) -> int | float:
        """The same for a lower bound, which must not be rounded up to a float."""
        plain = self.plain(amount)
        return math.nextafter(plain, -math.inf) if not self.integral and plain > amount else plain

    def scale(self, free: Mask, cap: Exact | None = None) -> Scale:
        """Scale the ``free`` vertices up to ``cap``, none negative, and keep all the others."""
        if cap is not None:
            is_float = self.values.dtype == np.float64
            free = free & (self.values <= (to_float(cap) if is_float else cap))
        values = self.values[free]
        scale = _scale_floats(values) if values.dtype == np.float64 else _scale_exactly(values)
        common = int(np.gcd.reduce(scale.weights)) or 1
        weights = np.full(len(free), KEPT, dtype=np.int64)
        weights[free] = scale.weights // common
        return Scale(weights, scale.unit * common, scale.exact)


def to_float(amount: Exact) -> float:
    try:
        return float(amount)
    except OverflowError:
        return math.inf if amount > 0 else -math.inf


def _plain_array(values: list[Any]) -> NDArray[Any] | None:
    kinds = set(map(type, values))
    try:
        if kinds <= {int, np.int64, np.int32}:
            return np.array(values, dtype=np.int64)
        if kinds <= {int, float, np.float64}:
            array = np.array(values, dtype=np.float64)
            limit = 2.0**53 if int in kinds else math.inf
            return array if (np.abs(array) < limit).all() else None
    except OverflowError:
        pass
    return None


def number(value: Any, name: Any, noun: str) -> int | float | Fraction:
    if isinstance(value, numbers.Integral | np.bool_) and not isinstance(value, np.timedelta64):
        return int(value)
    if not isinstance(value, float | np.floating | Decimal | Fraction):
        raise TypeError(_refusal(value, name, noun))
    try:
        exact = Fraction(*value.as_integer_ratio())
    except (ValueError, OverflowError) as error:
        if isinstance(error, OverflowError) and value > 0:
            return math.inf
        raise ValueError(_refusal(value, name, noun)) from None
    return float(value) if isinstance(value, float | np.float32 | np.float16) else exact


def clash(first: Any, second: Any) -> str:
    """Stands for two weights of one edge. It is refused only where a weight is needed."""
    return f"{first} or {second}{_CLASH}"


def _refusal(value: Any, name: Any, noun: str) -> str:
    if isinstance(value, str) and value.endswith(_CLASH):
        return f"{noun} {name!r} is listed twice, with the weight {value} to count each one"
    return (
        f"{noun} {name!r} has the weight {value!r}: a weight is an int, float, Fraction, Decimal "
        f"or numpy scalar, or inf to keep the {noun}"
    )


def _scale_exactly(values: NDArray[Any]) -> Scale:
    if values.dtype == np.int64 and int(values.max(initial=0)) * len(values) < KEPT:
        return Scale(values, 1, True)
    amounts = values.tolist()
    denominator = 1
    for amount in amounts:
        denominator = math.lcm(denominator, amount.denominator)
        if denominator.bit_length() > 4096:
            break
    else:
        whole = [int(amount * denominator) for amount in amounts]
        common = math.gcd(*whole) or 1
        if sum(whole) // common < KEPT:
            weights = np.array([amount // common for amount in whole], dtype=np.int64)
            return Scale(weights, Fraction(common, denominator), True)
    heaviest = max(amounts)
    unit = Fraction(heaviest) * Fraction(math.fsum(a / heaviest for a in amounts)) / _ROOM
    return Scale(np.array([amount // unit for amount in amounts], dtype=np.int64), unit, False)


def _scale_floats(values: NDArray[np.float64]) -> Scale:
    heaviest = float(values.max(initial=0))
    if heaviest < KEPT and (values == np.floor(values)).all():
        return _scale_exactly(values.astype(np.int64))
    if 1e-280 < heaviest < 1e280:
        # Short decimals tie often, and only whole numbers let a bound round up to a tie.
        digits = 11 - math.floor(math.log10(heaviest))
        shifted = values * 10.0**digits
        whole = np.rint(shifted)
        is_decimal = (np.abs(shifted - whole) <= 1e-15 * whole).all()
        if is_decimal and whole.sum() < _ROOM and ((whole > 0) == (values > 0)).all():
            return Scale(whole.astype(np.int64), Fraction(10) ** -digits, True)
    top = math.frexp(heaviest)[1]
    shift = 61 - top - math.frexp(float(np.ldexp(values, -top).sum()))[1]
    return Scale(np.ldexp(values, shift).astype(np.int64), Fraction(2) ** -shift, False)
