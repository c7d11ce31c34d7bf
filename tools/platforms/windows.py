"""Builds the wheel for Windows, and tests it in a clean environment under Wine."""

from __future__ import annotations

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tools.check_install import DEPENDENCIES
from tools.platforms import windows_wheel
from tools.platforms.common import copy_suite, install_packages, make_once, report, run_aloud
from tools.platforms.windows_wheel import (
    COMPILER,
    HOME,
    LP_SOLVE_FLAGS,
    lp_solve_source,
    windows_python,
)
from tools.sources import PIP, run, snapshot

WINE = {
    "WINEDEBUG": "-all",
    # Wine's own C library lacks functions that numpy calls, and conda's Python brings Microsoft's.
    "WINEDLLOVERRIDES": "ucrtbase=n,b",
    "WINEPATH": f"Z:{HOME / 'commands'}",
    "LC_ALL": "C.UTF-8",
}
# The oldest that we allow. On Windows, that numpy's default integers have only 32 bits.
PINS = ("numpy==1.26.4", "scipy==1.15.0")
# Without Dask, which hangs under Wine: at its start it waits for a coarse tick of the clock.
FOR_TESTS = ("pytest", "igraph", "matplotlib", "pandas<3")
# pip reads markers for the system that it runs on, so it would leave these out.
FOR_TESTS_ON_WINDOWS = ("colorama", "tzdata")
NEED_THE_SOURCE = ("tests/test_build.py", "tests/test_layout.py")


def libraries() -> Path:
    """Unpacked from outside, which is much faster than under Wine."""
    target, needs = HOME / "libraries", [*DEPENDENCIES, *PINS, *FOR_TESTS, *FOR_TESTS_ON_WINDOWS]

    def install() -> None:
        shutil.rmtree(target, ignore_errors=True)
        wanted = ("--platform", "win_amd64", "--python-version", "3.11", "--only-binary", ":all:")
        run(*PIP, "install", "--no-compile", *wanted, "--target", target, *needs)

    make_once(target, needs, install)
    return target


def build_lp_solve_command() -> None:
    """The tests of model files run it."""
    (HOME / "commands").mkdir(exist_ok=True)
    inputs, command = ("lp_solve/lp_solve.c", "liblpsolve55.a"), HOME / "commands/lp_solve.exe"
    run(COMPILER, *LP_SOLVE_FLAGS, *inputs, "-o", command, cwd=lp_solve_source())


@contextmanager
def wine_server(prefix: Path) -> Iterator[None]:
    """Started apart, since Wine's services would otherwise hold a step's output open."""
    install_packages("wine", "wine64")
    prefix.mkdir()
    os.environ["WINEPREFIX"] = str(prefix)
    quiet, env = subprocess.DEVNULL, os.environ | WINE
    for command in ["wineserver", "--persistent"], ["wine", "winecfg", "-v", "win10"]:
        subprocess.run(command, env=env, stdin=quiet, stdout=quiet, stderr=quiet)
    try:
        yield
    finally:
        subprocess.run(["wineserver", "--kill"], env=env)
        subprocess.run(["wineserver", "--wait"], env=env)


def environment(wheel: Path) -> Path:
    """The Python of a new virtual environment that holds ``wheel``."""
    home = HOME / "environment"
    shutil.rmtree(home, ignore_errors=True)
    run("wine", windows_python() / "python.exe", "-m", "venv", home, env=WINE)
    (home / "Lib/site-packages/libraries.pth").write_text(f"Z:{libraries()}\n")
    python = home / "Scripts/python.exe"
    run("wine", python, "-m", "pip", "install", "--no-index", f"Z:{wheel}", env=WINE)
    return python


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other arguments go to pytest.")
    tests = parser.parse_known_args()[1] or ["tests", "--pyargs", "nx_fvs"]
    # Wine's folder links to the whole file system, so it must not lie in the checkout.
    with tempfile.TemporaryDirectory() as directory, wine_server(Path(directory, "wine")):
        work = Path(directory)
        repository = snapshot(work)
        python = environment(windows_wheel.build(repository, work)[1])
        suite = copy_suite(repository, HOME / "suite")
        run_aloud("wine", python, "tools/probe.py", "lp_solve", cwd=suite, env=WINE)

        # It prints its optima, and Linux must print the same.
        tour = repository / "tools/platforms/tour.py"
        here = run(sys.executable, tour, cwd=work)
        there = run("wine", python, f"Z:{tour}", cwd=work, env=WINE)
        if here != there:
            raise SystemExit(f"On Linux the tour gave:\n{here}Under Wine it gave:\n{there}")
        print(there, end="", flush=True)

        build_lp_solve_command()
        ignored = [f"--ignore={path}" for path in NEED_THE_SOURCE]
        run_aloud(
            "wine", python, "-m", "pytest", "-q", "-rsfE", *ignored, *tests, cwd=suite, env=WINE
        )


if __name__ == "__main__":
    report(main)
