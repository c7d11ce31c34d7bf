"""``proof=`` gives a proof of the result's bound, or no file at all."""

import gzip
import os
from fractions import Fraction

import clock
import networkx as nx
import pytest
from proof_cases import WEIGHTS, Case, rules_in

import nx_fvs
from nx_fvs.proofs import checker, parts, steps, tree

pytestmark = pytest.mark.filterwarnings("ignore:every edge of negative weight")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof"


@pytest.mark.parametrize("arcs", [False, True])
@pytest.mark.parametrize("weights", WEIGHTS)
def test_the_bound_is_the_optimum_of_exhaustive_search(weights, arcs, path):
    for seed in range(12):
        case = Case(seed, weights, 4 if arcs else 7, arcs)
        result, optimum = case.solve(proof=path), case.optimum()
        bound = case.check(path)
        assert result.optimal and result.weight == pytest.approx(optimum, rel=1e-9)
        assert optimum - abs(optimum) * Fraction(1, 10**15) <= bound <= optimum
        assert isinstance(bound, int) == isinstance(result.weight, int)


@pytest.mark.parametrize("weights", WEIGHTS)
def test_deeper_trees_reach_the_optimum_of_the_engines(weights, path):
    rules = set()
    for seed in range(24):
        case = Case(seed, weights, 30, arcs=seed % 6 == 5)
        result, plain = case.solve(proof=path), case.solve()
        assert result.optimal and result.weight == pytest.approx(plain.weight, rel=1e-9)
        assert case.check(path) == pytest.approx(
            result.weight, rel=1e-9 * (weights != "long"), abs=0
        )
        rules |= rules_in(path)
    assert rules >= {"part", "cycle", "dense", "fix", "branch", "merge", "bypass"}


def test_every_rule_is_written_for_some_graph(path):
    rules = set()
    for seed in range(12):
        case = Case(seed, "unit", 50)
        assert case.solve(proof=path).weight == case.check(path)
        rules |= rules_in(path)
    assert rules == {*checker.Reductions.RULES, "part", *checker.Part.RULES}


def test_floats_count_at_their_exact_values(path):
    # As floats, 0.1 + 0.2 is a little more than 0.3.
    G, weight = nx.MultiGraph([(0, 1), (0, 2)] * 2), {0: 0.3, 1: 0.1, 2: 0.2}
    nx_fvs.solve(G, weight=weight, proof=path)
    assert nx_fvs.check_proof(G, path, weight=weight) == 0.3


def test_many_ties_among_floats_end_within_the_tolerance(path, monkeypatch):
    monkeypatch.setattr(parts, "_EXACT_WORK", -(10**12))
    G, weight = nx.petersen_graph(), lambda v: (0.1, 0.3)[v % 2]
    result = nx_fvs.solve(G, weight=weight, proof=path)
    assert result.optimal
    assert 0 < 1 - nx_fvs.check_proof(G, path, weight=weight) / result.weight < 1e-9


@pytest.mark.parametrize("solve", [nx_fvs.solve, nx_fvs.solve_fas])
@pytest.mark.parametrize("directed", [False, True])
def test_a_search_that_runs_out_of_time_proves_the_bound_that_it_gives(
    solve, directed, path, monkeypatch
):
    clock.count_work_as_time(monkeypatch)
    G, bounds = nx.gnm_random_graph(150, 900, seed=1, directed=directed), []
    for limit in 0, 1e-4, 0.003, 0.1:
        result = solve(G, time_limit=limit, proof=path)
        bounds.append(nx_fvs.check_proof(G, path))
        assert result.lower_bound == bounds[-1]
        assert result.optimal == (result.gap == 0) == (bounds[-1] == result.weight)
    assert bounds[-1] > 0.4 * result.weight


@pytest.mark.parametrize("steps_heard", [1, 30, 300, 3_000])
def test_a_tree_may_be_stopped_at_any_step(steps_heard, path, monkeypatch):
    heard, hear = [], tree.Tree._hear

    def stopping(self, *step):
        heard.append(hear(self, *step))
        if len(heard) == steps_heard:
            self._control.c.deadline = 0
            self._control.stop()

    monkeypatch.setattr(tree.Tree, "_hear", stopping)
    G = nx.gnm_random_graph(45, 300, seed=1)
    result = nx_fvs.solve(G, proof=path)
    assert nx_fvs.check_proof(G, path) == result.lower_bound < result.weight
    assert not result.optimal


def test_a_proof_that_outgrows_the_memory_cap_says_so(path):
    G = nx.gnm_random_graph(40, 160, seed=1)
    with nx.config.backends.fvs(memory=10**5), pytest.warns(UserWarning, match="cap of 100,000"):
        result = nx_fvs.solve(G, proof=path)
    assert nx_fvs.check_proof(G, path) == result.lower_bound < result.weight


def test_weights_that_cancel_do_not_hide_a_gap(path):
    G = nx.DiGraph()
    nx.add_cycle(G, [0, 1, 2], weight=1e17)
    nx.add_cycle(G, [0, 3, 4], weight=0.01)
    G.add_edge(5, 6, weight=-1e17)
    result = nx_fvs.solve_fas(G, proof=path)
    assert result.lower_bound == pytest.approx(nx_fvs.check_proof(G, path), rel=1e-9)


def test_a_gap_gives_a_shorter_proof(path):
    G = nx.gnm_random_graph(40, 160, seed=1)
    nx_fvs.solve(G, proof=path)
    size, result = path.stat().st_size, nx_fvs.solve(G, proof=path, max_gap=0.3)
    assert 0 < result.gap <= 0.3 and nx_fvs.check_proof(G, path) == result.lower_bound
    assert path.stat().st_size < size


@pytest.mark.parametrize(
    "options", [{"workers": 2}, {"method": "flow"}, {"method": "approximate"}, {"start": [0]}]
)
def test_any_method_may_find_the_set(options, path):
    G = nx.petersen_graph()
    result = nx_fvs.solve(G, proof=path, **options)
    assert result.weight == nx_fvs.check_proof(G, path) == 3
    assert result.optimal and result.proved_by == ("branch_and_cut",)


@pytest.mark.parametrize("G", [nx.Graph(), nx.DiGraph(), nx.path_graph(3), nx.empty_graph(2)])
def test_a_graph_without_cycles_has_a_proof(G, path):
    for solve in nx_fvs.solve, nx_fvs.solve_fas:
        assert solve(G, proof=path).optimal and nx_fvs.check_proof(G, path) == 0


def test_labels_never_reach_the_file(path):
    labels = [1, "1", "end 9\n", ("a", "é"), frozenset("xyz"), object(), object(), 2.5, "", b"b"]
    G = nx.relabel_nodes(nx.petersen_graph(), dict(enumerate(labels)))
    assert nx_fvs.solve(G, proof=path).weight == nx_fvs.check_proof(G, path) == 3
    assert all(
        word.isdigit() for line in path.read_text().splitlines()[3:] for word in line.split()[1:]
    )


def test_a_name_that_ends_in_gz_is_gzipped(path):
    for name in path, path.with_suffix(".gz"):
        nx_fvs.solve(nx.petersen_graph(), proof=str(name))
    assert gzip.decompress(path.with_suffix(".gz").read_bytes()) == path.read_bytes()


@pytest.mark.parametrize("error", [OSError(28, "No space left on device"), KeyboardInterrupt()])
@pytest.mark.parametrize("rule", ["leaf", "end"])
@pytest.mark.parametrize("name", ["proof", "proof.gz"])
def test_a_failed_write_leaves_the_old_file_and_no_other(error, rule, name, tmp_path, monkeypatch):
    write = steps.Steps.write

    def failing(self, word, *numbers):
        if word == rule:
            raise error
        write(self, word, *numbers)

    monkeypatch.setattr(steps.Steps, "write", failing)
    (tmp_path / name).write_text("old")
    with pytest.raises(type(error)) as caught:
        nx_fvs.solve(nx.petersen_graph(), proof=tmp_path / name)
    assert caught.value.result.weight == 3
    assert os.listdir(tmp_path) == [name] and (tmp_path / name).read_text() == "old"


def test_a_whole_proof_that_cannot_get_its_name_is_kept(path, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(os, "replace", refuse)
    with pytest.raises(PermissionError, match="the whole proof is in") as caught:
        nx_fvs.solve(nx.petersen_graph(), proof=path)
    draft = caught.value.strerror.partition(" is in ")[2]
    assert nx_fvs.check_proof(nx.petersen_graph(), draft) == caught.value.result.weight == 3


def test_a_bad_request_is_refused_before_the_search(tmp_path, path):
    G = nx.gnm_random_graph(500, 5_000, seed=1)
    with pytest.raises(FileNotFoundError, match="missing"):
        nx_fvs.solve(G, proof=tmp_path / "missing" / "proof")
    with pytest.raises(OSError, match="regular file"):
        nx_fvs.solve(G, proof=tmp_path)
    with pytest.raises(TypeError, match="proof must be the name of a file"):
        nx_fvs.solve(G, proof=True)
    with pytest.raises(ValueError, match="too long for a proof"):
        nx_fvs.solve(G, weight=lambda v: Fraction(1, 10**50 + v), proof=path)
    limit = nx_fvs.Constraint([0], at_most=0)
    for rules in {"cycles": "odd"}, {"through": [0]}, {"constraints": [limit]}:
        with pytest.raises(ValueError, match="a proof is about all cycles"):
            nx_fvs.solve(G, proof=path, **rules)
    with pytest.raises(nx.NetworkXUnfeasible):
        nx_fvs.solve(G, proof=path, keep=G)
    assert os.listdir(tmp_path) == []
