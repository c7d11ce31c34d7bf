"""The search that each method stands for."""

from __future__ import annotations

from nx_fvs.native.control import Control
from nx_fvs.search.driver import ApproximateSearch, AutoSearch, Search, Task
from nx_fvs.search.models import PresolvedSearch, PublishedSearch


def begin(task: Task, control: Control, *, presolve: bool) -> Search:
    if task.method == "auto":
        return AutoSearch(task, control)
    if task.method == "approximate":
        return ApproximateSearch(task, control)
    return (PresolvedSearch if presolve else PublishedSearch)(task, control)
