"""Digraphs of 5 to 15 nodes, rich in two-way arcs, all compared with exhaustive search.

index % 25 = 0     a graph that the reductions do not solve, for each engine alone
index % 25 = 1     one relation, in turn
index % 100 = 2    method="approximate"
"""

from __future__ import annotations

from collections import Counter
from random import Random

from tools.soak import engines, plan, references
from tools.soak.cases import WEIGHTS, Case, regular_case, two_way_case
from tools.soak.relations import RELATIONS
from tools.soak.trial import Trial


def expected(graphs: int) -> set[str]:
    """What a run has to exercise, whatever its length."""
    labels = {"method: auto", "method: approximate", "input: loops", "input: kept nodes"}
    labels |= {f"relation: {relation.__name__}" for relation in RELATIONS}
    labels |= {f"weights: {kind}" for kind in WEIGHTS}
    return labels | {engines.label(name, True) for name in engines.DIRECTED}


def _with_a_kernel(rng: Random) -> Case:
    while True:
        case = regular_case(rng, rng.randint(12, 15), rng.choice(list(WEIGHTS)))
        if references.is_feasible(case) and engines.reduce(case)[1].pieces:
            return case


def check(seed: int, index: int, counts: Counter[str]) -> None:
    """Raises :class:`Fault`, or whatever the package raised."""
    rng = Random(f"{seed}/{index}")
    kind = rng.choice(["unit", *WEIGHTS])
    turn, slot = divmod(index, 25)
    draw = regular_case if slot % 5 == 4 else two_way_case
    case = draw(rng, rng.randint(5, 14), kind) if slot else _with_a_kernel(rng)
    if plan.is_refused(case, counts):
        return
    trial = Trial(case, references.exhaustive(case), rng, counts)
    counts["reference: exhaustive"] += 1
    plan.check_auto(trial)
    if slot == 0:
        engines.run_native(trial)
    elif slot == 1:
        plan.check_relation(trial, turn)
    elif index % 100 == 2:
        trial.solve(method="approximate")
        counts["method: approximate"] += 1
