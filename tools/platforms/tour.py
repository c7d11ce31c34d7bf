"""Uses an installation as a new user would, and prints what must be the same on every system."""

from __future__ import annotations

import subprocess
import sysconfig
import tempfile
import time
from pathlib import Path

import networkx as nx

import nx_fvs


def command_on_accents(folder: Path) -> list[str]:
    graph, saved = folder / "réseau Łódź 図.txt", folder / "résultat.txt"
    graph.write_text("é ü\nü 図\n図 é\né Ł\nŁ ñ\nñ é\n", encoding="utf-8")
    command = Path(sysconfig.get_path("scripts"), "nx-fvs")
    solved = subprocess.run([command, "solve", graph], capture_output=True, check=True)
    saved.write_bytes(solved.stdout)
    subprocess.run([command, "check", graph, saved], capture_output=True, check=True)
    return solved.stdout.decode("utf-8").split()


def main() -> None:
    G = nx.les_miserables_graph()
    print("flow:", len(nx_fvs.min_weight_fvs(G, method="flow")))
    print("auto:", nx_fvs.solve(G, time_limit=60).weight)
    assert nx_fvs.is_fvs(G, nx_fvs.approximate_fvs(G))
    with tempfile.TemporaryDirectory() as folder:
        print("accents:", ascii(command_on_accents(Path(folder))))
    for directed in False, True:
        G = nx.gnm_random_graph(80, 480 if directed else 240, seed=1, directed=directed)
        result = nx_fvs.solve(G, workers=2)
        assert result.optimal
        print("two workers:", result.weight)
    G, began = nx.gnm_random_graph(2_000, 10_000, seed=1), time.monotonic()
    result = nx_fvs.solve(G, time_limit=1, workers=2)
    assert time.monotonic() - began < 3 and nx_fvs.is_fvs(G, result.nodes)


if __name__ == "__main__":
    main()
