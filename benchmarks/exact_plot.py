"""Draws the proofs in a CSV that ``benchmarks.harness`` writes."""

from __future__ import annotations

import csv
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

EARLIEST = 1e-3
STYLES = {"nx_fvs": ("#003f7f", "-"), "peer": ("#d55e00", "--"), "igraph": ("#009e73", ":")}


def plot(results: Path, image: Path, limit: float, cores: str = "one core") -> None:
    with results.open(newline="") as file:
        rows = list(csv.DictReader(file))
    figure = Figure(figsize=(7, 4.4), layout="constrained")
    ax = figure.subplots()
    left = min(EARLIEST, limit / 10)
    for solver, (color, line) in STYLES.items():
        if not any(row.get(f"{solver}_proven") for row in rows):
            continue
        proven = [float(row[f"{solver}_s"]) for row in rows if row[f"{solver}_proven"] == "1"]
        times = [left, *sorted(min(max(t, left), limit) for t in proven), limit]
        counts = [*range(len(proven) + 1), len(proven)]
        label = f"{solver} ({len(proven)})"
        ax.step(times, counts, where="post", color=color, linestyle=line, lw=2, label=label)
    ax.set(xscale="log", xlim=(left, limit), ylim=(0, 1.02 * len(rows)))
    ax.set(xlabel=f"seconds on {cores}", ylabel=f"graphs proven, of {len(rows)}")
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    ax.grid(alpha=0.3)
    ax.legend(frameon=False, loc="upper left")
    figure.savefig(image, dpi=110)
