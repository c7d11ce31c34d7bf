import multiprocessing
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import clock
import networkx as nx
import pytest

import nx_fvs
from nx_fvs.ilp import solvers
from nx_fvs.ilp.solvers import child, guarded
from nx_fvs.native.control import Control, OutOfTime

ROOT = Path(__file__).parents[3]


def run(function, *args, control=None):
    borrowed = child.borrow(Control())
    try:
        return borrowed.call(control or Control(), function, *args)
    finally:
        borrowed.release(int)


def test_a_child_is_used_again_until_it_has_to_be_killed(tmp_path):
    pid = run(os.getpid)
    assert run(os.getpid) == pid != os.getpid()
    (process,) = (c._process for c in child._children if c._process.pid == pid)
    busy = tmp_path / "busy"
    work = f"import os, time; os.mkdir({str(busy)!r}); time.sleep({2 * clock.PATIENCE})"
    control = Control(on_poll=lambda: busy.exists() and control.stop())
    with pytest.raises(OutOfTime):
        run(exec, work, {}, control=control)
    assert process.wait(clock.PATIENCE) == (1 if sys.platform == "win32" else -signal.SIGKILL)


def test_a_crash_is_a_memory_error():
    with pytest.raises(MemoryError, match="process ended"):
        run(os._exit, 1)


def in_a_fork(pipe):
    G = nx.petersen_graph()
    here = [nx_fvs.solve(G, method="cycle", solver=name) for name in solvers.available()]
    guarded.MAX_SIZE_HERE = -1
    there = nx_fvs.solve(G, method="cycle", solver="highs")
    pipe.send(({result.weight for result in [*here, there]}, run(os.getppid)))


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_daemonic_fork_solves_with_children_of_its_own(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(child, "is_waiting", lambda: False)
        nx_fvs.solve(nx.petersen_graph(), method="cycle", solver="highs")
    pid = run(os.getpid)
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    worker = context.Process(target=in_a_fork, args=(theirs,), daemon=True)
    worker.start()
    assert ours.poll(clock.PATIENCE)
    assert ours.recv() == ({3}, worker.pid)
    worker.join()
    assert run(os.getpid) == pid


def test_a_busy_child_ends_with_a_parent_that_is_killed(tmp_path):
    pulse = tmp_path / "pulse"
    work = f"""
import os, time
with open({str(pulse)!r}, "wb", buffering=0) as file:
    os.kill(os.getppid(), 9)
    for _ in range({20 * 2 * clock.PATIENCE}):
        file.write(b".")
        time.sleep(0.05)
"""
    code = f"""
from nx_fvs.native.control import Control
from nx_fvs.ilp.solvers import child
child.borrow(Control()).call(Control(), exec, {work!r}, {{}})
"""
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT)
    assert done.returncode == (9 if sys.platform == "win32" else -signal.SIGKILL)
    beats, give_up = -1, time.monotonic() + clock.PATIENCE
    while beats < (beats := pulse.stat().st_size):
        assert time.monotonic() < give_up
        time.sleep(0.5)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.skipif("asan" in os.environ.get("LD_PRELOAD", ""), reason="ASan maps terabytes")
def test_a_model_beyond_an_address_space_cap_is_a_memory_error():
    code = """
import resource, networkx as nx, nx_fvs
G = nx.gnm_random_graph(8000, 30000, seed=1)
cap = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize() + 60 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for solver in nx_fvs.ilp.solvers.available():
    try:
        nx_fvs.solve(G, method="flow", presolve=False, solver=solver, time_limit=600)
    except MemoryError:
        continue
    raise SystemExit(f"{solver} had enough memory")
"""
    # Each thread of OpenBLAS would add to the cap, and the child has only one.
    env = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, env=env, check=True)
