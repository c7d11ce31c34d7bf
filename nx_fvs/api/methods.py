"""The search that each method stands for."""

from __future__ import annotations

from nx_fvs.ilp.searches import PresolvedSearch, PublishedSearch
from nx_fvs.native.control import Control
from nx_fvs.search.driver import ApproximateSearch, AutoSearch, Plan, Search


def begin(plan: Plan, control: Control, *, presolve: bool) -> Search:
    if plan.method == "auto":
        return AutoSearch(plan, control)
    if plan.method == "approximate":
        return ApproximateSearch(plan, control)
    return (PresolvedSearch if presolve else PublishedSearch)(plan, control)
