"""Showing a search's progress: on stderr, to a function of the user's, and in the log."""

from __future__ import annotations

import io
import logging
import math
import sys
import time
from collections.abc import Callable
from typing import Any

from nx_fvs.result import EdgeResult, OrderResult, Result, Standing

Progress = bool | Callable[[Result], object]
EdgeProgress = bool | Callable[[EdgeResult], object]
OrderProgress = bool | Callable[[OrderResult], object]
AnyProgress = bool | Callable[[Any], object]

logger = logging.getLogger(__name__)

_SECONDS_BETWEEN_REPORTS = 0.2
_PATIENCE = 10
"""A report waits this many times as long as the last took, so that it costs the search little."""


class Reporter:
    def __init__(self, progress: AnyProgress, began: float) -> None:
        self._callback = progress if callable(progress) else None
        self._line = _open_line() if progress and not callable(progress) else None
        self._began = began
        self._due = 0.0
        self._logged: Standing | None = None
        self.is_silent = not progress and not logger.isEnabledFor(logging.INFO)

    def update(self, standing: Callable[[], Standing], result: Callable[[], object]) -> None:
        """Report, if it is time to."""
        now = time.perf_counter()
        if self.is_silent or now < self._due:
            return
        self._show(standing())
        if self._callback is not None:
            self._callback(result())
        end = time.perf_counter()
        self._due = end + max(_SECONDS_BETWEEN_REPORTS, _PATIENCE * (end - now))

    def finish(self, result: Result | EdgeResult) -> None:
        self._due = 0.0
        self.update(lambda: Standing(result.weight, result.lower_bound, result.gap), lambda: result)
        logger.debug("finished with %s", result.stats)

    def close(self) -> None:
        if self._line is not None:
            self._line.close()

    def _show(self, standing: Standing) -> None:
        text = describe(standing, time.perf_counter() - self._began)
        if self._line is not None:
            self._line.set_description_str(text)
        if standing != self._logged:
            self._logged = standing
            logger.info("%s", text)


def describe(standing: Standing, seconds: float) -> str:
    weight, bound = (f"{x:,}" if isinstance(x, int) else f"{x:,.10g}" for x in standing[:2])
    gap = f"{standing.gap:.2%}" if math.isfinite(standing.gap) else "inf"
    return f"weight {weight}, bound {bound}, gap {gap}, {seconds:.1f} s"


def _open_line() -> Any:
    """tqdm's text line works in a notebook too, where its widget would need more packages."""
    from tqdm.std import tqdm

    class Line(tqdm):
        monitor_interval = 0  # Its watchdog thread would outlive the call.

    file = sys.stderr or io.StringIO()  # Under pythonw there is no stderr.
    # A fixed size, because tqdm shows nothing on a terminal that reports none.
    return Line(bar_format="{desc}", desc="preparing", file=file, ncols=79, nrows=20)
