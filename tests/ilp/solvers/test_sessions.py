"""Both solvers, against enumeration, closed forms and LP duality."""

import ctypes
import itertools
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import clock
import numpy as np
import pytest
from scipy import sparse

from nx_fvs.ilp.solvers import Program, Status, available, child, guarded, load
from nx_fvs.native.control import Control, OutOfTime

INF = np.inf
needs_lp_solve = pytest.mark.skipif("lp_solve" not in available(), reason="built without lp_solve")


@pytest.fixture(params=available())
def solver(request):
    return request.param


@pytest.fixture(params=["here", "as a large model"])
def anywhere(request, monkeypatch):
    monkeypatch.setattr(child, "is_waiting", lambda: False)
    if request.param == "as a large model":
        monkeypatch.setattr(guarded, "MAX_SIZE_HERE", -1)


def program(c, A, row_lower, row_upper=INF, lower=0, upper=1, integer=True):
    A = sparse.csr_array(A)
    rows = [np.full(A.shape[0], side, dtype=float) for side in (row_lower, row_upper)]
    columns = [np.full(len(c), value, dtype=float) for value in (lower, upper, integer)]
    return Program(np.asarray(c, dtype=float), A, *rows, *columns)


def solve(solver, problem, seconds=INF, cutoff=None):
    with load(solver, problem, Control()) as session:
        return session.solve(Control(seconds), cutoff=cutoff)


def random_rows(rng, count, point):
    """Rows of every kind (lower, upper, range, equation, free) that ``point`` obeys."""
    A = rng.integers(-4, 6, (count, point.size)) * (rng.random((count, point.size)) < 0.5)
    lower, upper = (A @ point + sign * rng.choice([0, 2, 3, INF], count) for sign in (-1, 1))
    return A, lower, upper


def enumerated(c, A, row_lower, row_upper, lower=0, upper=1):
    points = np.array(list(itertools.product((0, 1), repeat=len(c))))
    sums = points @ A.T
    fits = ((row_lower <= sums) & (sums <= row_upper)).all(1)
    fits &= ((lower <= points) & (points <= upper)).all(1)
    return (points[fits] @ c).min() if fits.any() else None


def market_split():
    """Easy to satisfy through its slack columns, and hopeless to prove optimal."""
    A = np.random.default_rng(0).integers(0, 100, (6, 50))
    half = A.sum(1) // 2
    slack = np.arange(62) >= 50
    A = np.hstack([A, np.eye(6), -np.eye(6)])
    return program(slack, A, half, half, upper=np.where(slack, INF, 1), integer=~slack)


@pytest.mark.parametrize("seed", range(25))
def test_changing_integer_program_matches_enumeration(solver, anywhere, seed):
    rng = np.random.default_rng(seed)
    c = rng.random(9) if seed % 2 else rng.integers(-5, 20, 9).astype(float)
    point = rng.integers(0, 2, 9)
    rows, bounds = random_rows(rng, 4, point), (np.zeros(9), np.ones(9))
    with load(solver, program(c, *rows), Control()) as session:
        for _ in range(3):
            best = enumerated(c, *rows, *bounds)
            if best is None:
                assert session.solve(Control()).status is Status.INFEASIBLE
            else:
                for cutoff in (None, best):
                    outcome = session.solve(Control(), cutoff=cutoff)
                    assert outcome.status is Status.OPTIMAL
                    assert outcome.objective == pytest.approx(best) == c @ outcome.x
                assert session.solve(Control(), cutoff=best - 0.01).status is Status.INFEASIBLE
            A, lower, upper = more = random_rows(rng, 2, point)
            session.add_rows(sparse.coo_array(A), lower, upper)
            rows = tuple(np.concatenate(pair) for pair in zip(rows, more, strict=True))
            fixed = rng.choice(3, 9, p=[0.1, 0.1, 0.8])
            bounds = (fixed == 1, fixed != 0)
            session.set_bounds(*bounds)


@pytest.mark.parametrize("seed", range(15))
def test_duals_certify_each_optimum_of_a_growing_lp(solver, anywhere, seed):
    rng = np.random.default_rng(seed)
    c, point = rng.integers(-9, 9, 12), rng.integers(0, 2, 12)
    rows = random_rows(rng, 5, point)
    with load(solver, program(c, *rows, integer=False), Control()) as session:
        for _ in range(4):
            fixed = rng.random(12) < 0.2
            low, high = np.where(fixed, point, 0), np.where(fixed, point, 1)
            session.set_bounds(low, high)
            outcome = session.solve(Control())
            A, lower, upper = rows
            y = np.where(abs(outcome.duals) < 1e-9, 0, outcome.duals)
            reduced = c - y @ A
            bound = y[y > 0] @ lower[y > 0] + y[y < 0] @ upper[y < 0]
            bound += np.minimum(reduced * low, reduced * high).sum()
            assert outcome.objective == pytest.approx(bound, abs=1e-7)
            A, lower, upper = more = random_rows(rng, 3, point)
            session.add_rows(sparse.csc_array(A), lower, upper)
            rows = tuple(np.concatenate(pair) for pair in zip(rows, more, strict=True))


def test_an_improvement_smaller_than_any_difference_of_costs_is_found(solver):
    # Left to itself, lp_solve stops at 14.
    c = np.array([5, 5, 3, 5, 3, 5, 3])
    A, need = np.array([[4, 9, 1, 6, 4, 6, 7], [3, 6, 6, 4, 1, 6, 0]]), np.array([18, 13])
    assert solve(solver, program(c, A, need)).objective == enumerated(c, A, need, INF) == 13


def test_noise_in_the_root_bound_does_not_end_the_search(solver):
    # Left to itself, lp_solve rounds this root bound up past the optimum.
    c = 10**6 + np.array([2, 4, 2, 1, 2, 3, 4, 3, 2, 2, 4, 0])
    rows = ["000000100110", "100100100001", "011100100000", "011001010110", "101000001010"]
    A = np.array([[int(digit) for digit in row] for row in rows])
    assert solve(solver, program(c, A, 1)).objective == enumerated(c, A, 1, INF) == 2_000_005


def test_triangle_cover_is_two_and_its_relaxation_one_and_a_half(solver):
    edges = 1 - np.eye(3)
    assert solve(solver, program([1, 1, 1], edges, 1)).objective == 2
    relaxed = program([1, 1, 1], edges, 1, integer=False)
    assert solve(solver, relaxed).duals == pytest.approx([0.5, 0.5, 0.5])
    assert solve(solver, relaxed, cutoff=1.5).objective == pytest.approx(1.5)
    assert solve(solver, relaxed, cutoff=1.4).status is Status.INFEASIBLE


@pytest.mark.parametrize("integer", [False, True])
def test_degenerate_programs(solver, integer):
    def outcome(*args, **kwargs):
        return solve(solver, program(*args, **kwargs, integer=integer))

    assert outcome([], np.zeros((0, 0)), 0).objective == 0
    assert outcome([], np.zeros((1, 0)), 1).status is Status.INFEASIBLE
    assert outcome([2, -3], np.zeros((0, 2)), 0).objective == -3
    assert outcome([1], [[0]], 1).status is Status.INFEASIBLE
    assert outcome([1], [[1]], 1, 0).status is Status.INFEASIBLE
    assert outcome([1], [[1]], INF).status is Status.INFEASIBLE
    assert outcome([1], [[1]], -INF, -INF).status is Status.INFEASIBLE
    assert outcome([1], [[1]], 0, lower=2).status is Status.INFEASIBLE
    assert outcome([1], [[2]], -8, lower=-INF, upper=INF).objective == pytest.approx(-4)
    assert outcome([-1], [[1]], 0, upper=INF).status is Status.FAILED
    assert outcome([-1, 1], [[0, 1]], 0, upper=INF).status is Status.FAILED


def test_repeated_and_unsorted_entries_add_up_and_the_input_is_untouched(solver):
    A = sparse.csr_array(([1.0, 1.0, 2.0], [1, 0, 1], [0, 3]), shape=(1, 2))
    assert list(solve(solver, replace(program([1, 1], [[0, 0]], 3), A=A)).x) == [0, 1]
    assert list(A.indices) == [1, 0, 1]


def test_time_out_gives_the_best_point_so_far(solver, anywhere):
    # A solver reads its own clock and tells of no point until it stops, so the limit has to grow.
    problem, seconds = market_split(), 0.1
    while (outcome := solve(solver, problem, seconds)).x is None:
        assert outcome.status is Status.STOPPED and seconds < clock.PATIENCE / 4
        seconds *= 2
    assert outcome.status is Status.STOPPED
    assert problem.A @ outcome.x == pytest.approx(problem.row_lower)


def test_no_time_at_all(solver):
    assert solve(solver, market_split(), seconds=0).status is Status.STOPPED
    with pytest.raises(OutOfTime):
        load(solver, market_split(), Control(0))


def test_ctrl_c_stops_a_solve(solver):
    with clock.ctrl_c() as press_soon, load(solver, market_split(), Control()) as session:
        control = Control(clock.PATIENCE, press_soon)
        with pytest.raises(KeyboardInterrupt):
            session.solve(control)
        assert control.seconds_left() > clock.PATIENCE / 2


def test_threads_get_their_own_answers(solver, monkeypatch):
    monkeypatch.setattr(child, "is_waiting", lambda: False)

    def optimum(n):
        return solve(solver, cover_of_cycle(n)).objective

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(optimum, range(3, 20))) == [(n + 1) // 2 for n in range(3, 20)]


def test_nothing_is_printed(solver, capfd):
    solve(solver, market_split(), seconds=0.1)
    solve(solver, program([1], [[1]], 2))
    solve(solver, program([-1], [[1]], 0, upper=INF))
    for library in ["msvcrt", "ucrtbase"] if sys.platform == "win32" else [None]:
        ctypes.CDLL(library).fflush(None)
    assert capfd.readouterr() == ("", "")


@needs_lp_solve
def test_a_model_is_loaded_in_one_call_which_can_be_stopped(monkeypatch):
    """test_loading.py counts the work of that call. Appending rows would take quadratic work."""
    from nx_fvs.ilp.solvers.lp_solve import LpSolveSession

    monkeypatch.setattr(LpSolveSession, "_append", lambda *_: pytest.fail("rows were appended"))
    path = program(np.ones(3000), sparse.eye_array(3000) + sparse.eye_array(3000, k=1), 1)
    with LpSolveSession(path) as session:
        session._update(Control())
    with LpSolveSession(path) as session:
        control = Control(on_poll=lambda: control.stop())
        control.c.next_poll = 0
        assert session.solve(control).status is Status.STOPPED


def cover_of_cycle(n, integer=True):
    return program(np.ones(n), np.eye(n) + np.roll(np.eye(n), 1, axis=1), 1, integer=integer)


def test_a_session_that_grows_large_keeps_its_rows_and_bounds(solver, monkeypatch):
    monkeypatch.setattr(child, "is_waiting", lambda: False)
    monkeypatch.setattr(guarded, "MAX_SIZE_HERE", 24)
    monkeypatch.setattr(guarded, "TRIAL_SECONDS", clock.PATIENCE)
    monkeypatch.setattr(guarded, "_left_behind", [])
    with load(solver, cover_of_cycle(5, integer=False), Control()) as session:
        session.add_rows(sparse.csr_array([[1, 0, 0, 0, 0]]), 1, INF)
        session.set_bounds([0, 1, 0, 0, 0], 1)
        assert session.solve(Control()).objective == pytest.approx(3)
        assert session._child is None
        session.add_rows(sparse.csr_array([[0, 0, 1, 0, 1]]), 2, INF)
        assert session.solve(Control()).objective == pytest.approx(4)
        assert (session._child is not None) == (solver == "highs")


@pytest.mark.parametrize("moves", [False, True])
def test_highs_starts_from_its_last_basis_wherever_it_runs(moves, monkeypatch):
    """Both columns are optimal, so only the basis tells which was used last."""
    for last in [1, 0], [0, 1]:
        monkeypatch.setattr(child, "is_waiting", lambda: False)
        with load("highs", program([1, 1], [[2, 2]], 1, upper=last, integer=False), Control()) as s:
            assert list(2 * s.solve(Control()).x) == last
            monkeypatch.setattr(child, "is_waiting", lambda: moves)
            s.set_bounds(0, 1)
            s.add_rows(sparse.csr_array([[1, 1]]), 0, 2)
            assert list(2 * s.solve(Control()).x) == last


@needs_lp_solve
def test_lp_solve_goes_on_in_a_child_while_a_thread_that_was_left_behind_lives(monkeypatch):
    monkeypatch.setattr(guarded, "_left_behind", [threading.current_thread()])
    with load("lp_solve", cover_of_cycle(5), Control()) as session:
        assert session.solve(Control()).objective == 3
        assert session._child is not None


@pytest.mark.parametrize("can_start", [True, False])
def test_highs_goes_on_after_a_trial_that_was_too_short(can_start, monkeypatch):
    monkeypatch.setattr(child, "is_waiting", lambda: False)
    expected = solve("highs", cover_of_cycle(31)).x
    monkeypatch.setattr(guarded, "TRIAL_SECONDS", 1e-5)
    if not can_start:
        monkeypatch.setattr(child, "_idle", [])
        monkeypatch.setattr(sys, "executable", "/nowhere/python")
    outcome = solve("highs", cover_of_cycle(31))
    assert outcome.objective == 16
    assert list(outcome.x) == list(expected)


def test_without_room_or_a_child_there_is_a_memory_error(solver, monkeypatch):
    monkeypatch.setattr(guarded, "_ROOM", 2**60)
    monkeypatch.setattr(child, "_idle", [])
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    with pytest.raises(MemoryError):
        solve(solver, cover_of_cycle(3))


def test_a_failure_comes_with_the_solvers_reason(solver):
    outcome = solve(solver, program([-1, -1], [[1, -1]], 0, 0, upper=INF, integer=False))
    assert outcome.status is Status.FAILED
    assert "unbounded" in outcome.failure.lower()


@needs_lp_solve
@pytest.mark.parametrize("first", range(3))
def test_lp_solve_branches_upwards_on_the_column_of_highest_priority(first):
    """Three covers of a triangle tie, and the first to be found stands."""
    cover = program([1, 1, 1], [[1, 1, 0], [0, 1, 1], [1, 0, 1]], 1)
    outcome = solve("lp_solve", replace(cover, priority=1 + (np.arange(3) == first)))
    assert (outcome.objective, outcome.x[first]) == (2, 1)


@needs_lp_solve
@pytest.mark.parametrize("status", [Status.FAILED, Status.INFEASIBLE])
def test_lp_solve_starts_afresh_when_an_old_basis_misleads_it(status, monkeypatch):
    from nx_fvs.ilp.solvers import lp_solve

    with load("lp_solve", program([1, 2], [[1, 1]], 1, integer=False), Control()) as session:
        session.solve(Control())
        session.set_bounds(0, [0, 1])
        real, lies = lp_solve._status, [status]
        # The first status is that of the update, and the second that of the solve.
        calls = itertools.count()
        monkeypatch.setattr(
            lp_solve, "_status", lambda *a: lies.pop() if next(calls) == 1 else real(*a)
        )
        assert (session.solve(Control()).objective, lies) == (pytest.approx(2), [])
