"""Weights as people write them, with a decimal point or a decimal comma."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from nx_fvs.io.source import Source, shown

_INFINITY = re.compile(r"\+?(inf(inity)?|∞)", re.IGNORECASE)
_GROUP_SPACE = re.compile(r"(?<=\d)[\s'\u2019](?=\d{3}(?!\d))")
_NUMBER = {
    mark: re.compile(
        rf"[-+]?(([1-9]\d{{0,2}}([{group}]\d{{3}})+|\d+)([{mark}]\d*)?|[{mark}]\d+)([eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}


def is_number(text: str) -> bool:
    return text.isdecimal() or bool(_marks(_tidy(text)) or _INFINITY.fullmatch(text))


def weights(
    source: Source, cells: Sequence[tuple[int | None, str]], *, semicolons: bool = False
) -> list[int | float]:
    """The numbers in a column of (line, text), which share one decimal mark."""
    cells = [(line, _tidy(text)) for line, text in cells]
    mark = _decimal_mark(source, cells, semicolons)
    return [_weight(source, line, text, mark) for line, text in cells]


def _tidy(text: str) -> str:
    return text if text.isdecimal() else _GROUP_SPACE.sub("", text.strip().replace("\u2212", "-"))


def _marks(text: str) -> list[str]:
    return [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(text)]


def _decimal_mark(source: Source, cells: Sequence[tuple[int | None, str]], semicolons: bool) -> str:
    marked = [(line, text) for line, text in cells if "," in text or "." in text]
    for _, text in marked:
        if len(marks := _marks(text)) == 1:
            return marks[0]
    # What is left is like 1,234 or 1.234. Only the file's delimiter can tell.
    usual, other = ",." if semicolons else ".,"
    for line, text in marked:
        if other in text and _marks(text):
            raise source.error(
                f"the {other!r} in {shown(text)} may mark decimals or thousands: "
                f"write {text.replace(other, '')} or {text}0",
                line,
            )
    return usual


def _weight(source: Source, line: int | None, text: str, mark: str) -> int | float:
    if _INFINITY.fullmatch(text):
        return math.inf
    if not _NUMBER[mark].fullmatch(text):
        cause = f"lacks the decimal mark {mark!r} of the others" if _marks(text) else "is no number"
        raise source.error(f"the weight {shown(text)} {cause}", line)
    plain = text.replace("," if mark == "." else ".", "").replace(",", ".")
    if plain.lstrip("+-").isdecimal() and len(plain) <= 4000:
        return int(plain)
    if math.isinf(value := float(plain)):
        raise source.error(f"the weight {shown(text)} is too large; inf keeps a node", line)
    return value
