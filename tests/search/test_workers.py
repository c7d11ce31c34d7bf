"""``workers`` and ``executor``."""

import functools
import os
import signal
import threading
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import clock
import networkx as nx
import oracle
import pytest

import nx_fvs
from nx_fvs.ilp import solvers
from nx_fvs.search import native_engine, remote
from nx_fvs.search import workers as crew
from nx_fvs.search.schedule import Schedule


def blocks():
    block = nx.gnm_random_graph(70, 260, seed=1)
    G = nx.Graph(((u and (k, u)), (v and (k, v))) for k in range(3) for u, v in block.edges)
    G.nodes[0]["weight"] = 5
    return G


GRAPHS = {
    "dense": nx.gnm_random_graph(72, 500, seed=1),
    "sparse": nx.gnm_random_graph(120, 290, seed=1),
    "directed": nx.gnm_random_graph(135, 520, seed=1, directed=True),
    "pieces": nx.disjoint_union_all(nx.gnm_random_graph(56, 200, seed=s) for s in range(36)),
    "blocks": blocks(),
}
ENDLESS = nx.gnm_random_graph(150, 1500, seed=1)


@functools.cache
def optimum(name):
    result = nx_fvs.solve(GRAPHS[name])
    assert result.optimal
    return result.weight


def check(name, **arguments):
    result = nx_fvs.solve(GRAPHS[name], **arguments)
    assert (result.weight, result.optimal) == (optimum(name), True)
    assert oracle.leaves_no_cycle(GRAPHS[name], result.nodes)


@pytest.fixture
def answers(monkeypatch):
    """Each task that came back from an executor, with its answer, or None if it failed.

    Own threads take over failed work, so the optimum alone would not show a broken task.
    """
    ask, seen = remote.ask, []

    def noting(task, *args):
        seen.append((task, answer := ask(task, *args)))
        return answer

    monkeypatch.setattr(remote, "ask", noting)
    monkeypatch.setattr(remote, "LATE", clock.PATIENCE)
    monkeypatch.setattr(native_engine, "_REMOTE_SLICES", 1)
    return seen


def check_remote_work(name, executor, answers, monkeypatch, count=1):
    """Own threads wait for ``count`` answers, and every answer must hold real work."""
    answers.clear()
    with monkeypatch.context() as patch:
        hold_own_threads(patch, lambda: len(answers) >= count or has_failed(answers))
        check(name, executor=executor)
    assert len(answers) >= count and not has_failed(answers)
    reports = [answer for task, answer in answers if task is remote.explore]
    # A better set may have closed a task's subtrees while they waited.
    assert all(report.work > 0 or not report.left for report in reports)
    if name == "pieces":
        assert any(task is crew.solve_piece for task, _ in answers)
    else:
        assert reports


def has_failed(answers):
    return any(answer is None for _, answer in answers)


def hold_own_threads(monkeypatch, until):
    """Otherwise they could finish the search before the executor is asked."""
    run_together = crew.run_together

    def holding(work, *args):
        def held(control):
            while control.executor is None and not until():
                time.sleep(0.001)
                control.check()
            work(control)

        run_together(held, *args)

    monkeypatch.setattr(crew, "run_together", holding)


@pytest.mark.parametrize("name", GRAPHS)
def test_threads_prove_the_serial_optimum(name, monkeypatch):
    before, advance, workers = threading.active_count(), Schedule.advance, set()

    def noting(self, control):
        if has_worked := advance(self, control):
            workers.add(threading.current_thread())
        return has_worked

    monkeypatch.setattr(Schedule, "advance", noting)
    check(name, workers=4)
    assert workers - {threading.current_thread()}  # If none could start, the caller would go on.
    assert threading.active_count() <= before


@pytest.mark.parametrize("solver", solvers.available())
def test_threads_share_the_pieces_of_a_formulation(solver):
    G = nx.disjoint_union_all([nx.petersen_graph(), nx.complete_graph(8)] * 4)
    result = nx_fvs.solve(G, method="flow", solver=solver, workers=3)
    assert (result.weight, result.optimal, len(result.stats["models"])) == (36, True, 8)


def test_threads_stop_at_the_limit_or_the_gap():
    assert not nx_fvs.solve(ENDLESS, workers=-1, time_limit=0.1).optimal
    assert nx_fvs.solve(ENDLESS, workers=2, max_gap=0.3).gap <= 0.3
    assert nx_fvs.is_fvs(ENDLESS, nx_fvs.approximate_fvs(ENDLESS, workers=2))


def test_progress_is_reported_in_the_callers_thread(monkeypatch):
    before, reports = set(threading.enumerate()), []

    def note(_):
        reports.append((threading.get_ident(), bool(set(threading.enumerate()) - before)))

    clock.run_out_when(monkeypatch, lambda: any(has_workers for _, has_workers in reports))
    nx_fvs.solve(ENDLESS, workers=2, progress=note)
    assert {thread for thread, _ in reports} == {threading.get_ident()}


@pytest.mark.parametrize("bad", [0, -2, 1.5, "2", True, 10**6])
def test_bad_workers_are_named(bad):
    with pytest.raises((ValueError, TypeError), match="workers must be"):
        nx_fvs.solve(ENDLESS, workers=bad)


def test_a_bad_executor_is_named():
    with pytest.raises(TypeError, match="executor must be"):
        nx_fvs.solve(ENDLESS, executor="dask")


@pytest.mark.parametrize("name", GRAPHS)
def test_an_executor_gets_work_and_the_optimum_is_the_same(name, answers, monkeypatch):
    with ThreadPoolExecutor(3) as pool:
        check_remote_work(name, pool, answers, monkeypatch)


def test_a_small_piece_comes_back_solved(answers, monkeypatch):
    send, solved = crew._send, []

    def noting(piece, *args):
        send(piece, *args)
        solved.append(piece.solved)

    monkeypatch.setattr(crew, "_send", noting)
    hold_own_threads(monkeypatch, lambda: len(solved) >= 5 or has_failed(answers))
    with ThreadPoolExecutor(1) as pool:
        check("pieces", executor=pool)
    assert len(solved) >= 5 and all(solved)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("name", ["sparse", "pieces"])
def test_a_process_pool(name, answers, monkeypatch):
    with ProcessPoolExecutor(2) as pool:
        check_remote_work(name, pool, answers, monkeypatch)


class Broken(Executor):
    _max_workers = 2

    def __init__(self, fault):
        self.fault, self.tasks = fault, 0

    def submit(self, *_):
        self.tasks += 1
        future = Future()
        self.fault(future)
        return future


FAULTS = {
    "raises": lambda future: future.set_exception(OSError("the worker is gone")),
    "is cancelled": Future.cancel,
    "never answers": lambda future: None,
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_lost_task_proves_nothing(fault, monkeypatch):
    monkeypatch.setattr(remote, "LATE", 0.01)
    monkeypatch.setattr(remote, "PATIENCE", 0.02)
    broken = Broken(FAULTS[fault])
    team = crew.Workers.of(1, broken)
    monkeypatch.setattr(crew.Workers, "of", lambda *_: team)
    clock.run_out_when(monkeypatch, lambda: len(team.failures) == team.tasks)
    with pytest.warns(UserWarning, match="the executor kept failing"):
        result = nx_fvs.solve(ENDLESS, executor=broken)
    assert not result.optimal


@pytest.mark.filterwarnings("ignore:the executor kept failing")
@pytest.mark.parametrize("name", ["dense", "pieces", "blocks"])
@pytest.mark.parametrize("fault", FAULTS)
def test_lost_work_is_done_here(name, fault, monkeypatch):
    monkeypatch.setattr(remote, "LATE", 0.05)
    broken = Broken(FAULTS[fault])
    hold_own_threads(monkeypatch, lambda: broken.tasks > 1)
    check(name, executor=broken, time_limit=clock.PATIENCE)
    assert 1 < broken.tasks <= 1 + 3 * remote.capacity(broken)


def test_an_executor_that_blocks_does_not_hold_the_call(monkeypatch):
    release, returned = threading.Event(), []
    blocking = Broken(
        lambda _: blocking.tasks == 1 or returned.append(release.wait(clock.PATIENCE))
    )
    clock.run_out_when(monkeypatch, lambda: blocking.tasks > 1)
    try:
        nx_fvs.solve(ENDLESS, executor=blocking)
        assert not returned
    finally:
        release.set()
    assert blocking.tasks > 1


def test_dask_does_the_work_and_survives_the_death_of_a_worker(answers, monkeypatch):
    distributed = pytest.importorskip("distributed")
    settings = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 60}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster,
        distributed.Client(cluster) as client,
    ):
        client.run(nx_fvs.is_fvs, nx.Graph(), [])  # so that the workers have imported it
        victims, executor = list(client.run(os.getpid).values()), client.get_executor()
        assert remote.capacity(executor) == 2
        check_remote_work("pieces", executor, answers, monkeypatch)
        submit, submitted = executor.submit, []

        def submit_and_kill(*args):
            submitted.append(submit(*args))
            if len(submitted) == 4:
                os.kill(victims[0], getattr(signal, "SIGKILL", signal.SIGTERM))
            return submitted[-1]

        executor.submit = submit_and_kill
        check_remote_work("sparse", executor, answers, monkeypatch, count=3)
    assert len(submitted) >= 4
