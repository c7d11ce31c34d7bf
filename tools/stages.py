"""Runs the stages of ``make test`` two at a time, and prints each one's output in one piece."""

from __future__ import annotations

import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import partial

from tools.sources import ROOT, StepError

# The longest starts first, and the others pass by on the second core.
STAGES = {
    "pytest": "pytest -q",
    "ruff check": "ruff check .",
    "ruff format": "ruff format --check .",
    "sanitizers": "tools.sanitize",
    "installation": "tools.check_install",
    "mypy": "mypy",
    "soak": "tools.soak --graphs 400",
    "soak of arc sets": "tools.soak --family arcs --graphs 200",
    "soak of workers": "tools.soak --family workers --graphs 300",
    "soak of rules": "tools.soak --family rules --graphs 64",
    "soak of proofs": "tools.soak --family proofs --graphs 96",
}


def run_stages(stages: Mapping[str, Callable[[], str]]) -> None:
    """Exits if any fails. A stage returns its output, or raises a ``StepError`` that holds it."""

    def timed(name: str) -> tuple[bool, str]:
        began = time.monotonic()
        try:
            passed, output = True, stages[name]()
        except StepError as error:
            passed, output = False, str(error)
        verdict = "passed" if passed else "FAILED"
        return passed, f"== {name}: {verdict} in {time.monotonic() - began:.0f} s\n{output}"

    print(f"Running {', '.join(stages)}; each reports when it ends.\n", flush=True)
    failed = []
    pool = ThreadPoolExecutor(2)
    try:
        running = {pool.submit(timed, name): name for name in stages}
        for future in as_completed(running):
            passed, report = future.result()
            print(report, flush=True)
            if not passed:
                failed.append(running[future])
    finally:
        pool.shutdown(cancel_futures=True)  # After Ctrl-C no further stage starts.
    if failed:
        raise SystemExit(f"Failed stages: {', '.join(failed)}")
    print("All stages passed")


def run_module(name: str) -> str:
    # pytest is the longest and uses one core, while some other stages start several processes.
    priority = [] if name == "pytest" else ["nice"]
    done = subprocess.run(
        [*priority, sys.executable, "-m", *STAGES[name].split()],
        cwd=ROOT,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    if done.returncode:
        raise StepError(f"{done.stdout}It ended with status {done.returncode}.\n")
    return done.stdout


if __name__ == "__main__":
    run_stages({name: partial(run_module, name) for name in STAGES})
