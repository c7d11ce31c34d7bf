"""A set of nodes or edges, as ``nx-fvs solve`` prints it: one a line, or JSON."""

from __future__ import annotations

import json
from typing import Any

from nx_fvs.io.edge_names import EdgeFinder
from nx_fvs.io.labels import Finder
from nx_fvs.io.source import COMMENT_MARKS, Source


def read(source: Source, finder: Finder | EdgeFinder, *, strict: bool = True) -> set[Any]:
    """Unless ``strict``, what the graph lacks is left out with a warning."""
    lines, found, unknown = source.lines, set(), []
    listing = _json_lines(source, finder) if finder.exact(lines[0]) is None else None
    for number, line in enumerate(lines if listing is None else listing, 1):
        if not line.strip():
            continue
        # A member comes before a comment, since a label may begin with a comment mark.
        if (member := finder.find(line)) is not None:
            found.add(member)
        elif not line.lstrip().startswith(COMMENT_MARKS):
            place = number if listing is None else None
            if strict:
                raise source.error(f"{finder.unknown(line)}. {_layout(finder, line)}", place)
            unknown.append((line, place))
    if unknown:
        line, place = unknown[0]
        source.warn(f"{finder.unknown(line)}. Such entries are left out: {len(unknown):,}", place)
    return found


def _layout(finder: Finder | EdgeFinder, line: str) -> str:
    if isinstance(finder, EdgeFinder):
        return "With --arcs a set has one edge a line, its ends parted by a tab"
    return "A set has one node a line" + "; for edges, pass --arcs" * ("\t" in line.strip())


def _json_lines(source: Source, finder: Finder | EdgeFinder) -> list[str] | None:
    try:
        data = json.loads(source.text)
    except (ValueError, RecursionError):
        return None
    of_edges = isinstance(finder, EdgeFinder)
    if isinstance(data, dict):
        own, other = ("edges", "nodes") if of_edges else ("nodes", "edges")
        if other in data and own not in data:
            raise source.error(f"this is a set of {other}: {'drop' if of_edges else 'pass'} --arcs")
        data = data.get(own)
    if not isinstance(data, list):
        return None
    return [json.dumps(member if of_edges else str(member)) for member in data]
