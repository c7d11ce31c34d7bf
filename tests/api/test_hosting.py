"""Life inside another program: its threads, processes, signals and limits."""

import multiprocessing
import os
import pickle
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import clock
import networkx as nx
import numpy as np
import oracle
import pytest

import nx_fvs
from nx_fvs.ilp import solvers
from nx_fvs.native._core import ffi, lib
from nx_fvs.native.control import Control
from nx_fvs.native.views import c_graph, c_set
from nx_fvs.problems import from_networkx

ENDLESS = nx.gnm_random_graph(200, 2000, seed=1)
ENDLESS_DIRECTED = nx.gnm_random_graph(200, 2500, seed=1, directed=True)
MODES = [
    {},
    {"workers": 2},
    {"method": "approximate"},
    *({"solver": solver} for solver in solvers.available()),
    *(
        {"method": method, "solver": solver}
        for method in ("flow", "cycle", "subset")
        for solver in solvers.available()
    ),
    *({"method": "cycle", "solver": solver, "presolve": False} for solver in solvers.available()),
]


def graph_for(mode, seed):
    """Small enough to be quick, and large enough for the mode to have work."""
    n, m = (11, 24) if "method" in mode else (52, 150)
    G = nx.gnm_random_graph(n, m, seed=seed)
    nx.set_node_attributes(G, {v: 3 + (v * seed) % 5 for v in G}, "weight")
    return G


def test_eight_threads_get_the_serial_optima():
    barrier = threading.Barrier(8)

    def weights(seed, together=True):
        found = []
        # Pairs of threads run the same mode at once, and the pairs run different ones.
        for mode in MODES[seed // 2 :] + MODES[: seed // 2]:
            G = graph_for(mode, seed)
            if together:
                barrier.wait(clock.PATIENCE)
            result = nx_fvs.solve(G, **(mode if together else {}))
            assert result.optimal and oracle.leaves_no_cycle(G, result.nodes)
            found.append(result.weight)
        return found

    def together(seed):
        try:
            return weights(seed)
        except BaseException:
            barrier.abort()  # or the other threads would wait for this one
            raise

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(together, range(8))) == [weights(seed, False) for seed in range(8)]


def test_native_code_releases_the_gil():
    problem, _ = from_networkx(ENDLESS)
    control, best = Control(clock.PATIENCE), np.ones(problem.n, dtype=np.bool_)
    control.c.next_poll = float("inf")  # A callback into Python would let this thread in too.
    engine = lib.at_fvs_bitset
    state = ffi.gc(
        engine.create(c_graph(problem), ffi.new("Settings *", (0, 2**30))), engine.destroy
    )
    bounds = ffi.new("Bounds *", (problem.n, 0, c_set(best)))
    thread = threading.Thread(target=engine.run, args=(state, bounds, control.c))
    thread.start()
    seen = set()
    while thread.is_alive() and len(seen) < 5:
        seen.add(control.c.work)
        time.sleep(0.005)
    control.stop()
    thread.join()
    assert len(seen) == 5  # The counter moved within one call, while Python watched.


@pytest.mark.filterwarnings("ignore:.*multi-threaded.*fork:DeprecationWarning")
@pytest.mark.parametrize(
    "start", sorted({"fork", "spawn"} & {*multiprocessing.get_all_start_methods()})
)
def test_calls_work_in_a_child_process(start):
    cases = [(graph_for(mode, 1), mode) for mode in MODES]
    here = [nx_fvs.solve(G, **mode).weight for G, mode in cases]  # A fork inherits used solvers.
    with multiprocessing.get_context(start).Pool(1) as pool:
        there = [
            pool.apply_async(nx_fvs.solve, (G,), mode).get(clock.PATIENCE).weight
            for G, mode in cases
        ]
    assert there == here


def test_an_error_crosses_from_a_child_process():
    with ProcessPoolExecutor(1) as pool:
        error = pool.submit(nx_fvs.min_weight_fvs, ENDLESS, time_limit=0.01).exception()
    assert isinstance(error, nx_fvs.NotOptimalError)
    assert oracle.leaves_no_cycle(ENDLESS, error.result.nodes)


@pytest.mark.parametrize("mode", MODES, ids=str)
def test_a_result_pickles(mode):
    result = nx_fvs.solve(nx.petersen_graph(), **mode)
    assert pickle.loads(pickle.dumps(result)) == result


def refuse_a_solver():
    raise nx_fvs.SolverUnavailableError("built without lp_solve")


@pytest.mark.parametrize(
    ("kind", "call"),
    [
        (nx_fvs.NotOptimalError, lambda: nx_fvs.min_weight_fvs(ENDLESS, time_limit=0.001)),
        (nx_fvs.ModelTooLargeError, lambda: nx_fvs.build_model(ENDLESS, method="subset")),
        (nx_fvs.SolverUnavailableError, refuse_a_solver),
        (nx.NetworkXUnfeasible, lambda: nx_fvs.solve(ENDLESS, keep=ENDLESS)),
        (nx.NodeNotFound, lambda: nx_fvs.solve(ENDLESS, keep=["absent"])),
        (KeyError, lambda: nx_fvs.solve(ENDLESS, weight={0: 1})),
    ],
)
def test_an_exception_pickles(kind, call):
    with pytest.raises(kind) as caught:
        call()
    error, copy = caught.value, pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy), vars(copy)) == (type(error), str(error), vars(error))


@pytest.mark.parametrize(
    ("function", "G", "options"),
    [
        pytest.param(nx_fvs.min_weight_fvs, ENDLESS, {}, id="auto"),
        pytest.param(nx_fvs.approximate_fvs, ENDLESS, {}, id="approximate"),
        pytest.param(nx_fvs.solve, ENDLESS, {"workers": 2}, id="workers"),
        pytest.param(nx_fvs.solve, ENDLESS_DIRECTED, {}, id="directed"),
    ],
)
def test_ctrl_c_gives_the_best_set_so_far(function, G, options):
    threads = set(threading.enumerate())
    with clock.ctrl_c() as press, pytest.raises(KeyboardInterrupt) as caught:
        function(G, time_limit=clock.PATIENCE, progress=press, **options)
    result = caught.value.result
    assert result.seconds < clock.PATIENCE / 2
    assert result.lower_bound < result.weight == len(result.nodes)
    assert oracle.leaves_no_cycle(G, result.nodes)
    assert pickle.loads(pickle.dumps(caught.value)).result == result
    for thread in set(threading.enumerate()) - threads:
        thread.join(clock.PATIENCE)
        assert not thread.is_alive()
    assert nx_fvs.solve(nx.karate_club_graph(), **options).weight == 7


def test_without_room_for_a_thread_the_caller_does_the_work(monkeypatch):
    G = nx.gnm_random_graph(120, 290, seed=1)
    optimum = len(nx_fvs.min_weight_fvs(G))
    monkeypatch.setattr("nx_fvs.native.background.can_map", lambda _: False)
    monkeypatch.setattr(threading.Thread, "start", None)
    assert len(nx_fvs.min_weight_fvs(G, workers=2)) == optimum
    assert len(nx_fvs.min_weight_fvs(nx.wheel_graph(30_000))) == 2


def test_ctrl_c_stops_an_enumeration():
    sets = nx_fvs.all_min_weight_fvs(ENDLESS)
    with clock.ctrl_c() as press, pytest.raises(KeyboardInterrupt):
        press()
        next(sets)
    assert len(list(nx_fvs.all_min_weight_fvs(nx.complete_graph(5)))) == 10


CAPPED = """
import resource
import networkx as nx, nx_fvs

# A wheel needs its hub and one more node, and a two-way even ring every second node.
ring = nx.cycle_graph(10_000).to_directed()
cases = [(nx.wheel_graph(20_000), 2), (ring, 5_000), (nx.complete_graph(70), 68)]
searched = nx.gnm_random_graph(70, 160, seed=1)
cases.append((searched, len(nx_fvs.min_weight_fvs(searched))))
limits = resource.getrlimit(resource.RLIMIT_AS)
for kilobytes in (0, 128, 512, 1024, 2048, 4096, 16_384, 262_144):
    for G, optimum in cases:
        with open("/proc/self/statm") as file:
            used = int(file.read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 1024 * kilobytes, limits[1]))
        try:
            nodes = nx_fvs.min_weight_fvs(G)
        except MemoryError:
            nodes = None
        resource.setrlimit(resource.RLIMIT_AS, limits)
        assert nodes is None or (len(nodes) == optimum and nx_fvs.is_fvs(G, nodes)), (G, len(nodes))
        print("refused" if nodes is None else "solved")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the cap")
def test_an_address_space_cap_gives_the_optimum_or_a_memory_error():
    # Freed memory has to go back to the system, or the cap would leave room for everything.
    env = os.environ | {"MALLOC_MMAP_THRESHOLD_": "16384", "MALLOC_TOP_PAD_": "0"}
    done = subprocess.run(
        [sys.executable, "-c", CAPPED],
        cwd=Path(nx_fvs.__file__).parent.parent,
        env=env,
        capture_output=True,
        text=True,
        timeout=clock.PATIENCE,
    )
    assert done.returncode == 0, done.stderr
    outcomes = done.stdout.split()
    assert "refused" in outcomes and outcomes[-4:] == ["solved"] * 4
