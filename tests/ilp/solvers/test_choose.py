import json
import platform
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
import pytest

import nx_fvs
from nx_fvs.errors import SolverUnavailableError
from nx_fvs.ilp import solvers
from nx_fvs.ilp.solvers import advice, child, highs
from nx_fvs.native import system


@pytest.fixture
def without_lp_solve(monkeypatch):
    monkeypatch.setitem(sys.modules, "nx_fvs.native._lp_solve", None)
    solvers._why_no_lp_solve.cache_clear()
    solvers._warn_once.cache_clear()
    yield
    solvers._why_no_lp_solve.cache_clear()


def test_fallback_warns_once_at_the_caller(without_lp_solve):
    with pytest.warns(UserWarning, match="pip install --force-reinstall") as caught:
        assert [solvers.choose(name) for name in (None, None, "highs")] == ["highs"] * 3
    assert [warning.filename for warning in caught] == [__file__]


def test_asking_for_a_missing_lp_solve_says_what_to_install(without_lp_solve):
    with pytest.raises(SolverUnavailableError, match="pip install --force-reinstall"):
        solvers.choose("lp_solve")


@pytest.mark.parametrize(
    ("name", "release", "is_conda", "command"),
    [
        ("linux", {"ID": "ubuntu", "ID_LIKE": "debian"}, False, "apt install liblpsolve55-dev"),
        ("linux", {"ID": "rocky", "ID_LIKE": "rhel fedora"}, False, "dnf install lpsolve-devel"),
        ("linux", {"ID": "debian"}, True, "conda install -p"),
        ("linux", {"ID": "other"}, False, "NX_FVS_LP_SOLVE_PREFIX="),
        ("darwin", {}, False, "brew install lp_solve"),
        ("win32", {}, True, "The wheel for Windows"),
    ],
)
def test_the_advice_has_only_the_commands_for_this_system(
    monkeypatch, tmp_path, name, release, is_conda, command
):
    if is_conda:
        (tmp_path / "conda-meta").mkdir()
    monkeypatch.setattr(system, "sys", SimpleNamespace(platform=name, prefix=str(tmp_path)))
    monkeypatch.setattr(system, "IS_WINDOWS", name == "win32")
    monkeypatch.setattr(platform, "freedesktop_os_release", lambda: release)
    text = advice.lp_solve_advice()
    assert command in text and sys.executable in text
    assert sum(word in text for word in ("apt ", "dnf ", "conda-forge", "brew ", "wheel for")) == 1


@pytest.mark.parametrize(
    ("origin", "given"),
    [
        ({"url": "file:///src", "dir_info": {}}, "file:///src"),
        ({"url": "file:///src", "dir_info": {"editable": True}}, "-e file:///src"),
        ({"url": "file:///r", "vcs_info": {"vcs": "git", "commit_id": "ab"}}, "git+file:///r@ab"),
        ({"url": "file:///built.whl", "archive_info": {}}, "PATH_OF_THE_SOURCE"),
        ({}, "PATH_OF_THE_SOURCE"),
    ],
)
def test_the_advice_builds_again_from_where_pip_took_the_source(monkeypatch, origin, given):
    installed = SimpleNamespace(read_text=lambda _: json.dumps(origin))
    monkeypatch.setattr(metadata, "distribution", lambda _: installed)
    monkeypatch.setattr(system, "IS_WINDOWS", False)
    assert advice.lp_solve_advice().splitlines()[2].endswith(f"--no-deps {given}")


def test_unknown_solver_is_named_with_the_choices():
    with pytest.raises(ValueError, match=r"'cplex'.*'lp_solve', 'highs'"):
        solvers.choose("cplex")


def test_importing_leaves_highspy_alone():
    code = "import sys, nx_fvs.ilp.solvers; sys.exit('highspy' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[3], check=True)


def test_highs_runs_on_one_thread(monkeypatch):
    threads = []

    class Watched(highs.Highs):
        def run(self):
            threads.append(self.getOptionValue("threads")[1])
            return super().run()

    monkeypatch.setattr(highs, "Highs", Watched)
    monkeypatch.setattr(child, "is_waiting", lambda: False)
    nx_fvs.solve(nx.petersen_graph(), method="flow", solver="highs", workers=1)
    assert set(threads) == {1}
