"""What a result says about a model's work, when the solver is sound and when it is not."""

import warnings

import networkx as nx
import pytest

import nx_fvs
from nx_fvs.ilp import solvers
from nx_fvs.ilp.formulations import FORMULATIONS
from nx_fvs.ilp.searches import ModelSearch
from nx_fvs.ilp.solvers import Outcome, Status
from nx_fvs.ilp.solvers.guarded import GuardedSession
from nx_fvs.native.control import OutOfTime

each_solver = pytest.mark.parametrize("solver", solvers.available())
each_method = pytest.mark.parametrize("method", FORMULATIONS)


def hard_graph():
    """Neither greedy set is optimal, and the relaxations leave a gap."""
    G = nx.gnm_random_graph(22, 70, seed=0)
    nx.set_node_attributes(G, {v: 20 + v * 37 % 23 for v in G}, "weight")
    return G


def break_solver(monkeypatch, outcome, *, integer=True, linear=False, spare=0):
    """Give ``outcome`` for these kinds of program, but for the first ``spare`` integer ones."""
    real, spared = GuardedSession.solve, iter(range(spare))

    def solve(session, control, cutoff=None):
        is_integer = session._all.program.integrality.any()
        is_broken = integer and next(spared, None) is None if is_integer else linear
        return outcome if is_broken else real(session, control, cutoff=cutoff)

    monkeypatch.setattr(GuardedSession, "solve", solve)


@pytest.fixture(scope="module")
def optimum():
    return nx_fvs.solve(hard_graph()).weight


@each_solver
@each_method
def test_the_model_finds_the_set_and_the_check_confirms_it(method, solver, optimum):
    with warnings.catch_warnings(action="error"):
        result = nx_fvs.solve(hard_graph(), method=method, solver=solver)
    assert (result.weight, result.optimal, result.solver) == (optimum, True, solver)
    assert f"{method}/{solver}" in set(result.found_by) & set(result.proved_by)
    assert len(set(result.proved_by) - {"reductions"}) > 1
    (model,) = result.stats["models"]
    assert model["status"] in ("optimal", "infeasible")
    assert result.stats["exact_check"] == "confirmed"
    assert 0 < result.stats["exact_check_seconds"] < result.seconds - model["seconds"]


@each_method
@pytest.mark.parametrize("presolve", [True, False])
def test_a_dead_solver_is_reported_and_credited_with_nothing(method, presolve, monkeypatch):
    break_solver(monkeypatch, Outcome(Status.FAILED, failure="singular basis"), linear=True)
    with pytest.warns(UserWarning, match=f"highs failed on the {method} model .singular basis"):
        result = nx_fvs.solve(nx.petersen_graph(), method=method, solver="highs", presolve=presolve)
    assert (result.weight, result.optimal, result.solver) == (3, True, None)
    assert not any("/" in name for name in result.found_by + result.proved_by)
    assert result.stats["exact_check"] == "no verdict"
    assert [model["status"] for model in result.stats["models"]] == ["failed"]


def test_a_failed_relaxation_is_reported_and_the_model_still_runs(monkeypatch):
    break_solver(monkeypatch, Outcome(Status.FAILED, failure="stall"), integer=False, linear=True)
    with pytest.warns(UserWarning, match="failed on a relaxation .stall"):
        result = nx_fvs.solve(nx.petersen_graph(), method="flow", solver="highs")
    assert (result.weight, result.stats["exact_check"]) == (3, "confirmed")


def test_a_false_verdict_is_improved_and_not_credited(optimum, monkeypatch):
    break_solver(monkeypatch, Outcome(Status.INFEASIBLE))
    result = nx_fvs.solve(hard_graph(), method="flow", solver="highs")
    assert (result.weight, result.stats["exact_check"]) == (optimum, "improved")
    assert not {"flow/highs", "start"} & {*result.found_by, *result.proved_by}


def test_one_piece_without_a_verdict_is_enough_to_withhold_confirmed(monkeypatch):
    break_solver(monkeypatch, Outcome(Status.STOPPED), spare=1)
    G = nx.disjoint_union(nx.petersen_graph(), nx.petersen_graph())
    stats = nx_fvs.solve(G, method="flow", solver="highs", workers=1).stats
    assert [model["status"] == "stopped" for model in stats["models"]] == [False, True]
    assert stats["exact_check"] == "not reached"


def test_a_verdict_alone_is_no_proof(monkeypatch):
    def run_out(*_):
        raise OutOfTime

    monkeypatch.setattr(ModelSearch, "_check", run_out)
    result = nx_fvs.solve(hard_graph(), method="flow", solver="highs")
    assert result.stats["models"][0]["status"] == "optimal"
    assert (result.optimal, result.stats["exact_check"]) == (False, "not reached")


def test_without_presolve_a_silent_solver_leaves_the_quick_bound(monkeypatch):
    break_solver(monkeypatch, Outcome(Status.STOPPED), linear=True)
    result = nx_fvs.solve(hard_graph(), method="flow", solver="highs", presolve=False)
    assert result.weight / 2 <= result.lower_bound < result.weight
    assert result.proved_by == ("local_ratio",)


@pytest.mark.parametrize(
    "graph", ["karate_club", "les_miserables", "davis_southern_women", "florentine_families"]
)
def test_the_reductions_leave_the_classic_graphs_to_the_model(graph):
    result = nx_fvs.solve(getattr(nx, f"{graph}_graph")(), method="flow")
    verdicts = {model["status"] for model in result.stats["models"]}
    assert verdicts
    assert verdicts <= {"optimal", "infeasible"}
