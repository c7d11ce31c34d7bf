"""Installs the working tree in each supported way, in clean environments outside it."""

from __future__ import annotations

import argparse
import os
import shutil
import sys
import tempfile
import time
import tomllib
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from tools import make_wheel
from tools.sources import (
    PIP,
    PREFIX_VARIABLE,
    ROOT,
    StepError,
    build_sdist,
    build_wheel,
    run,
    snapshot,
)

CHECKS = ("sdist", "git", "wheel", "oldest", "newest")
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
DEPENDENCIES: list[str] = PROJECT["project"]["dependencies"]
# What another version of networkx is most likely to break.
TESTS = ("tests/api/test_backend.py", "tests/test_private_names.py")
# A free-threaded Python has no abi3, and a pre-release no wheels of numpy.
MINOR_IF_SUITABLE = """
import sys
assert "t" not in sys.abiflags and sys.version_info.releaselevel == "final"
print(sys.version_info.minor)
"""


def oldest_dependencies() -> list[str]:
    """Each lower bound as a pin. The old binary packages have no wheels for a newer Python."""
    everything = sys.version_info < (3, 13)
    return [
        need.replace(">=", "==", 1) if everything or need.startswith("networkx") else need
        for need in DEPENDENCIES
    ]


def newest_python() -> Path:
    """The newest CPython on PATH or in pyenv. networkx drops a Python long before we do."""
    found = [Path(path) for minor in range(12, 30) if (path := shutil.which(f"python3.{minor}"))]
    with suppress(StepError):
        found += Path(run("pyenv", "root").strip()).glob("versions/3.1[2-9]*/bin/python")
    minors = {Path(sys.executable): sys.version_info.minor}
    for python in found:
        with suppress(StepError):  # Unsuitable, or a pyenv shim of an inactive version.
            minors[python] = int(run(python, "-I", "-c", MINOR_IF_SUITABLE))
    return max(minors, key=minors.__getitem__)


def install(python: Path, *needs: str | Path, env: dict[str, str] | None = None) -> None:
    # The checks import few of these modules, so compiling them all is wasted time.
    run(*PIP, "--python", python, "install", "--no-compile", *needs, env=env)


class Checks:
    """One method for each of CHECKS. They share the dependencies and one build, and run at once."""

    def __init__(self, work: Path, pool: ThreadPoolExecutor, names: list[str]) -> None:
        self.work = work
        self.repository = snapshot(work)
        self.solver = "highs" if os.environ.get(PREFIX_VARIABLE) == "none" else "lp_solve"
        self.downloads = pool.submit(self.download)
        self.libraries: Future[Path]
        if {"sdist", "git", "wheel"} & set(names):
            self.libraries = pool.submit(self.unpack_dependencies)
        self.built: Future[tuple[Path, Path]]
        if names != ["git"]:
            settings = make_wheel.build_settings() if "wheel" in names else {}
            self.built = pool.submit(self.build, self.objects("sdist") | settings)

    def download(self) -> dict[str, str]:
        """The settings that make pip use the downloads alone."""
        wheels = self.work / "downloads"
        needs = [*DEPENDENCIES, *PROJECT["build-system"]["requires"]]
        run(*PIP, "wheel", "--wheel-dir", wheels, *needs)
        return {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": wheels.as_uri()}

    def unpack_dependencies(self) -> Path:
        target = self.work / "libraries"
        install(
            Path(sys.executable), "--target", target, *DEPENDENCIES, env=self.downloads.result()
        )
        return target

    def objects(self, name: str) -> dict[str, str]:
        """The setting that lets a build use a copy of what the checkout has compiled.

        An object is only used if the build has the same source and headers, so a file that is
        missing from the package still shows.
        """
        copy = self.work / f"objects-{name}"
        with suppress(FileNotFoundError):
            shutil.copytree(ROOT / os.environ.get("NX_FVS_OBJECTS", "build/objects"), copy)
        return {"NX_FVS_OBJECTS": str(copy)}

    def build(self, env: dict[str, str]) -> tuple[Path, Path]:
        env = env | self.downloads.result()
        sdist = build_sdist(self.repository, self.work, env)
        return sdist, build_wheel(sdist, self.work, env)

    def environment(self, name: str, python: str | Path = sys.executable) -> Path:
        """The Python of a new, empty environment."""
        run(python, "-m", "venv", "--without-pip", self.work / f"env-{name}")
        return self.work / f"env-{name}" / "bin" / "python"

    def environment_with_dependencies(self, name: str) -> Path:
        """The same, but it sees the declared dependencies, which are unpacked only once."""
        python = self.environment(name)
        (packages,) = python.parent.parent.glob("lib/*/site-packages")
        (packages / "libraries.pth").write_text(f"{self.libraries.result()}\n")
        return python

    def probe(self, python: Path, *expected: str) -> str:
        run(python.with_name("nx-fvs"), "--help", cwd=python.parent)
        script = self.repository / "tools" / "probe.py"
        return run(python, "-I", script, *expected, cwd=python.parent).strip()

    def test_backend(self, python: Path, *needs: str) -> str:
        install(python, "pytest", *needs)
        # Repeating the needs makes a conflict an error instead of a change of version.
        install(python, self.built.result()[1], *needs, env={"PIP_NO_INDEX": "1"})
        summary = self.probe(python, self.solver)
        # Away from nx_fvs/, so that the tests import the installed package.
        suite = python.parent.parent / "suite"
        shutil.copytree(self.repository / "tests", suite / "tests")
        shutil.copy(self.repository / "pyproject.toml", suite)
        report = run(python, "-m", "pytest", "-q", *TESTS, cwd=suite)
        return f"{summary}; tests: {report.splitlines()[-1]}"

    def sdist(self) -> str:
        python = self.environment_with_dependencies("sdist")
        install(python, self.built.result()[1], env=self.downloads.result())
        return self.probe(python, self.solver)

    def git(self) -> str:
        python = self.environment_with_dependencies("git")
        env = self.objects("git") | self.downloads.result() | {PREFIX_VARIABLE: "none"}
        install(python, f"git+{self.repository.as_uri()}", env=env)
        return self.probe(python, "highs")

    def wheel(self) -> str:
        python = self.environment_with_dependencies("wheel")
        sdist, plain = self.built.result()
        install(python, make_wheel.repair(plain, sdist, self.work), env=self.downloads.result())
        return self.probe(python, "lp_solve", "--self-contained")

    def oldest(self) -> str:
        return self.test_backend(self.environment("oldest"), *oldest_dependencies())

    def newest(self) -> str:
        python = self.environment("newest", newest_python())
        return self.test_backend(python, *DEPENDENCIES, "nx-parallel")


def chosen() -> list[str]:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("check", nargs="?", choices=CHECKS, help="default: all")
    check = parser.parse_args().check
    reason = make_wheel.obstacle()
    if check == "wheel" and reason:
        raise SystemExit(f"Cannot build the wheel: {reason}.")
    if check:
        return [check]
    if reason:
        print(f"wheel: skipped, since {reason}")
    return [name for name in CHECKS if name != "wheel" or not reason]


def main() -> None:
    names = chosen()
    started = time.monotonic()
    failed = []
    # A thread for every task, since the checks wait for the three shared ones.
    with tempfile.TemporaryDirectory() as work, ThreadPoolExecutor(len(names) + 3) as pool:
        try:
            checks = Checks(Path(work), pool, names)
        except StepError as error:
            raise SystemExit(str(error)) from None
        running = {name: pool.submit(getattr(checks, name)) for name in names}
        for name, future in running.items():
            try:
                print(f"{name}: ok, {future.result()}", flush=True)
            except StepError as error:
                print(f"{name}: {error}", file=sys.stderr)
                failed.append(name)
    if failed:
        raise SystemExit(f"Failed installation checks: {', '.join(failed)}")
    print(f"Installation checks passed in {time.monotonic() - started:.0f} s")


if __name__ == "__main__":
    main()
