"""Runs the stages of ``make test`` two at a time, and prints each one's output in one piece."""

from __future__ import annotations

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, as_completed

from tools.sources import ROOT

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


def run_stage(name: str) -> tuple[bool, str]:
    """Whether the stage passed, and its report."""
    # pytest is the longest and uses one core, while some other stages start several processes.
    priority = [] if name == "pytest" else ["nice"]
    began = time.monotonic()
    done = subprocess.run(
        [*priority, sys.executable, "-m", *STAGES[name].split()],
        cwd=ROOT,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    verdict = f"FAILED with status {done.returncode}" if done.returncode else "passed"
    heading = f"== {name}: {verdict} in {time.monotonic() - began:.0f} s"
    return done.returncode == 0, f"{heading}\n{done.stdout}"


def main() -> None:
    print(f"Running {', '.join(STAGES)}; each reports when it ends.\n", flush=True)
    failed = []
    pool = ThreadPoolExecutor(2)
    try:
        running = {pool.submit(run_stage, name): name for name in STAGES}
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


if __name__ == "__main__":
    main()
