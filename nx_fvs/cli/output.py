"""What the command prints."""

from __future__ import annotations

import io
import json
import math
import os
import sys
from dataclasses import fields
from typing import Any, TextIO

import networkx as nx
import numpy as np

from nx_fvs.api.progress import describe
from nx_fvs.io.labels import spelled
from nx_fvs.result import Result, Standing


def report(G: nx.Graph, result: Result, format: str, as_json: bool) -> None:
    nodes = sorted(result.nodes)
    if as_json:
        data = {field.name: getattr(result, field.name) for field in fields(result)}
        write(json.dumps(_plain(data | {"nodes": nodes}), allow_nan=False) + "\n")
    else:
        write("".join(spelled(node) + "\n" for node in nodes))
    verdict = "optimal" if result.optimal else "not proven optimal"
    edges = counted(G.number_of_edges(), "arc" if G.is_directed() else "edge")
    standing = describe(Standing(result.weight, result.lower_bound, result.gap), result.seconds)
    summary = f"{verdict}: {len(nodes):,} of {counted(len(G), 'node')} ({edges}), {standing}"
    summary += f"; {reading(G, format)}"
    for verb, names in ("found", result.found_by), ("proved", result.proved_by):
        summary += f"; {verb} by {', '.join(names)}" if names else ""
    say(summary)


def reading(G: nx.Graph, format: str) -> str:
    return f"read as {format}, {'directed' if G.is_directed() else 'undirected'}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def write(text: str) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A saved set must read back the same whatever the locale is.
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    _send(sys.stdout, text)


def say(text: str) -> None:
    _send(sys.stderr, text + "\n")


def _send(stream: TextIO, text: str) -> None:
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        # Python flushes again at exit, and would complain then.
        with open(os.devnull, "wb") as sink:
            os.dup2(sink.fileno(), stream.fileno())
        if not isinstance(error, BrokenPipeError):
            raise


def _plain(value: Any) -> Any:
    """JSON has no infinity, and no numpy."""
    if isinstance(value, np.generic | np.ndarray):
        return _plain(value.tolist())
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set):
        return list(map(_plain, value))
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int | str) else str(value)
