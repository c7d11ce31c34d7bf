"""Splitting a large table at once, where its rows are equally wide and need no unquoting."""

from __future__ import annotations

import csv
import re
from dataclasses import dataclass
from itertools import filterfalse

import numpy as np

from nx_fvs.io.source import Source
from nx_fvs.io.tables import cells, edge_columns
from nx_fvs.io.tables.cells import MAX_TITLE_ROWS, Row, Table
from nx_fvs.io.tables.numerals import is_number

SAMPLE_ROWS = 50

_PREAMBLE = re.compile(r"(?:[ \t]*(?:(?:#|%|//).*)?\n)*+")
_DECIMAL = re.compile(r"-?[0-9]+(\.[0-9]+)?")


@dataclass(frozen=True)
class Grid(Table):
    """``rows`` is a sample that shows the same header as all rows would."""

    flat: list[str]
    """All cells, row after row."""
    start: int = 0

    def __len__(self) -> int:
        return len(self.flat) // len(self.rows[0]) - self.start

    def after(self, start: int) -> Grid:
        return Grid(self.rows[start:], self.lines[start:], self.delimiter, self.flat, start)

    def column(self, index: int) -> list[str]:
        width = len(self.rows[0])
        return self.flat[self.start * width + index :: width] if index < width else [""] * len(self)

    def line(self, row: int) -> int:
        return self.lines[0] + row


def read(source: Source) -> Grid | None:
    """The cells that :func:`cells.read` would give, or None if that takes more than splitting."""
    preamble = _PREAMBLE.match(source.text)
    skipped = preamble.end() if preamble else 0
    text = source.text[skipped:].rstrip("\n")
    top = text.split("\n", SAMPLE_ROWS)[:-1]
    if len(top) < SAMPLE_ROWS or any(mark in text for mark in '"#{'):
        return None
    if ("%" in text and "\n%" in text) or ("/" in text and "\n//" in text):
        return None
    if not text.isascii() and re.search(r"[^\S \t\n]", text):
        return None
    bottom = text[sum(map(len, top)) + len(top) :].rsplit("\n", SAMPLE_ROWS)[-SAMPLE_ROWS:]
    delimiter = cells.find_delimiter(top + bottom, source.suffix)
    if not delimiter and ("'" in text or "“" in text):
        return None
    width = len(top[0].split(delimiter or None))
    if not 1 < width < MAX_TITLE_ROWS or not _is_regular(text, delimiter or " ", width):
        return None
    flat = text.replace("\n", delimiter).split(delimiter) if delimiter else text.split()

    def row(index: int) -> Row:
        return tuple(flat[index * width : (index + 1) * width])

    witnesses = _witnesses(text, flat, list(map(row, range(SAMPLE_ROWS))))
    if witnesses is None:
        return None
    sample = sorted({*range(SAMPLE_ROWS), *witnesses})
    first = source.text.count("\n", 0, skipped) + 1
    return Grid(list(map(row, sample)), [first + i for i in sample], delimiter or None, flat)


def _is_regular(text: str, delimiter: str, width: int) -> bool:
    """Whether each line has ``width`` cells, none of them empty, padded or too long."""
    data = np.frombuffer(f"\n{text}\n".encode(errors="replace"), dtype=np.uint8)
    breaks = np.flatnonzero((data < ord(" ")) | (data == ord(delimiter)))
    if (len(breaks) - 1) % width:
        return False
    marks = np.frombuffer(f"{delimiter * (width - 1)}\n".encode(), dtype=np.uint8)
    steps = np.diff(breaks)
    return bool(
        (data[breaks[1:]].reshape(-1, width) == marks).all()
        and 1 < steps.min() <= steps.max() < csv.field_size_limit()
        and (delimiter == " " or " " not in text or _are_trimmed(data, breaks))
    )


def _are_trimmed(data: np.ndarray, breaks: np.ndarray) -> bool:
    return ord(" ") not in data[breaks[1:] - 1] and ord(" ") not in data[breaks[:-1] + 1]


def _witnesses(text: str, flat: list[str], top: list[Row]) -> list[int] | None:
    """The rows that tell whether the first is a header: a word among numbers, or its own cells."""
    first, pair = top[0], edge_columns.named(top[0])
    if any(map(edge_columns.named, top[1:MAX_TITLE_ROWS])):
        return None
    if not pair and any(map(is_number, first[:2])):
        return []
    if pair and pair.kind in edge_columns.NODE_LIKE:
        stem = re.compile(re.escape(first[pair.tail].removesuffix("1")) + r"\d")
        if stem.search(text, text.index("\n")):
            return None
    rows = []
    for index in range(len(first)):
        column = flat[MAX_TITLE_ROWS * len(first) + index :: len(first)]
        odd = filterfalse(_DECIMAL.fullmatch, filterfalse(str.isdecimal, column))
        word = next(filterfalse(is_number, odd), None)
        wanted = [cell for cell in first if word or is_number(cell)] + [word] * bool(word)
        rows += [MAX_TITLE_ROWS + column.index(cell) for cell in wanted if cell and cell in column]
    return rows
