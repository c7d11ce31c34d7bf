"""Large neighbourhood search: solving a small patch of the graph again, with the rest fixed.

On a mesh, the set of the wavefront has only a few flaws: vertices that break fewer cycles than they
could. Annealing would melt its pattern before it mended them. So each step here centres a patch on
one flaw. A result of the same weight is accepted too, so that flaws wander until they cancel.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import numpy as np

from nx_fvs.graph.arrays import KEPT, Mask
from nx_fvs.native import routines
from nx_fvs.native.control import Control, OutOfTime
from nx_fvs.native.engine import Settings
from nx_fvs.search.engines import Engine
from nx_fvs.search.native_engine import NativeEngine
from nx_fvs.search.piece import Piece
from nx_fvs.search.portfolio import Aim
from nx_fvs.search.problem import EngineKind, Role
from nx_fvs.search.subsearch import Subsearch

WAVEFRONT = EngineKind("wavefront", Role.LOCAL_SEARCH, NativeEngine)

_VERTICES = 50  # in a patch
_EFFORT = 1_000  # for each vertex and arc of what the reductions leave of a patch
_STEP_COST = 300_000  # the work that stands for the Python of one step
_COST_PER_SIZE = 30  # and for reducing the whole piece
_FEW_STEPS = 1_000  # With room for fewer, the other engines make better use of the work.
_HEAD_START = 200_000  # work for each vertex and arc
_LONGEST_HEAD_START = 2_000_000_000
_FLAWLESS_ODDS = 1e-4  # of centring on a vertex without a flaw, relative to the mean price


class Patches(Engine):
    """Gives up at once unless the wavefront holds the best set. Elsewhere annealing is better."""

    def __init__(self, kind: EngineKind, piece: Piece, settings: Settings) -> None:
        super().__init__(kind, piece, settings)
        self._random = np.random.default_rng(settings.seed)
        self._current = piece.best
        self._fruitless = 0
        """The steps since the last gain."""

    @property
    def _weight(self) -> int:
        return self.piece.problem.weigh(self._current)

    def has_room(self, threads: int, control: Control) -> bool:
        return control.executor is None and not threads

    def _advance(self, work: int, control: Control) -> None:
        piece, end = self.piece, control.c.work + work
        step_cost = _STEP_COST + _COST_PER_SIZE * piece.size
        is_short = 0 < self.horizon < _FEW_STEPS * step_cost
        if not self.work and (is_short or WAVEFRONT.name not in piece.found_by):
            return self._give_up()
        if not self.work:  # Branching proves some meshes quickly, so it gets a head start.
            self.wakes_at = min(_HEAD_START * piece.size, _LONGEST_HEAD_START)
            return None
        while control.c.work < end and not piece.solved:
            control.check()
            if self._fruitless > piece.problem.n:
                return self._give_up()
            self._fruitless += 1
            if piece.upper < self._weight:
                self._current, self._fruitless = piece.best, 0
            control.c.work += step_cost
            self._solve(self._patch(self._flaw()), control)

    def _flaw(self) -> int:
        """A vertex of the set, mostly one with few edges into the forest for its weight."""
        problem, taken = self.piece.problem, np.flatnonzero(self._current)
        edges = np.add.reduceat(~self._current[problem.indices], problem.indptr[:-1], dtype=int)
        price = problem.weights[taken] / np.maximum(1, edges[taken] - 1)
        odds = price - price.min() + _FLAWLESS_ODDS * price.mean()
        return int(self._random.choice(taken, p=odds / odds.sum()))

    def _patch(self, centre: int) -> Mask:
        """The vertices nearest to ``centre``, with ties broken at random."""
        problem, near, queue = self.piece.problem, set[int](), [centre]
        for v in queue:
            if v not in near and len(near) < _VERTICES:
                near.add(v)
                row = problem.indices[problem.indptr[v] : problem.indptr[v + 1]]
                queue += self._random.permutation(row).tolist()
        patch = np.zeros(problem.n, np.bool_)
        patch[list(near)] = True
        return patch

    def _solve(self, patch: Mask, control: Control) -> None:
        problem, fixed = self.piece.problem, self._current & ~patch
        weights = np.where(patch, problem.weights, np.where(fixed, 0, KEPT))
        seed = int(self._random.integers(2**31))
        alone = replace(self.settings, workers=1, relaxer=None, seed=seed)
        rest = Subsearch(problem.with_weights(weights), alone, control, is_nested=True)
        with suppress(OutOfTime):
            rest.run(Aim.LIGHT_SET, _EFFORT)
        chosen = rest.best | fixed
        if problem.weigh(chosen) <= (before := self._weight):
            self._current = routines.make_minimal(problem, chosen)
            if self._weight < before:
                self._fruitless = 0
            self._adopt(self._current, self._weight)

    def close(self) -> None:
        """It holds nothing between its steps."""


PATCHES = EngineKind("patches", Role.LOCAL_SEARCH, Patches)
