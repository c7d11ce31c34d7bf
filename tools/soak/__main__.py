"""Runs a family's plan on many graphs, and reports what was exercised and what was wrong."""

from __future__ import annotations

import argparse
import faulthandler
import sys
import time
import traceback
from collections import Counter

from tools.soak import arcs, plan, proofs, rules, steps, two_way, workers

FAMILIES = {
    "all": plan,
    "two-way": two_way,
    "arcs": arcs,
    "workers": workers,
    "rules": rules,
    "steps": steps,
    "proofs": proofs,
}
_MAX_FAULTS = 20
_SECONDS_UNTIL_HUNG = 300


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m tools.soak",
        description="\n".join(f"--family {name}: {f.__doc__}" for name, f in FAMILIES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--family", choices=FAMILIES, default="all", help="default: %(default)s")
    parser.add_argument("--graphs", type=int, default=20_000, help="default: %(default)s")
    parser.add_argument("--seed", type=int, default=0, help="default: %(default)s")
    parser.add_argument("--replay", type=int, metavar="INDEX", help="check this one graph")
    parser.add_argument("--verbose", action="store_true", help="name each graph, to find a crash")
    return parser.parse_args()


def main() -> None:
    arguments = parse()
    seed, counts = arguments.seed, Counter[str]()
    family = FAMILIES[arguments.family]
    faulthandler.enable()
    if arguments.replay is not None:
        family.check(seed, arguments.replay, counts)
        print("No fault in:", *sorted(counts), sep="\n  ")
        return

    began, cpu, faults, done = time.perf_counter(), time.process_time(), 0, 0
    while done < arguments.graphs and faults < _MAX_FAULTS:
        if arguments.verbose or (done and done % 10_000 == 0):
            print(f"graph {done}", flush=True)
        if done % 100 == 0:
            faulthandler.dump_traceback_later(_SECONDS_UNTIL_HUNG, exit=True)
        try:
            family.check(seed, done, counts)
        except Exception:
            faults += 1
            replay = f"--family {arguments.family} --seed {seed} --replay {done}"
            print(f"FAULT: python -m tools.soak {replay}", file=sys.stderr)
            traceback.print_exc(limit=-3)
        done += 1
    faulthandler.cancel_dump_traceback_later()
    seconds, cpu = time.perf_counter() - began, time.process_time() - cpu

    expected = family.expected(arguments.graphs)
    for label in sorted(expected | set(counts)):
        print(f"{counts[label]:8,}  {label}")
    each = 1000 * cpu / max(done, 1)
    print(f"{done:,} graphs of seed {seed} in {seconds:.0f} s, {each:.1f} ms of CPU each")
    if faults:
        raise SystemExit(f"Faults: {faults}")
    if missed := sorted(expected - set(counts)):
        raise SystemExit(f"Never exercised: {'; '.join(missed)}")
    print("No faults")


if __name__ == "__main__":
    main()
