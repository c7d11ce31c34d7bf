"""The checker accepts no false bound, needs each of its conditions, and stands alone."""

import ast
import gzip
import random
import re
import shutil
import subprocess
import sys
from contextlib import nullcontext, suppress
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import pytest
from proof_cases import Case, rules_in

import nx_fvs
from nx_fvs.proofs import checker

SOURCE = Path(checker.__file__).read_text("utf-8")
pytestmark = pytest.mark.filterwarnings("ignore:every edge of negative weight")


class Forgery(NamedTuple):
    """With an ``optimum``, the steps would prove more than that but for the one condition."""

    edges: str
    steps: str
    optimum: int | None = None
    weights: tuple = ()
    removed: tuple = ()

    def question(self):
        edges = [(int(u), int(v)) for u, _, v in self.edges.split()]
        nodes = range(1 + max(map(max, edges)))
        weights, removed = self.weights or [1] * len(nodes), [v in self.removed for v in nodes]
        return checker.Question(nodes, edges, ">" in self.edges, False, weights, removed)

    def check(self, path):
        whole = checker.Reductions(self.question())
        lines = ["nx-fvs proof 1", f"problem {whole.kind}", f"graph {whole.fingerprint}"]
        steps = self.steps.split("; ")
        if steps[0][0].isdigit():  # It replaces that line of the opening.
            place, lines[int(place) - 1] = steps.pop(0).split(" ", 1)
        path.write_text("\n".join(lines + steps) + "\n")
        return checker.check(str(path), self.question())[0]


PATH, TRIANGLE, ACYCLIC, PAIR = "0-1 1-2", "0-1 1-2 0-2", "0>1 1>2 0>2", "0-1 0-1"
EARS = f"{TRIANGLE} 0-3 0-3 1-4 1-4 2-5 2-5"
ROW = "part 1 1 0 1 2; {}; leaf 1 0 1; end 1"
SIDES = "2 0 1 2 0 2 2 1 2"
EAR_ROWS = "cycle 0 0 1 2; cycle 1 0 3; cycle 2 1 4; cycle 3 2 5"
# fmt: off
FORGERIES = {
    "a cycle needs a vertex": Forgery(PATH, "pay 1; end 1", 0),
    "are not a cycle": Forgery(PATH, "pay 1 0 1; end 1", 0),
    "needs all its arcs both ways": Forgery(ACYCLIC, ROW.format("clique 0 0 1 2"), 0),
    "are not a clique": Forgery(PATH, ROW.format("clique 0 0 1 2"), 0),
    "only an undirected graph has dense": Forgery(ACYCLIC, ROW.format(f"dense 0 {SIDES}"), 0),
    "a dense row needs a clique": Forgery(PATH, ROW.format("dense 0"), 0),
    "names a missing edge": Forgery(PATH, ROW.format(f"dense 0 {SIDES}"), 0),
    "share a single edge": Forgery(PATH, ROW.format("dense 0 2 0 1 2 0 1"), 0),
    "the amount is negative": Forgery(
        EARS, "pay -1 0 1 2; pay 2 0 3; pay 2 1 4; pay 2 2 5; end 5 0 1 2", 3, (1, 1, 1, 2, 2, 2)),
    "cannot pay so much": Forgery(TRIANGLE, "pay 2 0 1 2; end 2 0", 1),
    "no edge to merge along": Forgery(f"{PATH} 2-3", "merge 0 3; pay 1 0 1 2; end 1", 0),
    "only a vertex of a digraph": Forgery(PATH, "bypass 0; pay 1 1; end 1", 0),
    "neighbours cannot replace": Forgery("0>1 1>0", "bypass 0; pay 5 1; end 5 0", 1, (1, 5)),
    "a loop cannot replace": Forgery(f"{PAIR} 1-1", "take 0 1; pay 1 1; end 2 1", 1),
    "are not paired": Forgery("0-1", "take 0 1; end 1", 0),
    "is heavier than": Forgery(PAIR, "take 0 1; end 5 1", 1, (5, 1)),
    "could close a cycle": Forgery(f"{PAIR} 1-2 1-2", "take 0 1; pay 1 1 2; end 2 1", 1),
    "the unit is not positive": Forgery(TRIANGLE, "part -1 -3 0 1 2; leaf 1; end 3 0", 1),
    "the divisor is not positive": Forgery(TRIANGLE, "part 1 5 0 1 2; leaf -1; end 5 0", 1),
    "a multiplier is negative": Forgery(
        EARS, f"part 1 5 0 1 2 3 4 5; {EAR_ROWS}; leaf 1 0 -1 1 2 2 2 3 2; end 5 0 1 2", 3,
        (1, 1, 1, 2, 2, 2)),
    "either taken or not": Forgery(
        PAIR, "part 1 3 0 1; branch 0 5; leaf 1; cycle 0 0 1; leaf 1 0 3; end 3 0", 1, (1, 9)),
    "already decided": Forgery(
        PAIR, "part 1 4 0 1; cycle 0 0 1; branch 0 1; fix 1 1 0 0 0; leaf 1 0 4; leaf 1 0 4; "
        "end 4 0", 2, (2, 9)),
    "may have its other value": Forgery(
        TRIANGLE, "part 1 2 0 1 2; fix 1 3 0 1 2 0 0; cycle 0 0 1 2; leaf 1 0 2; end 2 0", 1),
    "do not reach the goal": Forgery(TRIANGLE, "part 1 2 0 1 2; leaf 1; end 2 0", 1),
    # These guard the set, the form of the proof, or a case that its rule's reason does not cover.
    "another bound than": Forgery(PATH, "end 1"),
    "names an unknown vertex": Forgery(PATH, "end 0 -1"),
    "takes what must be kept": Forgery(TRIANGLE, "end 0 0", weights=(None, 1, 1)),
    "lacks what must be removed": Forgery(PATH, "end 1", removed=(0,)),
    "a cycle is left": Forgery(TRIANGLE, "end 0"),
    "no such vertex any more": Forgery(PATH, "drop 0; cut 0 1; end 0"),
    "undirected graph can be merged": Forgery(ACYCLIC, "merge 0 1; end 0"),
    "a loop cannot stay": Forgery("0>0", "bypass 0; end 0 0"),
    "lies outside the part": Forgery(TRIANGLE, "part 1 0 0; cycle 0 0 1 2; leaf 1; end 0 0"),
    "no such row": Forgery(PATH, "part 1 1 0; leaf 1 7 1; end 1"),
    "the wrong length": Forgery(PATH, "part 1 0 0 1; dense 0 3 0 1; leaf 1; end 0"),
    "goes on after its end": Forgery(PATH, "end 0; end 0"),
    "not a proof of version 1": Forgery(PATH, "1 nx-fvs proof 2; end 0"),
    "the proof is not about": Forgery(PATH, "2 problem undirected arcs; end 0"),
    "for other edges": Forgery(PATH, "3 graph 0; end 0"),
    "inside a part": Forgery(PATH, "part 1 0 0; decide 0 1; leaf 1; end 0"),
    "outside a part": Forgery(PATH, "__init__; end 0"),
    "is cut short": Forgery(PATH, "drop 0"),
}
# fmt: on


def test_every_condition_has_a_forgery():
    calls = [node for node in ast.walk(ast.parse(SOURCE)) if isinstance(node, ast.Call)]
    complaints = [ast.unparse(c.args[1]) for c in calls if getattr(c.func, "id", "") == "require"]
    missing = [text for text in complaints if not any(key in text for key in FORGERIES)]
    assert len(missing) == 2  # test_alone_it_refuses_what_it_could_misread has those.
    assert len(complaints) == len(FORGERIES) + 2


@pytest.mark.parametrize("complaint", FORGERIES)
def test_a_forgery_fails_on_its_condition_and_on_no_other(complaint, tmp_path, monkeypatch):
    forgery, path, require = FORGERIES[complaint], tmp_path / "forged", checker.require
    with pytest.raises(ValueError, match=rf"forged: line \d+, step '.*': .*{complaint}"):
        forgery.check(path)
    monkeypatch.setattr(checker, "require", lambda ok, text: require(ok or complaint in text, text))
    if forgery.optimum is not None:
        assert forgery.check(path) > forgery.optimum
    elif complaint in ("no such row", "outside a part"):
        with pytest.raises((KeyError, ValueError), match=r"^7$|too few"):
            forgery.check(path)
    else:
        assert forgery.check(path) >= 0


@pytest.mark.parametrize(
    "steps",
    [
        "; ".join(["part 1 1 0 1 2; cycle 0 0 1 2; leaf 1 0 1"] * 2),
        "part 2 1 0 1 2; cycle 0 0 1 2; leaf 1 0 1",
    ],
    ids=["counted twice", "rounded up"],
)
def test_a_part_cannot_inflate_its_weights(steps, tmp_path):
    with pytest.raises(ValueError, match=r"no such vertex|do not reach"):
        Forgery(TRIANGLE, f"{steps}; end 2 0").check(tmp_path / "forged")


def mutated(lines, rng):
    """Changes, drops, repeats or moves a step or a number."""
    steps = [line.split() for line in lines]
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(steps))
        step, kind = steps[at], rng.randrange(6)
        place = rng.randrange(1, max(2, len(step)))
        if kind == 0 and len(steps) > 1:
            del steps[at]
        elif kind == 1:
            steps.insert(rng.randrange(len(steps)), step.copy())
        elif kind == 2:
            step[0] = rng.choice(checker.Reductions.RULES[:-1] + checker.Part.RULES)
        elif kind == 3:
            step[place:] = step[place + 1 :]
        elif place < len(step):
            number = int(step[place])
            step[place] = str(rng.choice([number + 1, number - 1, 2 * number, rng.randrange(8)]))
    return [" ".join(step) for step in steps]


@pytest.mark.parametrize("arcs", [False, True])
def test_no_mutation_of_a_real_proof_passes_the_optimum(arcs, tmp_path, monkeypatch):
    # A forger would claim what the steps give, so that claim is not checked here.
    require, path, rng, accepted = checker.require, tmp_path / "proof", random.Random(1), 0
    monkeypatch.setattr(checker, "require", lambda ok, text: require(ok or "claims" in text, text))
    for seed in range(1, 48, 2) if arcs else range(48):
        case = Case(seed, ["unit", "small", "signed"][seed % 3], 5 if arcs else 8, arcs)
        case.solve(proof=path)
        lines, optimum = path.read_text().splitlines(), case.optimum()
        for _ in range(60 * (len(lines) > 4)):
            steps = mutated(lines[3:-1], rng)
            if rng.random() < 0.5:  # A higher goal is what a forger wants.
                steps = [
                    re.sub(r"^(part \d+ )(\d+)", lambda m: m[1] + str(int(m[2]) + 1), step)
                    for step in steps
                ]
            path.write_text("\n".join([*lines[:3], *steps, lines[-1]]))
            with suppress(ValueError):
                assert case.check(path) <= optimum
                accepted += 1
    assert accepted > 50


@pytest.mark.parametrize("directed", [False, True])
def test_no_chain_of_random_steps_passes_the_optimum(directed):
    """Mutations seldom get far, so this tries steps at random and keeps those that are accepted."""
    rng, applied = random.Random(2), set()
    for seed in range(directed, 240, 2):
        case = Case(seed, ["unit", "small"][seed // 4 % 2], 5)
        case.keep = case.remove = []
        optimum, weights = case.optimum(), list(case.weight.values())
        question = checker.Question(
            range(5), list(case.G.edges()), directed, False, weights, [0] * 5
        )
        for _ in range(5):
            whole = checker.Reductions(question)
            for _ in range(60):
                rule = rng.choice(["pay", "merge", "bypass", "take"])
                count = {"pay": rng.randint(1, 4), "bypass": 1}.get(rule, 2)
                with suppress(ValueError):
                    getattr(whole, rule)(*[1] * (rule == "pay"), *rng.choices(range(5), k=count))
                    applied.add(rule)
            assert whole.bound <= optimum
    assert applied == {"pay", "take", "bypass" if directed else "merge"}


@pytest.mark.parametrize("directed", [False, True])
def test_every_row_that_it_derives_holds_for_every_set(directed):
    rng, derived = random.Random(3), set()
    for seed in range(directed, 60, 2):
        case = Case(seed, "unit", 6)
        edges = list(case.G.edges())
        question = checker.Question(range(6), edges, directed, False, [1] * 6, [0] * 6)
        whole = checker.Reductions(question)
        if len(whole.weight) < 6:
            continue
        part = checker.Part(whole, 1, 1, *range(6))

        def some(most):
            return rng.choices(range(6), k=rng.randint(0, most))

        def listed(*lists):
            return [number for items in lists for number in (len(items), *items)]

        for number in range(300):
            rule = rng.choice(["cycle", "clique", "dense", "half"])
            numbers = some(5)
            if rule == "dense":
                numbers = listed(
                    *(rng.choice([edge, edge, some(3)]) for edge in rng.choices(edges, k=5))
                )
            elif rule == "half":
                numbers = listed(rng.choices([*part.rows, 0], k=3), some(3))
            with suppress(ValueError):
                getattr(part, rule)(number, *numbers)
                derived.add(rule)
        for bits in range(2**6):
            chosen = [v for v in range(6) if bits >> v & 1]
            if case.is_valid(chosen):
                assert all(
                    sum(row.get(v, 0) for v in chosen) >= least for row, least in part.rows.values()
                )
    assert derived == {"cycle", "clique", "half"} | (set() if directed else {"dense"})


@pytest.mark.parametrize("name", ["proof", "proof.gz"])
def test_a_proof_that_is_cut_short_anywhere_is_refused(name, tmp_path):
    G, path = nx.petersen_graph(), tmp_path / name
    nx_fvs.solve(G, proof=path)
    whole = path.read_bytes()
    for size in range(len(whole) - 1):
        path.write_bytes(whole[:size])
        with pytest.raises(ValueError, match=r"at the start|line \d+, step"):
            nx_fvs.check_proof(G, path)


@pytest.mark.parametrize(
    "data", [b"\x1f\x8b\x08" + bytes(40), b"\xff\x00" * 9, gzip.compress(b"x")]
)
def test_a_file_that_is_no_proof_is_refused(data, tmp_path):
    (tmp_path / "other").write_bytes(data)
    with pytest.raises(ValueError, match="other: "):
        nx_fvs.check_proof(nx.cycle_graph(3), tmp_path / "other")


def test_a_proof_is_for_one_question_in_any_order(tmp_path):
    G, path = nx.les_miserables_graph(), tmp_path / "proof"
    nx_fvs.solve(G, proof=path)
    assert nx_fvs.check_proof(nx.Graph(edge[::-1] for edge in reversed([*G.edges])), path) == 28
    others = [{"keep": ["Valjean"]}, {"remove": ["Valjean"]}, {"weight": lambda v: 2}]
    for H, question in [*((G, q) for q in others), (nx.Graph(list(G.edges)[1:]), {})]:
        with pytest.raises(ValueError, match="line 3, step 'graph'"):
            nx_fvs.check_proof(H, path, **question)
    for H, arcs in (G.to_directed(), None), (G, True):
        with pytest.raises(ValueError, match="line 2, step 'problem'"):
            nx_fvs.check_proof(H, path, arcs=arcs)


def test_it_is_one_short_file_of_the_standard_library():
    assert len(SOURCE.splitlines()) <= 500
    imported = re.findall(r"^\s*(?:from|import) ([\w.]+)", SOURCE, re.MULTILINE)
    assert {name.partition(".")[0] for name in imported} <= sys.stdlib_module_names


@pytest.mark.parametrize("arcs", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_a_copy_runs_alone_on_an_edge_list(seed, arcs, tmp_path):
    case = Case(seed, "decimal", 12, arcs)
    G, spelled = case.G, (lambda edge: f"{edge[0]},{edge[1]}") if arcs else str
    if arcs and G.is_multigraph():  # An edge list cannot name one of several parallel edges.
        case.keep[:] = case.remove[:] = []
    result = case.solve(proof=tmp_path / "proof.gz")
    lines = (f"{e[0]} {e[1]} {case.weight[e] if arcs else ''}\n" for e in G.edges)
    (tmp_path / "edges").write_text("# a comment\n\n" + "".join(lines))
    flags = ["--directed"] * G.is_directed() + ["--multigraph"] * G.is_multigraph()
    if not arcs:
        (tmp_path / "weights").write_text("".join(f"{v},{w}\n" for v, w in case.weight.items()))
    flags += ["--arcs"] if arcs else ["--weights", "weights"]
    if case.keep:
        flags += ["--keep", *map(spelled, case.keep), "--remove", *map(spelled, case.remove)]
    shutil.copy(checker.__file__, tmp_path / "copy.py")

    def run(*more):
        command = [sys.executable, "-I", "-S", "copy.py", "proof.gz", *more]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    bound = Fraction(re.search(r"less than (\S+),", run("edges", *flags).stdout)[1])
    assert 0 <= case.weigh(result.edges if arcs else result.nodes) - bound < 1e-12


@pytest.mark.parametrize(
    ("edges", "flags", "complaint"),
    [
        ("A B,x\nB C,y\nC A,z\n", [], "for other edges"),
        ("A B\nB C\nC A 1 2\n", [], "cannot read the line 'C A 1 2'"),
        ('"A,B",C\n', [], "cannot read the line"),
        ("A B\nB C\nC A\n", ["--keep", "D"], "names something unknown"),
        ("A B\nB C\nC A\n", ["--keep", "A", "--keep", "B"], None),
        ("A a, B b\nB b,C c\nC c,A a\nA a,C c\n", ["--keep", "A a", "B b"], None),
    ],
)
def test_alone_it_refuses_what_it_could_misread(
    edges, flags, complaint, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    nx_fvs.solve(nx.cycle_graph("ABC"), keep=["A", "B"] * (not complaint), proof="proof")
    Path("edges").write_text(edges)
    monkeypatch.setattr(sys, "argv", ["checker.py", "proof", "edges", *flags])
    with pytest.raises(SystemExit, match=complaint) if complaint else nullcontext():
        checker.main()
    assert ("less than 1," in capsys.readouterr().out) == (not complaint)


def test_the_stored_proofs_of_version_1_still_hold():
    """Never write these files again: users have stored proofs like them."""
    stored, rules = Path(__file__).parents[1] / "released" / "proofs", set()
    for path in stored.glob("*.proof"):
        kind, bound = path.stem.split("_")
        G = nx.read_edgelist(
            path.with_suffix(".edges"),
            create_using=nx.MultiDiGraph if kind.startswith("di") else nx.MultiGraph,
            data=[("weight", float)],
        )
        assert nx_fvs.check_proof(G, path) == float(bound)
        rules |= rules_in(path)
    assert rules == {*checker.Reductions.RULES, "part", *checker.Part.RULES}
