"""Cross-compiles for Linux on Arm, and runs a share of the tests and short soaks under qemu.

That shows faults from unsigned ``char``, from Arm's conversions of floats, and from its vector
code. qemu keeps the memory order of the machine that runs it, so the threads are checked on that
machine instead, by ThreadSanitizer. With arguments it runs only pytest, with those.
"""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from tools.platforms import arm_tree
from tools.platforms.arm_tree import CROSS_BUILD, PACKAGE, PYTHON
from tools.platforms.common import copy_suite, report, run_aloud
from tools.sources import PIP, run, snapshot
from tools.stages import run_stages

# Emulation is slow, so these are the tests that lean most on C and on threads.
SHARES = {
    "solvers and calls": [
        "tests/ilp/solvers",
        "tests/ilp/formulations/test_files.py",
        "tests/rules/test_calls.py",
        "tests/io/test_fast_paths.py",
        "tests/test_released.py",
    ],
    "problems": ["tests/problems"],
    "searches": [
        "tests/native",
        *(
            f"tests/search/test_{name}.py"
            for name in ("workers", "subtrees", "memory", "engines", "long_weights", "lp_bound")
        ),
    ],
}
LEFT_OUT = [
    # qemu accepts a limit on the address space, but does not apply it.
    "address_space_cap",
    # These take long under emulation.
    *("engines_agree_on_medium", "hubs", "a_large", "a_wide_bag", "193", "on_a_dense_core"),
    *("every_method", "proof_is_in_sight", "(test_workers and sparse)"),
]
SOAKS = {
    "soak": "--graphs 400",
    "soak of proofs": "--family proofs --graphs 96",
    "soak of arc sets": "--family arcs --graphs 200",
    "soak of workers": "--family workers --graphs 22",
}

PYTEST = PYTHON, "-m", "pytest", "-q", "-rfEs"
# The tests run the lp_solve command, which must be the one for Arm too.
ENVIRONMENT = {"PATH": os.pathsep.join([str(PYTHON.parent), *os.get_exec_path()])}
# Without the bridge, its tests would be skipped and not fail.
DESCRIBE = """
import platform, numpy, scipy, nx_fvs.native._core, nx_fvs.native._lp_solve
print(f"Python {platform.python_version()} on {platform.machine()},", end=" ")
print(f"numpy {numpy.__version__}, scipy {scipy.__version__}, with lp_solve")
"""


def cross_install(repository: Path) -> None:
    print("Compiling for arm64", flush=True)
    shutil.rmtree(PACKAGE, ignore_errors=True)
    options = "--no-deps", "--no-build-isolation", "--no-cache-dir", "--target", PACKAGE
    run(*PIP, "install", *options, repository, env=CROSS_BUILD)


def stages(repository: Path, suite: Path) -> dict[str, Callable[[], str]]:
    def stage(*command: str | Path, cwd: Path = suite) -> Callable[[], str]:
        return partial(run, *command, cwd=cwd, env=ENVIRONMENT)

    selection, soak = ("-k", f"not ({' or '.join(LEFT_OUT)})"), (PYTHON, "-m", "tools.soak")
    sanitize = sys.executable, "-m", "tools.sanitize", "--threads"
    return {
        **{name: stage(*PYTEST, *selection, *tests) for name, tests in SHARES.items()},
        **{name: stage(*soak, *words.split()) for name, words in SOAKS.items()},
        "ThreadSanitizer": stage(*sanitize, cwd=repository),
    }


def check() -> None:
    arm_tree.prepare()
    with tempfile.TemporaryDirectory() as work:
        repository = snapshot(Path(work))
        suite = copy_suite(repository, Path(work, "suite"))
        cross_install(repository)
        print(run(PYTHON, "-c", DESCRIBE, cwd=suite), flush=True)
        if sys.argv[1:]:
            run_aloud(*PYTEST, *sys.argv[1:], cwd=suite, env=ENVIRONMENT)
        else:
            run_stages(stages(repository, suite))


if __name__ == "__main__":
    report(check)
