"""What the checks on other platforms share: system packages, conda, and a copy of the tests."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from tools.sources import ROOT, StepError, run

KEPT = ROOT / "build" / "platforms"
"""Downloads and compiled files stay here between runs."""


def as_root(*command: str | Path) -> str:
    sudo = ["sudo"] if os.geteuid() else []
    return run(*sudo, "env", "DEBIAN_FRONTEND=noninteractive", *command)


def install_packages(*packages: str) -> None:
    """Debian's or Ubuntu's, unless they are installed."""
    if not shutil.which("apt-get"):
        raise StepError(f"this needs Debian or Ubuntu, for the packages {', '.join(packages)}")
    listed = run("dpkg-query", "--show", "--showformat", "${db:Status-Status} ${Package}\n")
    if missing := [name for name in packages if f"installed {name}" not in listed.splitlines()]:
        print(f"Installing {', '.join(missing)}", flush=True)
        as_root("apt-get", "update", "-qq")
        as_root("apt-get", "install", "-qq", "--no-install-recommends", *missing)


def make_once(folder: Path, recipe: object, make: Callable[[], object]) -> None:
    """Call ``make``, unless it has already filled ``folder`` by the same recipe."""
    stamp = folder / "nx-fvs.stamp"
    if not (stamp.is_file() and stamp.read_text() == repr(recipe)):
        make()
        stamp.write_text(repr(recipe))


def conda_environment(prefix: Path, *arguments: str) -> Path:
    """An environment of conda-forge's packages, which is made only once."""
    if not shutil.which("micromamba"):
        raise StepError("this needs micromamba: see https://mamba.readthedocs.io")

    def create() -> None:
        shutil.rmtree(prefix, ignore_errors=True)
        channel = ("--override-channels", "--channel", "conda-forge")
        run("micromamba", "create", "--yes", "--quiet", "--prefix", prefix, *channel, *arguments)

    make_once(prefix, arguments, create)
    return prefix


def copy_suite(repository: Path, suite: Path) -> Path:
    """All that the tests read, but not the package, so that they import the installed one."""
    shutil.rmtree(suite, ignore_errors=True)
    shutil.copytree(repository, suite, ignore=shutil.ignore_patterns(".git"))
    for package in "nx_fvs", "_nx_fvs_info":
        shutil.rmtree(suite / package)
    return suite


def run_aloud(*command: str | Path, cwd: Path, env: dict[str, str] | None = None) -> None:
    """For a long step, whose output the user wants to see as it comes."""
    words = [str(word) for word in command]
    with subprocess.Popen(
        words,
        cwd=cwd,
        env=os.environ | (env or {}),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,  # Under Wine, Python cannot start if its output is a file.
        stderr=subprocess.STDOUT,
    ) as done:
        while done.stdout and (text := os.read(done.stdout.fileno(), 4096)):
            sys.stdout.buffer.write(text)
            sys.stdout.flush()
    if done.returncode:
        raise StepError(f"{' '.join(words)} ended with status {done.returncode}")


def report(check: Callable[[], None]) -> None:
    try:
        check()
    except StepError as error:
        raise SystemExit(str(error)) from None
