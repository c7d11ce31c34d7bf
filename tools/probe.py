"""Run by the Python of a clean environment: ``probe.py lp_solve|highs [--self-contained]``."""

from __future__ import annotations

import platform
import re
import sys
import warnings
from importlib.metadata import distribution, entry_points
from pathlib import Path

import networkx as nx

import nx_fvs


def is_installed_here(path: str) -> bool:
    return Path(path).resolve().is_relative_to(Path(sys.prefix).resolve())


def check_flow(solver: str) -> None:
    G = nx.petersen_graph()  # The reductions leave it whole, so the solver has to run.
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        results = [nx_fvs.solve(G, method="flow") for _ in range(2)]
    for result in results:
        assert (result.weight, result.optimal, result.solver) == (3, True, solver), result
        assert nx.is_forest(G.subgraph(set(G) - result.nodes)), result
        verdicts = {model["status"] for model in result.stats["models"]}
        assert verdicts and verdicts <= {"optimal", "infeasible"}, result.stats
        assert result.stats["exact_check"] == "confirmed", result.stats
    messages = [str(warning.message) for warning in caught]
    assert len(messages) == (1 if solver == "highs" else 0), messages
    assert all("without lp_solve" in message for message in messages), messages


def check_entry_points() -> None:
    for group in ("networkx.backends", "networkx.backend_info"):
        (entry,) = entry_points(group=group, name="fvs")
        entry.load()
    assert hasattr(nx.config.backends, "fvs"), nx.config.backends


def check_self_contained() -> None:
    maps = Path("/proc/self/maps").read_text()
    loaded = set(re.findall(r"/(?:.*/)?[^/\n]*(?:lp_?solve|colamd|suitesparse)[^/\n]*", maps))
    assert any("_lp_solve.abi3.so" in path for path in loaded), loaded
    assert all(map(is_installed_here, loaded)), loaded

    installed = distribution("nx-fvs")
    tags = re.findall(r"^Tag: (.*)", installed.read_text("WHEEL") or "", re.MULTILINE)
    assert tags and all(tag.startswith("cp311-abi3-manylinux") for tag in tags), tags

    assert "LGPL" in installed.metadata["License-Expression"]
    names = installed.metadata.get_all("License-File") or []
    texts = {name: installed.read_text(f"licenses/{name}") or "" for name in names}
    assert all(texts.values()), names
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in texts["LGPL-2.1"]
    assert "apt-get source lp-solve=" in texts["NOTICE"] and "relink" in texts["NOTICE"]
    bundled = [file.name for file in installed.files or [] if file.parts[0] == "nx_fvs.libs"]
    for library in ["liblpsolve", *(name.partition("-")[0] for name in bundled)]:
        assert any(name.startswith(library) for name in names), (library, names)


if __name__ == "__main__":
    assert is_installed_here(nx_fvs.__file__), nx_fvs.__file__
    check_flow(sys.argv[1])
    check_entry_points()
    if "--self-contained" in sys.argv:
        check_self_contained()
    print(f"flow on {sys.argv[1]}, Python {platform.python_version()}, networkx {nx.__version__}")
