"""What programs written against release 6e05484 use, and what they stored. Additions are free.

That release wrote ``objects.pickle``, ``set.txt`` and ``result.json`` in ``released/``. Never
write them again with a later one.
"""

import dataclasses
import importlib
import inspect
import json
import pickle
import signal
import subprocess
import sys
from importlib.metadata import entry_points
from pathlib import Path

import networkx as nx
import pytest
from scipy import optimize

import nx_fvs
from nx_fvs.cli import main

STORED = Path(__file__).parent / "released"

NODES = {"weight": "weight", "keep": (), "remove": (), "backend": None}
SEARCH = NODES | {"time_limit": None, "start": None, "seed": 0, "progress": False, "workers": None}
EXACT = SEARCH | {"method": "auto", "solver": None, "presolve": True, "executor": None}
READING = dict.fromkeys(["format", "weights", "directed", "header", "encoding"])
SIGNATURES = {
    "all_min_weight_fvs": (["G"], NODES),
    "approximate_fvs": (["G"], SEARCH),
    "build_model": (["G"], {"weight": "weight", "method": "flow"}),
    "draw": (["G", "nodes"], {"pos": None, "ax": None}),
    "is_fvs": (["G", "nodes"], {"backend": None}),
    "min_weight_fvs": (["G"], EXACT),
    "read_graph": (["path"], READING | {"multigraph": False}),
    "solve": (["G"], EXACT | {"max_gap": 0}),
    "Model": (
        ["c", "A", "row_lower", "row_upper", "lower", "upper", "integrality", "names", "nodes"],
        {},
    ),
    "Result": (
        [
            "nodes",
            "weight",
            "lower_bound",
            "gap",
            "optimal",
            "method",
            "solver",
            "seconds",
            "stats",
        ],
        {},
    ),
    "NotOptimalError": (["result"], {}),
}
ERRORS = ["ModelTooLargeError", "NotOptimalError", "SolverUnavailableError"]
FORMATS = "edgelist luchianov carrabs dimacs pace2022 mtx graphml gml gexf json csv tsv pace2016"
METHODS = ["auto", "flow", "cycle", "subset", "approximate"]


def k4():
    G = nx.complete_graph("abcd")
    nx.set_node_attributes(G, {"a": 4, "b": 3, "c": 2, "d": 1}, "weight")
    return G


def assert_takes(function, positional, keywords):
    signature = inspect.signature(function)
    by_place = signature.bind(*positional)  # This fails if a new argument is required.
    assert by_place.arguments == {name: name for name in positional}
    signature.bind(**by_place.arguments, **keywords)
    assert {name: signature.parameters[name].default for name in keywords} == keywords


def test_the_names_are_exported():
    assert {*SIGNATURES, *ERRORS} <= set(nx_fvs.__all__)
    assert all(issubclass(getattr(nx_fvs, name), nx.NetworkXException) for name in ERRORS)


@pytest.mark.parametrize("name", SIGNATURES)
def test_arguments_and_defaults(name):
    assert_takes(getattr(nx_fvs, name), *SIGNATURES[name])


def test_what_the_functions_return():
    G = k4()
    for function in nx_fvs.min_weight_fvs, nx_fvs.approximate_fvs:
        assert (type(nodes := function(G)), nodes) == (set, {"c", "d"})
    assert next(nx_fvs.all_min_weight_fvs(G)) == {"c", "d"}
    assert nx_fvs.is_fvs(G, ["c", "d"]) is True
    assert isinstance(nx_fvs.solve(G), nx_fvs.Result)
    assert isinstance(nx_fvs.build_model(G), nx_fvs.Model)
    assert_takes(nx_fvs.build_model(G).write, ["path"], {})


def test_the_submodules_that_the_manual_and_its_examples_name():
    available = importlib.import_module("nx_fvs.solvers").available()
    assert "highs" in available
    assert importlib.import_module("nx_fvs.drawing").draw is nx_fvs.draw


def test_the_command_is_installed_and_runs_as_a_module():
    (script,) = entry_points(group="console_scripts", name="nx-fvs")
    assert script.load() is main  # Scripts that are already installed import this one.
    command = [sys.executable, "-m", "nx_fvs", "check", str(STORED / "graph.csv"), "-"]
    done = subprocess.run(command, input=b"b\n", capture_output=True, cwd=STORED.parents[1])
    assert (done.returncode, done.stdout[:8]) == (1, b"invalid:")


def test_the_settings():
    settings = nx.config.backends.fvs
    defaults = {"solver": None, "time_limit": None, "workers": 1, "memory": 2**30}
    assert {name: getattr(settings, name) for name in defaults} == defaults
    with settings(solver="highs", time_limit=1e6, workers=2, memory=2**28):
        result = nx_fvs.solve(k4(), method="cycle", presolve=False, backend="fvs")
    assert (result.weight, result.solver) == (3, "highs")


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("g.txt").write_text("a b\na c\na d\nb c\nb d\nc d\n")
    Path("w.csv").write_text("node,weight,cost\na,4,1\nb,3,2\nc,2,3\nd,1,4\n")
    Path("all.txt").write_text("a\nb\nc\n")
    Path("one.txt").write_text("a\n")

    def run(line, *paths):
        return main([*line.split(), *map(str, paths)]), capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    ("flags", "printed"),
    [
        ("", "cd"),
        *((f"--method {method}", "cd") for method in METHODS),
        ("--method cycle --solver highs --no-presolve", "cd"),
        ("--time-limit 1e6 --max-gap 0.01 --seed 3 --workers -1", "cd"),
        ("--weight cost", "ab"),
        ("--keep c d", "ab"),
        ("--keep c --keep d", "ab"),
        ("--remove a,b", "ab"),
        ("--directed", ""),
    ],
)
def test_the_flags_of_solve(run, flags, printed):
    assert run(f"solve g.txt --weights w.csv {flags}") == (0, "".join(v + "\n" for v in printed))


@pytest.mark.parametrize("command", ["solve g.txt", "model g.txt -o m.lp", "check g.txt all.txt"])
def test_the_flags_for_input(run, command):
    flags = "--weights w.csv --weight cost --no-directed --multigraph --encoding utf-8"
    assert run(f"{command} {flags} --format edgelist --no-header")[0] == 0
    assert run(f"{command} --header --directed")[0] == 0


@pytest.mark.parametrize(
    "flags",
    [
        *(f"--format {name}" for name in FORMATS.split()),
        "--solver lp_solve",
        "--plot p.png",
    ],
)
def test_values_that_need_other_files_or_packages_still_parse(run, flags):
    assert run(f"solve g.txt {flags} --help")[0] == 0
    assert run(f"solve g.txt {flags} --format absent --help")[0] == 2


@pytest.mark.parametrize("method", ["flow", "cycle", "subset"])
def test_the_flags_of_model(run, method):
    assert run(f"model g.txt --method {method} --output m.mps") == (0, "")
    assert Path("m.mps").read_text().endswith("ENDATA\n")


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("solve g.txt --time-limit 0", 0),
        ("solve g.txt --keep a b c", 1),
        ("check g.txt one.txt", 1),
        ("solve absent.txt", 2),
        ("solve g.txt --absent", 2),
        ("solve g.txt --keep absent", 2),
        ("model g.txt -o m.txt", 2),
    ],
)
def test_exit_statuses(run, line, status):
    assert run(line)[0] == status


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_the_exit_status_after_a_signal(run, monkeypatch, number, status):
    monkeypatch.setattr(nx_fvs.api, "solve", lambda *_, **__: signal.raise_signal(number))
    assert run("solve g.txt")[0] == status


def test_the_json_keeps_its_keys_and_their_types(run):
    then = json.loads((STORED / "result.json").read_text("utf-8"))
    now = json.loads(run("solve --json", STORED / "graph.csv")[1])
    assert {key: type(now[key]) for key in then} == {key: type(then[key]) for key in then}
    same = ["weight", "lower_bound", "gap", "optimal", "method", "solver"]
    assert [now[key] for key in same] == [then[key] for key in same]
    tied = {"New York", "b", "c"}
    assert set(now["nodes"]) - tied == set(then["nodes"]) - tied


@pytest.mark.parametrize("name", ["set.txt", "result.json"])
def test_check_reads_what_solve_printed(run, name):
    assert run("check", STORED / "graph.csv", STORED / name) == (0, "valid: 6 nodes, weight 6\n")


@pytest.fixture(scope="module")
def stored():
    return pickle.loads((STORED / "objects.pickle").read_bytes())


@pytest.mark.parametrize(("name", "method"), [("result", "auto"), ("flow_result", "flow")])
def test_a_pickled_result(stored, name, method):
    result = stored[name]
    values = {"c", "d"}, 3, 3, 0, True, method, None, result.seconds, result.stats
    assert result == nx_fvs.Result(*values) == pickle.loads(pickle.dumps(result))
    assert (result.found_by, result.proved_by) == ((), ())
    assert dataclasses.asdict(dataclasses.replace(result, weight=4))["weight"] == 4
    assert "weight=3" in repr(result)


def test_pickled_errors(stored):
    G = nx.gnm_random_graph(200, 2000, seed=1)
    for name, kind in ("not_optimal", nx_fvs.NotOptimalError), ("interrupt", KeyboardInterrupt):
        result = stored[name].result
        assert type(stored[name]) is kind
        assert nx_fvs.is_fvs(G, result.nodes) and result.weight == len(result.nodes)
        assert (result.optimal, result.found_by, result.proved_by) == (False, (), ())
    assert str(stored["not_optimal"].result.weight) in str(stored["not_optimal"])
    assert type(stored["too_large"]) is nx_fvs.ModelTooLargeError
    assert "subset" in str(stored["too_large"])
    assert type(stored["unavailable"]) is nx_fvs.SolverUnavailableError
    assert str(stored["unavailable"]) == "built without lp_solve"


def test_pickled_functions(stored):
    assert stored["functions"] == {n: getattr(nx_fvs, n) for n in SIGNATURES if n.islower()}


def test_a_pickled_model(stored, tmp_path):
    model = stored["model"]
    assert (list(model.nodes), model.names[0], model.names[-1]) == (list("abcd"), "x0", "cflow")
    solution = optimize.milp(
        model.c,
        integrality=model.integrality,
        bounds=(model.lower, model.upper),
        constraints=(model.A, model.row_lower, model.row_upper),
    )
    assert solution.x[:4] == pytest.approx([0, 0, 1, 1])
    for path in tmp_path / "m.lp", tmp_path / "m.mps":
        model.write(path)
        assert "x3 is node 'd'" in path.read_text()


def test_the_configured_time_limit_does_not_end_an_enumeration():
    with nx.config.backends.fvs(time_limit=0):
        assert len(list(nx_fvs.all_min_weight_fvs(nx.complete_graph(5)))) == 10
