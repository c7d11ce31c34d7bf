"""Splitting delimited text into rows of cells."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass

from nx_fvs.io.source import COMMENT_MARKS, Source, shown
from nx_fvs.io.tables.numerals import is_number

Row = tuple[str, ...]
Lines = list[tuple[int, str]]

MAX_TITLE_ROWS = 20
INDEX_WORDS = ("", "unnamed0")
"""What pandas and R call the column that numbers the rows."""

_QUOTED = re.compile(r'"[^"]*"')
_WORD = re.compile(r""""((?:[^"]|"")*)"(?!\S)|'([^']*)'(?!\S)|“([^“”]*)”|(\S+)""")
_OPENED = r' *+"(?:[^"]|"")*+'
_OPEN_CELL = re.compile(rf'(?:(?:{_OPENED}" *+|(?! *+")[^,;|\t]*+)[,;|\t])*+{_OPENED}')
_COMMENT = re.compile(r"\s#(?!\S)")
_EDGE_DATA = re.compile(r"""[\s,;|]\{(\}$|['"])""")
_SPACED_NUMBERS = re.compile(r"[^\s,]+ +[^\s,]+ +-?\d+,\d+|\d+ +\d+\t.*|\d+ +-?\d+,\d+")


@dataclass(frozen=True)
class Table:
    """Rows that are not blank, without their empty last cells, and the line of each."""

    rows: list[Row]
    lines: list[int]
    delimiter: str | None

    def __len__(self) -> int:
        return len(self.rows)

    def after(self, start: int) -> Table:
        return Table(self.rows[start:], self.lines[start:], self.delimiter)

    def column(self, index: int) -> list[str]:
        return [row[index] if index < len(row) else "" for row in self.rows]

    def line(self, row: int) -> int:
        return self.lines[row]


def read(source: Source) -> Table:
    lines = list(_records(source) if '"' in source.text else source.content())
    if "{" in source.text:
        lines = [(number, without_data(line)) for number, line in lines]
    delimiter: str
    if lines and (stated := re.fullmatch(r'"?sep=(.?)"?', lines[0][1])):  # Excel's first line
        delimiter, lines = stated[1] or "\t", lines[1:]
    else:
        delimiter = find_delimiter(
            [line for _, line in lines[:50] + lines[50:][-50:]], source.suffix
        )
    if "#" in source.text:
        lines = _without_comments(source, lines, delimiter)
    split = _delimited(source, lines, delimiter) if delimiter else _spaced(source, lines)
    rows, numbers = [], []
    for number, row in split:
        while row and not row[-1]:
            row = row[:-1]
        if row:
            rows.append(row)
            numbers.append(number)
    while rows and not any(row[0] for row in rows if len(row) > 1) and len(rows[-1]) > 1:
        rows = [row[1:] or row for row in rows]
    return Table(rows, numbers, delimiter or None)


def _records(source: Source) -> Iterator[tuple[int, str]]:
    """As ``source.content``, but a quoted cell keeps its lines, even blank ones and ``# ...``."""
    numbered = enumerate(source.lines, 1)
    for number, line in numbered:
        if not line.strip() or line.lstrip().startswith(COMMENT_MARKS):
            continue
        parts = [line]
        is_open = '"' in line and _OPEN_CELL.fullmatch(_before(_COMMENT, line))
        while is_open and (following := next(numbered, None)):
            parts.append(following[1])
            is_open = _OPEN_CELL.fullmatch('"' + following[1])
        yield number, "\n".join(parts).strip()


def words(row: Row) -> list[str]:
    """A header's cells, without case, spaces, punctuation and a comment."""
    return [re.sub(r"[\W_]", "", _before(_COMMENT, cell)).lower() for cell in row]


def _before(mark: re.Pattern[str], line: str) -> str:
    """The line up to a mark that is outside quotes."""
    found = mark.search(line)
    return line[: found.start()] if found and line.count('"', 0, found.start()) % 2 == 0 else line


def without_data(line: str) -> str:
    """Drop the ``{...}`` of ``nx.write_edgelist``."""
    for text in line, _before(_COMMENT, line).rstrip():
        if text.endswith("}") and (cut := _before(_EDGE_DATA, text)) != text:
            return cut.rstrip()
    return line


def _without_comments(source: Source, lines: Lines, delimiter: str) -> Lines:
    """Drop comments at the ends of lines, but keep a cell such as ``Room # 1`` whole."""
    kept, stems = [], {}
    for number, line in lines:
        cut = _before(_COMMENT, line)
        if delimiter and cut != line:
            stem = cut.rpartition(delimiter)[2].strip()
            ends_cell = not stem or stem.endswith('"') or is_number(stem)
            if delimiter not in cut:
                cut = line
            elif not ends_cell:
                cut, stems[stem] = line, number
        kept.append((number, cut.rstrip()))
    cells = (cell.strip() for _, line in kept for cell in line.split(delimiter)) if stems else ()
    for cell in cells:
        if cell in stems:
            raise source.error(
                f"the # after {shown(cell)} may begin a comment or belong to the name: quote "
                "the name, or give the comment a line of its own",
                stems[cell],
            )
    return kept


def find_delimiter(sample: list[str], suffix: str) -> str:
    """The mark that most lines hold, or nothing for runs of white space."""
    bare = []
    for line in sample:
        cut = _before(_COMMENT, line)
        # A comment follows a whole edge, so a # after one word is part of a name.
        text = cut if re.search(r"[\s,;|]", cut.strip()) else line
        bare.append(re.sub(r"([,;|])\s+", r"\1", _QUOTED.sub("q", text[:10_000].strip())))
    # The comma that ends a line of prose parts no cells.
    bare = [s.removesuffix(",") if s.count(" ") > 2 else s for s in bare if s.strip(",;|")]
    marked = [line for line in bare if re.search("[\t;,|]", line)]
    if suffix not in (".csv", ".tsv") and all(map(_SPACED_NUMBERS.fullmatch, marked)):
        return ""
    counts = {mark: sum(mark in line for line in bare) for mark in "\t;,|"}
    best = max(counts, key=counts.__getitem__)
    is_expected = suffix in (".csv", ".tsv") and counts[best]
    return best if is_expected or 2 * counts[best] >= max(len(bare), 1) else ""


def _spaced(source: Source, lines: Lines) -> Iterator[tuple[int, Row]]:
    has_quotes = any(quote in source.text for quote in "\"'“")
    for number, line in lines:
        if not has_quotes:
            yield number, tuple(line.split())
            continue
        found = _WORD.findall(line)
        if any(bare.startswith('"') for *_, bare in found):
            raise source.error(f"a quote is not closed in {shown(line)}", number)
        yield number, tuple("".join(groups).replace('""', '"') for groups in found)


def _delimited(source: Source, lines: Lines, delimiter: str) -> Iterator[tuple[int, Row]]:
    texts = [line for _, line in lines]
    if delimiter == "\t":  # Trimming took the tabs of empty first cells.
        texts = [re.sub(r"^ *(\t*).*", r"\1", source.lines[n - 1]) + line for n, line in lines]
    if '"' in source.text:
        padding = re.compile(rf'" +(?={re.escape(delimiter)})')
        texts = [padding.sub('"', text) + "\n" for text in texts]
    reader = csv.reader(texts, delimiter=delimiter, skipinitialspace=True, strict=True)
    start = 0
    try:
        for cells in reader:
            yield lines[start][0], tuple(map(str.strip, cells))
            start = reader.line_num
    except csv.Error as error:
        cause = f"a quote is misplaced, or a cell too long ({error})"
        raise source.error(cause, lines[start][0]) from None
