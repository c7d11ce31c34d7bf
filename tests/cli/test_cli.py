import io
import json
import os
import signal
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import networkx as nx
import pytest

import nx_fvs
from nx_fvs.cli import main, targets


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("g.csv").write_text("from,to\nNew York,b\nb,c\nc,New York\n")
    Path("w.csv").write_text(f"node,weight,cost\nNew York,1,{10**30}\nb,2,{10**30 + 1}\nc,3,inf\n")

    def run(*argv, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        return main(argv), *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("flags", "out"),
    [
        (["--seed", "3", "--time-limit", "1e6", "--max-gap", "0.01"], "New York\n"),
        (["--method", "approximate"], "New York\n"),
        (["--method", "flow", "--solver", "highs", "--no-presolve"], "New York\n"),
        (["--keep", "New York"], "b\n"),
        (["--keep", "New York,b"], "c\n"),
        (["--remove", "b", "c"], "b\nc\n"),
    ],
)
def test_solve(run, flags, out):
    status, printed, summary = run("solve", "g.csv", "--weights", "w.csv", *flags)
    assert (status, printed) == (0, out)
    assert "of 3 nodes (3 edges)" in summary
    assert summary.count("\n") == 1


def test_workers(run, monkeypatch):
    solve, asked = nx_fvs.api.solve, []
    monkeypatch.setattr(
        nx_fvs.api, "solve", lambda G, **rest: asked.append(rest["workers"]) or solve(G, **rest)
    )
    for count in "2", "-1":
        assert run("solve", "g.csv", "--weights", "w.csv", "--workers", count)[1] == "New York\n"
    assert asked == [2, nx_fvs.api.options.workers(-1)]
    status, _, message = run("solve", "g.csv", "--workers", "0")
    assert status == 2
    assert "-1 for all cores" in message


@pytest.mark.parametrize("step", ["nx_fvs.api.solve", "json.loads"])
def test_running_out_of_memory_is_one_line(run, monkeypatch, step):
    def fail(*_, **__):
        raise MemoryError

    monkeypatch.setattr(step, fail)
    graph = '{"nodes": [], "edges": []}'
    assert run("solve", "-", stdin=graph) == (2, "", "nx-fvs: error: out of memory\n")


def test_json_has_the_fields_of_result(run):
    data = json.loads(run("solve", "g.csv", "--weights", "w.csv", "--weight", "cost", "--json")[1])
    assert list(data) == [field.name for field in fields(nx_fvs.Result)]
    assert (data["nodes"], data["weight"]) == (["New York"], 10**30)


def test_an_infinite_gap_is_null(run, monkeypatch):
    result = nx_fvs.Result({"b"}, 0, -1, float("inf"), False, "auto", None, 0.1, {})
    monkeypatch.setattr(nx_fvs.api, "solve", lambda *_, **__: result)
    assert json.loads(run("solve", "g.csv", "--json")[1])["gap"] is None


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_check_reads_what_solve_prints(run, flags):
    labels = ["a b", " a b", "#x", "two\nlines", '"q"', "", "7", "é", "[1]"]
    nx.write_graphml(nx.Graph((v, v) for v in labels), "odd.graphml")
    out = run("solve", "odd.graphml", *flags)[1]
    assert run("check", "odd.graphml", "-", stdin=out)[:2] == (0, "valid: 9 nodes, weight 9\n")


def test_check_shows_a_surviving_cycle(run):
    status, out, _ = run("check", "g.csv", "-")
    assert status == 1
    assert set(out.strip().split(": ")[-1].split(" -- ")) == {"New York", "b", "c"}


def test_stdin_and_integer_labels(run):
    assert run("solve", "-", "--multigraph", "--keep", "1", stdin="1 2\n2 1\n")[:2] == (0, "2\n")


def test_no_solution(run):
    assert run("solve", "g.csv", "--keep", "New York", "b", "c")[:2] == (1, "")


def test_model(run):
    assert run("model", "g.csv", "-o", "m.lp")[0] == 0
    nx_fvs.build_model(nx.cycle_graph(["New York", "b", "c"])).write("expected.lp")
    assert Path("m.lp").read_text() == Path("expected.lp").read_text()


@pytest.mark.parametrize(
    ("argv", "message"),
    [
        ("solve absent.csv", "absent.csv: No such file"),
        ("solve g.csv --keep z", "--keep: 'z' is not a node"),
        ("solve g.csv --no-presolve", "needs --method"),
        ("solve g.csv --time-limit nan", "0 or more"),
        ("solve g.csv --format dimacs", "g.csv, line 1"),
        ("solve g.csv --plot absent/p.png", "no folder"),
        ("model g.csv -o m.txt", ".lp, .mps"),
        ("check g.csv w.csv", "w.csv, line 1"),
        ("check - -", "only one"),
    ],
)
def test_bad_input(run, argv, message):
    status, out, err = run(*argv.split())
    assert (status, out) == (2, "")
    assert message in err


def test_directed_cycles_only(run):
    arcs = "1 2\n2 3\n1 3\n3 4\n4 3\n"
    assert run("solve", "-", "--directed", "--keep", "3", stdin=arcs)[:2] == (0, "4\n")
    assert run("solve", "-", "--directed", "--method", "flow", stdin=arcs)[0] == 2
    assert run("model", "-", "--directed", "-o", "m.mps", stdin=arcs)[0] == 0
    Path("set").write_text("1\n")
    status, out, _ = run("check", "-", "set", "--directed", stdin=arcs)
    assert status == 1
    assert out.endswith(("3 -> 4 -> 3\n", "4 -> 3 -> 4\n"))


def test_plot(run):
    pytest.importorskip("matplotlib")
    assert run("solve", "g.csv", "--plot", "p.PNG")[0] == 0
    assert Path("p.PNG").read_bytes().startswith(b"\x89PNG")


def test_a_failing_picture_does_not_lose_the_set(run, monkeypatch):
    pytest.importorskip("matplotlib")
    monkeypatch.setattr(targets, "plot", lambda *_: Path("absent/p.png").touch())
    assert run("solve", "g.csv", "--remove", "b", "--plot", "p.png")[:2] == (2, "b\n")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_prints_the_best_set(run, monkeypatch, number):
    G = nx.gnm_random_graph(300, 1500, seed=1)
    nx.write_edgelist(G, "hard.txt")
    solve = nx_fvs.api.solve
    signalling = {"progress": lambda _: signal.raise_signal(number)}
    monkeypatch.setattr(nx_fvs.api, "solve", lambda G, **given: solve(G, **given | signalling))
    status, out, err = run("solve", "hard.txt", "--time-limit", "5")
    assert status == 128 + number
    assert "not proven optimal" in err
    G.remove_nodes_from(map(int, out.split()))
    assert nx.is_forest(G)


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        command = [sys.executable, "-m", "nx_fvs", "solve", "-"]
        done = subprocess.run(command, input=b"1 1\n", stdout=pipe, stderr=subprocess.PIPE)
    assert done.returncode == 0
    assert done.stderr.startswith(b"optimal")
    assert done.stderr.count(b"\n") == 1
