import io
import json
import os
import re
import signal
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import networkx as nx
import pytest

import nx_fvs
from nx_fvs.cli import main, output, targets
from nx_fvs.ilp.formulations import limits
from nx_fvs.native.system import STOP_SIGNALS


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("g.csv").write_text("node1,node2\nNew York,b\nb,c\nc,New York\n")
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


@pytest.mark.parametrize(
    ("text", "size"), [("512M", 2**29), ("2g", 2**31), ("1.5GiB", 3 * 2**29), ("64 kB", 2**16)]
)
def test_memory_sets_the_cap_for_one_command(run, monkeypatch, text, size):
    seen, solve = [], nx_fvs.api.solve

    def noting(*args, **kwargs):
        seen.append(nx.config.backends.fvs.memory)
        return solve(*args, **kwargs)

    monkeypatch.setattr("nx_fvs.api.solve", noting)
    assert run("solve", "g.csv", "--memory", text)[0] == 0
    assert (seen, nx.config.backends.fvs.memory) == ([size], 2**30)


@pytest.mark.parametrize("text", ["512", "-1G", "G", "2X", "1,5G", "nanG", ""])
def test_a_bad_size_shows_a_good_one(run, text):
    status, out, message = run("solve", "g.csv", f"--memory={text}")
    assert (status, out) == (2, "")
    assert f"such as 512M or 1.5G, not {text!r}" in message


def test_at_the_cap_the_best_set_is_printed_before_the_error(run):
    G = nx.gnm_random_graph(150, 1500, seed=1)
    nx.write_edgelist(G, "hard.txt", data=False)
    status, out, message = run("solve", "hard.txt", "--memory", "1K")
    assert status == 2 and nx.is_forest(G.subgraph(set(G) - set(map(int, out.split()))))
    assert message.startswith("not proven optimal") and "cap of 1,024 bytes" in message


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
    ("flags", "given"),
    [
        ("--keep a --remove b", {"keep": ["a"], "remove": ["b"], "method": "cycle"}),
        ("--method flow --strengthened", {"strengthened": True}),
        (
            "--arcs --keep a,b --remove b,c --weight cost",
            {"arcs": True, "keep": [("a", "b")], "remove": [("b", "c")], "method": "cycle"},
        ),
    ],
)
def test_model_flags(run, flags, given):
    Path("d.csv").write_text("from,to,cost\na,b,2\nb,c,3\nc,a,4\n")
    assert run("model", "d.csv", "--directed", "-o", "m.lp", *flags.split())[0] == 0
    G = nx.DiGraph()
    G.add_weighted_edges_from([("a", "b", 2), ("b", "c", 3), ("c", "a", 4)])
    nx_fvs.build_model(G, **given).write("expected.lp")
    assert Path("m.lp").read_text() == Path("expected.lp").read_text()


@pytest.mark.parametrize("arcs", [[], ["--arcs"]])
def test_only_the_default_model_gives_way_to_flow(run, arcs, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 0)
    command = "model", "g.csv", "--directed", "-o", "m.lp", *arcs
    status, _, summary = run(*command)
    assert status == 0 and "the flow model" in summary
    assert run(*command, "--method", "cycle")[0] == 2


@pytest.mark.parametrize("method", ["flow", "cycle"])
def test_arcs_reach_the_solver(run, method):
    flags = "--arcs", "--method", method, "--solver", "highs", "--no-presolve", "--json"
    result = json.loads(run("solve", "g.csv", "--directed", *flags)[1])
    assert (len(result["edges"]), result["solver"]) == (1, "highs")


@pytest.mark.parametrize("command", ["solve", "solve --no-presolve", "model -o m.lp"])
@pytest.mark.parametrize("flags", ["", "--arcs", "--directed", "--directed --arcs"])
def test_every_hint_can_be_followed(run, command, flags, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 0)
    argv = f"{command} g.csv {flags}".split()
    for method in "", "cycle", "subset":
        status, _, message = run(*argv, *(["--method", method] if method else []))
        if status:
            hints = set(re.findall(r'(?:"|--method )(\w+)', message)) - {method}
            assert hints or "pass --directed" in message
            assert all(run(*argv, "--method", hint)[0] == 0 for hint in hints)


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
    assert run("solve", "-", "--directed", "--method", "flow", stdin=arcs)[0] == 0
    assert run("solve", "-", "--directed", "--method", "subset", stdin=arcs)[0] == 2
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
    monkeypatch.setattr(targets, "plot", lambda *_, **__: Path("absent/p.png").touch())
    assert run("solve", "g.csv", "--remove", "b", "--plot", "p.png")[:2] == (2, "b\n")


@pytest.mark.parametrize("number", STOP_SIGNALS)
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


@pytest.fixture
def arcs(run):
    Path("d.csv").write_text("from,to,weight,cost\na,b,5,1\nb,c,1,9\nc,a,2,9\nb,a,1,9\nc,d,1,1\n")
    return lambda command, *flags, **rest: run(command, "d.csv", "--directed", *flags, **rest)


@pytest.mark.parametrize(
    ("flags", "out"),
    [
        ("", "b\ta\nb\tc\n"),
        ("--weight cost --method approximate", "a\tb\n"),
        ("--keep b,c", "b\ta\nc\ta\n"),
        ("--keep b->c c->a", "a\tb\n"),
        ("--keep b c c a", "a\tb\n"),
        ("--order", "c\na\nb\nd\n"),
        (
            "--keep b,a --remove c,d --explain",
            "a\tb\n# a -> b -> a\n#   weight=5 cost=1\n"
            "c\td\n# no cycle needs c d\n#   weight=1 cost=1\n",
        ),
        ("--keep b,a --order --explain", "# a -> b -> a\n#   weight=5 cost=1\nb\nc\na\nd\n"),
    ],
)
def test_solve_arcs(arcs, flags, out):
    status, printed, summary = arcs("solve", "--arcs", *flags.split())
    assert (status, printed) == (0, out)
    assert "of 5 arcs (4 nodes)" in summary


@pytest.mark.parametrize("flags", [[], ["--weight", "Weight"], ["--weight", "weight"]])
def test_a_weight_column_answers_to_its_own_header(run, flags):
    Path("w.csv").write_text("from,to,Weight\na,b,7\nb,c,3\nc,a,5\n")
    status, out, summary = run("solve", "w.csv", "--arcs", "--directed", *flags)
    assert (status, out) == (0, "b\tc\n") and "warning" not in summary
    verdict = run("check", "w.csv", "-", "--arcs", "--directed", *flags, stdin=out)[1]
    assert verdict == "valid: 1 arc, weight 3\n"


def test_json_with_an_order_cycles_and_all_sets(arcs):
    data = json.loads(arcs("solve", "--arcs", "--json", "--order", "--explain")[1])
    assert list(data) == [
        *(field.name for field in fields(nx_fvs.EdgeResult)),
        "order",
        "cycles",
        "rows",
    ]
    assert (data["edges"], data["order"]) == ([["b", "a"], ["b", "c"]], list("cabd"))
    assert data["cycles"] == [["b", "a"], ["b", "c", "a"]]
    data = json.loads(arcs("solve", "--json", "--all", "--explain")[1])
    assert (sorted(data["all"]), data["all_listed"]) == ([["a"], ["b"]], True)
    assert data["cycles"][0][0] == data["nodes"][0]


def test_all_prints_a_set_a_line(arcs):
    status, out, summary = arcs("solve", "--all", "--remove", "d")
    assert (status, sorted(out.splitlines())) == (0, ["a\td", "b\td"])
    assert summary.endswith("; 2 optimal sets\n")


def test_all_says_when_it_is_cut_short(run, monkeypatch):
    nx.write_edgelist(nx.disjoint_union_all([nx.cycle_graph(3)] * 50), "many.txt")
    with monkeypatch.context() as patch:
        patch.setattr(output, "write", lambda _: False)
        assert "1 optimal set listed, and there may be more" in run("solve", "many.txt", "--all")[2]
    nx.write_edgelist(nx.gnm_random_graph(300, 1500, seed=1), "hard.txt")
    for name in "many.txt", "hard.txt":
        data = json.loads(run("solve", name, "--all", "--json", "--time-limit", "0")[1])
        assert (data["all"], data["all_listed"]) == ([data["nodes"]] * data["optimal"], False)


@pytest.mark.parametrize("flags", [[], ["--json"], ["--explain"]])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_check_and_start_read_the_arcs_that_solve_prints(run, kind, flags):
    labels = ["a b", " a b", "#x", "two\nlines", "t\tab", '"q"', "", "7", "é", "[1]", "a,b", "a->b"]
    G = kind(zip(labels, labels, strict=True))
    G.add_edges_from([*nx.utils.pairwise(labels, cyclic=True)] * 2)
    Path("odd.json").write_text(json.dumps(nx.node_link_data(G, edges="edges")))
    size = len(nx_fvs.min_weight_fas(G))
    out = run("solve", "odd.json", "--arcs", *flags)[1]
    status, verdict, _ = run("check", "odd.json", "-", "--arcs", stdin=out)
    assert status == 0 and verdict.endswith(f"s, weight {size}\n")
    status, _, summary = run("solve", "odd.json", "--arcs", "--start", "-", stdin=out)
    assert status == 0 and "warning" not in summary


def test_check_arcs_shows_a_surviving_cycle(run, arcs):
    status, out, _ = arcs("check", "-", "--arcs", stdin="b a\n")
    assert status == 1 and out.split(": ")[-1][:-6] in "a -> b -> c -> a -> b"
    Path("m.txt").write_text("1 2\n2 1\n1 2\n")
    check = "check", "m.txt", "-", "--arcs", "--multigraph"
    assert run(*check, stdin="2\t1\t0\n")[1].endswith(("1 -- 2 -- 1\n", "2 -- 1 -- 2\n"))
    assert run(*check, stdin="1\t2\n")[:2] == (0, "valid: 3 edges, weight 3\n")


def test_a_start_may_be_out_of_date(arcs):
    for node in "ab":
        status, out, err = arcs("solve", "--start", "-", stdin=f"gone\n{node}\n")
        assert (status, out) == (0, f"{node}\n") and "line 1: 'gone' is not a node" in err


def test_edge_weights_that_are_declared_as_text(run):
    nx.write_graphml(nx.DiGraph([(0, 1, {"weight": "10"}), (1, 0, {"weight": "9"})]), "t.graphml")
    assert run("solve", "t.graphml", "--arcs")[:2] == (0, "1\t0\n")


def test_an_edge_with_two_readings(run):
    solve, graph = ("solve", "-", "--arcs", "--remove"), 'from;to\n"a,b";c\na;"b,c"\n'
    assert "more than one edge" in run(*solve, "a,b,c", stdin=graph)[2]
    assert run(*solve, '["a,b", "c"]', stdin=graph)[:2] == (0, "a,b\tc\n")


@pytest.mark.parametrize(
    ("argv", "stdin", "message"),
    [
        ("solve --arcs --method subset", "", "is for sets of nodes"),
        ("solve --arcs --weights w.csv", "", "table of nodes"),
        ("solve --arcs --keep a,d", "", "--keep: 'a,d' is not an edge"),
        ("solve --arcs --remove d c", "", "--remove: 'd,c' is not an edge"),
        ("solve --all --max-gap 0.1", "", "lists optimal sets"),
        ("solve --all --order", "", "need --json"),
        ("solve --order --no-directed", "", "needs a directed graph"),
        ("check - --arcs", "a\n", "one edge a line"),
        ("check - --arcs", '{"nodes": []}', "drop --arcs"),
        ("check - --arcs", "[null, [[]]]", "not an edge"),
        ("check -", '{"edges": []}', "pass --arcs"),
        ("check -", "a\tb\n", "pass --arcs"),
    ],
)
def test_flags_and_sets_that_do_not_fit(arcs, argv, stdin, message):
    status, out, err = arcs(*argv.split(), stdin=stdin)
    assert (status, out) == (2, "")
    assert message in err


def test_plot_arcs(arcs):
    pytest.importorskip("matplotlib")
    assert arcs("solve", "--arcs", "--plot", "p.svg")[0] == 0
    assert "cut (2 edges)" in Path("p.svg").read_text()


def test_an_edge_with_two_weights_is_named_with_both(run):
    status, _, err = run("solve", "-", "--arcs", "--no-directed", stdin="a b 1\nb a 2\nb c 1\n")
    assert status == 2
    assert err.endswith(
        "edge ('a', 'b') is listed twice, with the weight 1 or 2: pass --multigraph "
        "(multigraph=True) to count each one\n"
    )


def test_it_runs_without_standard_streams(run, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        patch.setattr(sys, "stderr", None)
        assert main(["solve", "g.csv"]) == 0
        assert nx_fvs.solve(nx.petersen_graph(), progress=True).weight == 3
