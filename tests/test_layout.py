"""Each folder uses only those below it, and no files use each other in a circle."""

import ast
import re
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parents[1]
PACKAGE, C = ROOT / "nx_fvs", ROOT / "csrc"

# From the bottom up. Folders that stand together do not use each other.
PYTHON_LAYERS = ["result private_names", "errors", "graph", "native", "search", "ilp", "problems"]
PYTHON_LAYERS += ["rules proofs", "api", "io drawing", "cli", "_old_paths", "__init__ __main__"]
C_LAYERS = ["base", "graph lp_solve", "lp", "search", "vertex_cover", "undirected directed"]
C_LAYERS += ["arcs rules"]


def module_file(name):
    path = ROOT.joinpath(*name.split("."))
    return next((p for p in (path.with_suffix(".py"), path / "__init__.py") if p.is_file()), None)


def python_uses():
    """Imports inside functions and for type checkers count too."""
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("nx_fvs"):
                for alias in node.names:
                    used = module_file(f"{node.module}.{alias.name}") or module_file(node.module)
                    if used not in (None, path):
                        yield path.relative_to(PACKAGE), used.relative_to(PACKAGE)


def c_uses():
    """A file uses what it includes, and the files that define the functions that it calls."""
    texts = {path.relative_to(C): path.read_text("utf-8") for path in C.rglob("*.[ch]")}
    definition = re.compile(r"^(?!static|INLINE|typedef)\w[^(\n;=]*\b(\w+)\([^;{]*\) \{", re.M)
    homes = {
        name: path
        for path, text in texts.items()
        for name in definition.findall(text)
        if path.suffix == ".c" and not re.search(rf"static.*\b{name}\(", text)
    }
    for path, text in texts.items():
        used = set(map(Path, re.findall(r'#include "(\w+/.*)"', text)))
        if path.suffix == ".c":
            used |= {homes[name] for name in re.findall(r"\b(\w+)\(", text) if name in homes}
        yield from ((path, other) for other in used - {path})


each_language = pytest.mark.parametrize(
    ("uses", "layers"), [(python_uses, PYTHON_LAYERS), (c_uses, C_LAYERS)], ids=["Python", "C"]
)


@each_language
def test_a_folder_uses_only_those_below_it(uses, layers):
    height = {name: i for i, layer in enumerate(layers) for name in layer.split()}
    pairs = [[Path(path.parts[0]).stem for path in pair] for pair in uses()]
    assert len(pairs) > 100
    assert {(a, b) for a, b in pairs if a != b and height[a] <= height[b]} == set()


@each_language
def test_no_files_or_subfolders_use_each_other_in_a_circle(uses, layers):
    files = nx.DiGraph(uses())
    # A folder's own header declares what its subfolders define, so only siblings are compared.
    siblings = nx.DiGraph(
        (a.parent, b.parent)
        for a, b in files.edges
        if a.parent != b.parent
        and a.parent.parent == b.parent.parent
        and a.parent.name
        and b.parent.name
    )
    for G in files, siblings:
        assert [part for part in nx.strongly_connected_components(G) if len(part) > 1] == []
