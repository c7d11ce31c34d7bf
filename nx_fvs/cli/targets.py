"""The files that the command writes, checked before any long work."""

from __future__ import annotations

import os
from collections.abc import Collection
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import networkx as nx


def check(flag: str, name: str, suffixes: Collection[str]) -> None:
    path = Path(name)
    if path.suffix.lower() not in suffixes:
        raise ValueError(f"{flag} {name}: the name must end in one of {', '.join(suffixes)}")
    if not path.parent.is_dir():
        raise ValueError(f"{flag} {name}: there is no folder {path.parent}")
    if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise ValueError(f"{flag} {name}: the file cannot be written")


def check_plot(name: str) -> None:
    check("--plot", name, (".png", ".svg", ".pdf", ".eps", ".jpg", ".jpeg"))
    if find_spec("matplotlib") is None:
        raise ImportError("--plot needs matplotlib: pip install 'nx-fvs[plot]'")


def plot(G: nx.Graph, name: str, **removed: Any) -> None:
    from matplotlib.figure import Figure  # Unlike pyplot, it needs no display.

    from nx_fvs.drawing import draw

    figure = Figure(figsize=(8, 6))
    draw(G, **removed, ax=figure.add_subplot())
    figure.savefig(name, dpi=150, bbox_inches="tight")
