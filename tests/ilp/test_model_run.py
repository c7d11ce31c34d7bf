import itertools
import random

import networkx as nx
import numpy as np
import oracle
import pytest
from scipy.sparse import csr_array

from nx_fvs.graph.arrays import KEPT
from nx_fvs.ilp import formulations, programs, relaxation, solvers
from nx_fvs.ilp.model_run import ModelRun
from nx_fvs.ilp.solvers import Outcome, Program, Status
from nx_fvs.ilp.solvers.guarded import GuardedSession
from nx_fvs.native.control import Control, OutOfTime
from nx_fvs.problems import from_networkx
from nx_fvs.search.piece import Piece

each_method = pytest.mark.parametrize("method", formulations.FORMULATIONS)
each_mode = pytest.mark.parametrize("mode", ["published", "strengthened"])


@pytest.fixture(params=solvers.available())
def solver(request):
    return request.param


def run(piece, method, solver, mode="strengthened"):
    model = ModelRun(piece, method, solver)
    getattr(model, f"solve_{mode}")(Control())
    return model


class Witness(Piece):
    """Never improves or repairs anything, so that the last offer is the solver's own answer."""

    def __init__(self, problem):
        super().__init__(problem)
        self.upper = problem.weigh(problem.weights != KEPT) + 100
        self.last = None

    def offer(self, chosen, *by):
        self.last = chosen


@each_mode
@each_method
def test_the_solvers_own_answer_is_optimal(mode, method, solver):
    rng = random.Random(3)
    published = mode == "published"
    for _ in range(20):
        problem = oracle.random_problem(rng, 6 if published else 9, loops=published)
        piece = Witness(problem)
        model = run(piece, method, solver, mode)
        assert (model.stats["status"], model.failures) == ("optimal", [])
        assert oracle.is_valid(problem, piece.last)
        assert piece.lower <= problem.weigh(piece.last) == model.claim == oracle.optimum(problem)


@each_method
def test_the_formulation_is_right_without_any_starting_rows(method, solver, monkeypatch):
    monkeypatch.setattr(relaxation, "_MAX_LP_ROUNDS", 0)
    monkeypatch.setattr(relaxation.Relaxation, "tighten", lambda *_: None)
    rng = random.Random(4)
    for _ in range(10):
        problem = oracle.random_problem(rng, 6, min_nodes=5)
        piece = Witness(problem)
        model = run(piece, method, solver)
        assert oracle.is_valid(problem, piece.last)
        assert problem.weigh(piece.last) == oracle.optimum(problem)
        assert method != "flow" or model.stats["rounds"] == 1


@pytest.mark.parametrize(("method", "columns"), [("cycle", 6), ("subset", 21), ("flow", 36)])
def test_the_model_is_solved_even_when_the_bound_has_closed(method, columns, solver):
    piece = Piece(from_networkx(nx.complete_graph(6))[0])
    stats = run(piece, method, solver).stats
    assert (piece.lower, piece.upper, piece.proved_by) == (4, 4, {f"relaxation/{solver}"})
    assert (stats["columns"], stats["rounds"], stats["status"]) == (columns, 1, "infeasible")


@each_method
@pytest.mark.parametrize(
    ("graph", "optimum"),
    [(nx.karate_club_graph, 7), (nx.les_miserables_graph, 28), (nx.davis_southern_women_graph, 11)],
)
def test_classic_graphs(method, graph, optimum, solver):
    problem = from_networkx(graph())[0]
    piece = Piece(problem, np.ones(problem.n, dtype=np.bool_))
    model = run(piece, method, solver)
    assert piece.upper == model.claim == optimum
    assert model.name in piece.found_by
    assert not model.failures


@each_mode
@each_method
def test_extreme_weights_never_give_a_wrong_bound(mode, method, solver):
    rng = random.Random(5)
    for draw in [lambda: 2**58 + rng.randrange(9), lambda: 2 ** rng.randrange(59)] * 4:
        problem = oracle.random_problem(rng, 6, min_nodes=5)
        problem = problem.with_weights(np.array([draw() for _ in range(problem.n)]))
        piece = Piece(problem)
        run(piece, method, solver, mode)
        optimum = oracle.optimum(problem)
        assert piece.lower <= optimum <= piece.upper <= optimum * 1.001


@pytest.mark.parametrize("weight", [1, 7, 2**59 + 1])
def test_the_dual_bound_is_tight_for_good_duals_and_safe_for_any(weight):
    weights, zeros, one = np.array([weight, 2 * weight, 0], np.int64), np.zeros(3), np.ones(1)
    A, upper = csr_array(np.ones((1, 3))), np.array([1.0, 1, 0])
    triangle = Program(weights, A, one, one * np.inf, zeros, upper, zeros)
    assert programs.dual_bound(triangle, weights, one * weight) >= weight - weight // 2**50
    for dual in (-1.0, 0.0, weight * (1 + 1e-9), weight * 1.5, 1e300):
        assert programs.dual_bound(triangle, weights, one * dual) <= weight


@each_method
def test_the_dual_bound_of_a_whole_model_is_its_lp_value_and_survives_noise(method, solver):
    rng, noise = random.Random(6), np.random.default_rng(6)
    for _ in range(5):
        piece = Piece(problem := oracle.random_problem(rng, 7, min_nodes=6))
        program, costs = programs.published(piece, problem.formulations[method], Control())
        with solvers.load(solver, programs.relaxed(program), Control()) as session:
            outcome = session.solve(Control())
        duals = outcome.duals * costs.unit
        bound = programs.dual_bound(program, costs.weights, duals)
        assert bound == np.ceil(outcome.objective * costs.unit - 1e-6)
        for scale in (0, 1e-3, 1, 1e30):
            wrong = duals + scale * noise.normal(size=len(duals))
            assert programs.dual_bound(program, costs.weights, wrong) <= oracle.optimum(problem)


@each_mode
@each_method
@pytest.mark.parametrize(
    ("status", "value"), [(Status.FAILED, None), (Status.OPTIMAL, 0.0), (Status.OPTIMAL, np.nan)]
)
def test_a_broken_solver_neither_loops_nor_proves_anything(
    mode, method, status, value, monkeypatch
):
    def solve(session, control, cutoff=None):
        columns = len(session._all.program.c)
        return Outcome(status, None if value is None else np.full(columns, value), 1e9)

    monkeypatch.setattr(GuardedSession, "solve", solve)
    piece = Piece(from_networkx(nx.petersen_graph())[0])
    model = run(piece, method, "highs", mode)
    assert (piece.lower, model.claim, model.stats["status"]) == (0, None, "failed")
    assert model.failures
    assert not model.solver_took_part
    assert oracle.is_valid(piece.problem, piece.best)


@each_mode
def test_a_stopped_solver_leaves_stats_and_a_bound(mode, solver, monkeypatch):
    """The clock never runs out here: HiGHS, too, stops before the deadline."""
    real = GuardedSession.solve

    def solve(session, control, cutoff=None):
        is_integer = session._all.program.integrality.any()
        return Outcome(Status.STOPPED) if is_integer else real(session, control)

    monkeypatch.setattr(GuardedSession, "solve", solve)
    piece = Piece(from_networkx(nx.complete_graph(12))[0])
    model = ModelRun(piece, "flow", solver)
    with pytest.raises(OutOfTime):
        getattr(model, f"solve_{mode}")(Control())
    assert (model.stats["status"], model.claim) == ("stopped", None)
    assert model.stats["rows"] >= 66 + 12
    assert model.stats["seconds"] > 0
    assert 0 < piece.lower <= 10
    assert piece.proved_by == {model.name if mode == "published" else f"relaxation/{solver}"}


def test_branching_ahead_adds_valid_rows_to_those_of_the_root(solver):
    piece = Piece(problem := from_networkx(nx.gnm_random_graph(24, 90, seed=0))[0])
    costs, control = programs.affordable(piece), Control()
    program = programs.strengthened(costs, problem.formulations["cycle"], control)
    with solvers.load(solver, programs.relaxed(program), control) as session:
        lp = relaxation.Relaxation(piece, program, costs, session, "relaxation")
        lp.tighten(control)
        at_root = len(lp._cuts[1])
        A, rhs = lp.rows_for_branching(control)
    run(piece, "flow", solver)
    assert len(rhs) > at_root
    assert oracle.is_valid(problem, piece.best)
    assert (A @ piece.best >= rhs).all()


@pytest.mark.parametrize("directed", [False, True])
def test_zero_half_cuts_hold_for_every_set_and_close_an_odd_ring(directed, solver):
    """Each node of a ring of 7 two-cycles is worth a half to the LP, and 4 are needed."""
    G = nx.MultiDiGraph() if directed else nx.MultiGraph()
    G.add_edges_from(edge for u, v in nx.cycle_graph(7).edges for edge in ((u, v), (v, u)))
    piece = Piece(problem := from_networkx(G)[0], np.ones(7, np.bool_))
    costs, control = programs.affordable(piece), Control()
    program = programs.relaxed(programs.without_rows(costs, control))
    with solvers.load(solver, program, control) as session:
        lp = relaxation.Relaxation(piece, program, costs, session, "relaxation")
        lp.tighten(control)
        assert lp.bound(control).sum() == pytest.approx(4)
    A, rhs = lp._cuts
    for chosen in map(np.array, itertools.product([False, True], repeat=7)):
        assert not oracle.is_valid(problem, chosen) or (A @ chosen >= rhs).all()


@pytest.mark.skipif("lp_solve" not in solvers.available(), reason="needs lp_solve")
def test_lp_solve_stops_a_degenerate_root_at_the_cutoff():
    """All its flows cost nothing, and the simplex method can pivot among them for minutes."""
    problem = from_networkx(nx.random_regular_graph(12, 500, seed=0))[0]
    costs, control = programs.affordable(Piece(problem)), Control(20)
    program = programs.strengthened(costs, problem.formulations["flow"], control)
    density = csr_array(np.full((1, 500), 11)), np.array([3000 - 499])  # It asks for over 227.
    with solvers.load("lp_solve", programs.with_rows(program, density), control) as session:
        assert session.solve(control, cutoff=227).status is Status.INFEASIBLE
