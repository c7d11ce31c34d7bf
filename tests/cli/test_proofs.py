from pathlib import Path

import networkx as nx
import pytest

from nx_fvs.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    nx.write_edgelist(nx.petersen_graph(), "g.txt", data=False)
    return lambda words: (main(words.split()), *capsys.readouterr())


@pytest.mark.parametrize(
    ("flags", "optimum"), [("", 3), ("--keep 0 --remove 1", 3), ("--arcs", 6), ("--directed", 0)]
)
def test_check_reads_the_proof_that_solve_wrote(run, flags, optimum):
    Path("set").write_text(run(f"solve g.txt --proof p.gz {flags}")[1])
    for given, whose in ("", "the proof's set"), ("set", "the set"):
        status, out, _ = run(f"check g.txt --proof p.gz {given} {flags}")
        assert status == 0
        assert out.endswith(f"less than {optimum}, so {whose} of weight {optimum} is optimal\n")


def test_a_set_is_judged_beside_the_proof(run):
    run("solve g.txt --proof p --keep 0")
    for members, status, words in (
        ("1 2 3 4 5 6", 0, "of weight 6 may be too heavy"),
        ("0 1 2 3 4 5", 1, "node 0 goes against --keep"),
        ("1", 1, "a cycle survives"),
    ):
        Path("set").write_text(members.replace(" ", "\n"))
        done = run("check g.txt set --proof p --keep 0")
        assert done[0] == status and words in done[1]


@pytest.mark.parametrize("flags", ["--arcs", "--keep 0", "--directed"])
def test_a_proof_of_another_question_fails_the_check(run, flags):
    run("solve g.txt --proof p")
    status, out, _ = run(f"check g.txt --proof p {flags}")
    assert status == 1 and out.startswith("invalid: p: line ")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("check g.txt", "needs a SET, or --proof"),
        ("check g.txt g.txt --keep 0", "only with --proof"),
        ("check g.txt --proof missing", "missing"),
        ("check g.txt g.txt --proof p --baseline", "--baseline"),
        ("solve g.txt --proof p --cycles odd", "--cycles odd"),
        ("solve g.txt --proof p --at-most 1 0 1", "--at-most"),
        ("solve g.txt --proof g.txt", "would replace this input"),
        ("solve g.txt --proof -", "the name of a file"),
        ("solve g.txt --proof no/p", "no/p"),
    ],
)
def test_bad_flags_are_named(run, words, cause):
    status, _, err = run(words)
    assert status == 2 and cause in err
