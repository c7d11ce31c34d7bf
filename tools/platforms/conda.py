"""Checks with conda-forge's packages: new Pythons, its lp_solve, and the release workflow."""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path

from tools.platforms.common import KEPT, conda_environment, copy_suite, report, run_aloud
from tools.sources import PREFIX_VARIABLE, StepError, run, snapshot

TEST_NEEDS = ("pytest", "setuptools", "matplotlib", "pandas", "dask[distributed]")
IMPORTS_LEAVE_GIL_OFF = """
import sys, highspy, nx_fvs, nx_fvs.native._core, nx_fvs.native._lp_solve
assert not sys._is_gil_enabled()
"""
# igraph 1.0 does not compile for a free-threaded Python. This skips just the tests that use it.
IGRAPH_STAND_IN = """
def __getattr__(name):
    if name.startswith("__"):
        raise AttributeError(name)
    import pytest
    pytest.skip("igraph has no build for this Python", allow_module_level=True)
"""
# What cibuildwheel must build. The workflow makes the other wheels itself.
IDENTIFIERS = {
    ("linux", "x86_64"): ["cp311-manylinux_x86_64"],
    ("linux", "aarch64"): ["cp311-manylinux_aarch64"],
    ("macos", "x86_64"): ["cp311-macosx_x86_64"],
    ("macos", "arm64"): ["cp311-macosx_arm64"],
    ("windows", "AMD64"): [],
}


class Environment:
    """A conda environment. Commands run with it activated, as a user's would."""

    def __init__(self, name: str, repository: Path, *packages: str) -> None:
        self.name, self.repository = name, repository
        self.suite = copy_suite(repository, repository.parent / f"suite-{name}")
        self.prefix = conda_environment(KEPT / f"conda-{name}", "pip", *packages)
        self.activated = ("micromamba", "run", "--prefix", self.prefix)
        self.python = (*self.activated, "python")

    def install(self, *needs: str | Path, env: dict[str, str] | None = None) -> None:
        run(*self.python, "-m", "pip", "install", *needs, env=env)

    def build(self, tag: str) -> Path:
        """A wheel of the repository, which must get this tag."""
        out, objects = self.repository.parent / "wheel", KEPT / f"conda-{self.name}-objects"
        command = (*self.python, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", out)
        run(*command, self.repository, env={"NX_FVS_OBJECTS": str(objects), PREFIX_VARIABLE: ""})
        (wheel,) = out.iterdir()
        if f"-{tag}-" not in wheel.name:
            raise StepError(f"{wheel.name} should have the tag {tag}")
        return wheel

    def probe(self, wheel: Path) -> None:
        run(*self.python, "-m", "pip", "uninstall", "--yes", "nx-fvs")
        self.install(wheel)
        script = self.repository / "tools" / "probe.py"
        print(f"{wheel.name}: {run(*self.python, '-I', script, 'lp_solve').strip()}", flush=True)

    def test(self, *options: str, env: dict[str, str] | None = None) -> None:
        """Run the tests on the installed package."""
        self.install(*TEST_NEEDS)
        # That file reads the package's source.
        tests = ("tests", "--ignore", "tests/test_layout.py", *options)
        run_aloud(*self.python, "-m", "pytest", "-q", *tests, cwd=self.suite, env=env)


def newest(repository: Path) -> None:
    """A wheel from the newest Python works there, and on the oldest."""
    new = Environment("3.15", repository, "python=3.15.*=*_cp315")
    wheel = new.build("cp311-abi3")
    new.probe(wheel)
    Environment("3.11", repository, "python=3.11").probe(wheel)
    new.install("igraph")
    new.test()


def free_threaded(repository: Path) -> None:
    """cffi declares our modules free of the GIL, so the workers must be right without it."""
    free = Environment("3.14t", repository, "python=3.14.*=*_cp314t")
    free.probe(free.build("cp314-cp314t"))
    run(*free.python, "-I", "-c", IMPORTS_LEAVE_GIL_OFF)
    (free.suite / "igraph.py").write_text(IGRAPH_STAND_IN)
    no_gil = {"PYTHON_GIL": "0"}  # Otherwise a library that only the tests use could turn it on.
    soak = ("-m", "tools.soak", "--family", "workers", "--graphs", "300")
    run_aloud(*free.python, *soak, cwd=free.suite, env=no_gil)
    # A doctest takes the stand-in's skip for a failure.
    free.test("--deselect", "tests/test_docs.py::test_the_igraph_example_runs", env=no_gil)


def lp_solve(repository: Path) -> None:
    """Without root, both lp_solve and the compiler come from conda-forge."""
    own = Environment("lp_solve", repository, "python=3.13", "lp_solve=5.5.2.11", "c-compiler")
    own.probe(own.build("cp311-abi3"))
    (bridge,) = own.prefix.glob("lib/python3.13/site-packages/nx_fvs/native/_lp_solve.*")
    if f"{own.prefix}/lib/liblpsolve55.so" not in run("ldd", bridge):
        raise StepError(f"{bridge} does not load the environment's lp_solve")
    own.install("igraph")
    own.test()


def release(repository: Path) -> None:
    """The workflow is well formed, and cibuildwheel selects the intended wheels."""
    tools = Environment("release", repository, "python=3.13", "actionlint")
    tools.install("cibuildwheel==4.4.*")
    run(*tools.activated, "actionlint", cwd=repository)
    for (system, processor), expected in IDENTIFIERS.items():
        options = ("--print-build-identifiers", "--platform", system, "--archs", processor)
        found = run(*tools.activated, "cibuildwheel", *options, cwd=repository).split()
        if found != expected:
            raise StepError(f"cibuildwheel selects {found} for {system}, instead of {expected}")


CHECKS = {
    "release": release,
    "newest": newest,
    "free-threaded": free_threaded,
    "lp_solve": lp_solve,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("check", nargs="?", choices=CHECKS, help="default: all")
    chosen = parser.parse_args().check
    for name in [chosen] if chosen else CHECKS:
        with tempfile.TemporaryDirectory() as work:
            CHECKS[name](snapshot(Path(work)))
        print(f"{name}: ok", flush=True)


if __name__ == "__main__":
    report(main)
