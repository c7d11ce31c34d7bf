"""One case with its reference, and the judgement of what the package says about it."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any

import nx_fvs
from tools.soak import references
from tools.soak.cases import Case

_TOLERANCE = Fraction(1, 10**9)
_ROUNDING = Fraction(1, 10**12)


class Fault(Exception):
    """The package is wrong."""


def require(holds: object, claim: str) -> None:
    if not holds:
        raise Fault(claim)


@dataclass(frozen=True)
class Trial:
    case: Case
    best: set[int]
    """An optimal set."""
    rng: Random
    counts: Counter[str]

    def solve(self, **options: Any) -> nx_fvs.Result:
        case, seed = self.case, self.rng.getrandbits(16)
        result = nx_fvs.solve(case.graph(), keep=case.kept, seed=seed, **options)
        must_prove = options.get("method") != "approximate" and "time_limit" not in options
        self.judge(result, str(options or "auto"), must_prove=must_prove)
        require(references.is_minimal(case, result.nodes), f"{options}: the set is not minimal")
        return result

    def judge(self, result: nx_fvs.Result, who: str, *, must_prove: bool) -> None:
        case = self.case
        optimum, weight = case.weigh(self.best), case.weigh(result.nodes)
        about = f"{who} gave {result}, and the optimum is {optimum}"
        is_exact = all(isinstance(w, int) for w in case.weights)
        slack = 0 if is_exact else _TOLERANCE * (optimum - case.weigh(references.negative(case)))
        rounding = 0 if is_exact else _ROUNDING * abs(Fraction(weight))
        require(references.is_valid(case, result.nodes), f"an invalid set: {about}")
        require(abs(Fraction(result.weight) - weight) <= rounding, f"a wrong weight: {about}")
        require(weight >= optimum - slack, f"the reference is beaten: {about}")
        require(result.lower_bound <= optimum + slack + rounding, f"a false bound: {about}")
        require(result.optimal or not must_prove, f"no proof: {about}")
        require(not result.optimal or weight <= optimum + slack, f"a false proof: {about}")
