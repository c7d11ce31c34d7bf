"""The reductions that the checker knows, each written down as it is applied.

They are a few of the rules in ``csrc/*/reduce``, on exact weights of any size. The checker only
asks that a step cannot raise the optimum. Those here do not lower it either.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from itertools import chain, combinations

import numpy as np

from nx_fvs.graph.arrays import Indices
from nx_fvs.native import routines
from nx_fvs.native.control import Control
from nx_fvs.problems import Directed, Undirected
from nx_fvs.problems.arcs import Arcs
from nx_fvs.proofs.statement import Statement
from nx_fvs.proofs.steps import Steps
from nx_fvs.search.problem import Problem

_REDUCING_SHARE = 0.6  # of the time
_EDGES_AT_A_TIME = 10_000
_MOST_ROUNDS = 30
_LARGEST_CLIQUE = 12
_SPARE_ARCS = 8  # that a bypass may add


class Reducer(ABC):
    def __init__(self, statement: Statement, steps: Steps) -> None:
        self._statement, self._steps = statement, steps
        self.weights = statement.weights.copy()
        self.paid = sum(self.weights[v] for v in statement.forced)
        """The optimum is this plus that of the graph that is left."""

    @abstractmethod
    def reduce(self, control: Control) -> Problem:
        """What is left, on the same vertices, with no loop. Its weights mean nothing.

        If it raises ``OutOfTime``, ``paid`` still holds.
        """

    def _pay(self, members: list[int], *between: int) -> None:
        """Take the lightest weight off the ``members`` of a cycle."""
        amount, first = min(self.weights[v] for v in members), self._statement.first
        self._steps.write("pay", amount, *(first + v for v in members), *between)
        self.paid += amount
        for v in members:
            self.weights[v] -= amount


class ArcReducer(Reducer):
    """Pays for loops and for opposite arcs."""

    def reduce(self, control: Control) -> Problem:
        statement, weights = self._statement, self.weights
        for arc in statement.forced:
            weights[arc] = 0
        between: dict[tuple[int, int], list[int]] = {}
        for arc, (tail, head) in enumerate(_in_time(statement.ends, control)):
            opposite = between.get((head, tail), [])
            if tail == head and weights[arc]:
                self._pay([arc], tail)
            while opposite and weights[arc]:
                self._pay([arc, opposite[-1]], tail, head)
                if not weights[opposite[-1]]:
                    opposite.pop()
            if weights[arc]:
                between.setdefault((tail, head), []).append(arc)
        whole = Arcs.from_ends(statement.ends, np.ones(len(weights)))
        return whole.isolate(np.array([weight == 0 for weight in weights], np.bool_))


class NodeReducer(Reducer):
    """Applies rules at each vertex whose edges have changed."""

    def __init__(self, statement: Statement, steps: Steps) -> None:
        super().__init__(statement, steps)
        self._left = set(range(len(self.weights))).difference(statement.forced)
        self._looped: set[int] = set()
        self._changed: set[int] = set()
        self._pairs: list[set[int]] = [set() for _ in self.weights]
        """The neighbours that make a cycle with each vertex."""
        self._outs: list[set[int]] = [set() for _ in self.weights]
        self._ins = [set[int]() for _ in self.weights] if statement.directed else self._outs
        """The other neighbours. In an undirected graph, both are the same."""

    def reduce(self, control: Control) -> Problem:
        for u, v in _in_time(self._statement.ends, control):
            if u in self._left and v in self._left:
                self._join(u, v)
        with control.within(_REDUCING_SHARE):
            for _ in range(_MOST_ROUNDS):
                before = self._steps.count
                self._changed = self._left.copy()
                while self._changed:
                    for v in sorted(self._changed):
                        control.check()
                        self._changed.discard(v)
                        self._visit(v)
                self._sweep()
                if self._steps.count == before:
                    break
        for v in sorted(self._looped & self._left):
            self._visit(v)
        return self._graph(with_pairs=True)

    def _visit(self, v: int) -> None:
        if v not in self._left:
            return
        if v in self._looped:
            self._pay([v])
        if not self.weights[v] or not (self._pairs[v] or self._outs[v] or self._ins[v]):
            self._steps.write("drop", v)
            self._delete(v)
        elif not self._reduce_at(v):
            self._reduce_dominated(v)

    @abstractmethod
    def _reduce_at(self, v: int) -> bool:
        """Apply the problem's own rules, and say whether v is gone."""

    def _sweep(self) -> None:
        """Rules that look at the whole graph."""

    def _reduce_dominated(self, v: int) -> None:
        """Take a vertex that is paired with v, if v could stay in its place."""
        pairs, ins, outs, weights = self._pairs, self._ins[v], self._outs[v], self.weights
        few = 0 if self._statement.directed else 1
        for u in sorted(pairs[v]):
            if u not in pairs[v] or len(pairs[u]) < len(pairs[v]) or v in self._looped:
                continue
            if len(pairs[v] - pairs[u]) > 1:  # That one is u itself.
                continue
            rest_in, rest_out = ins - pairs[u], outs - pairs[u]
            is_freed = min(len(rest_in), len(rest_out)) <= few
            is_covered = rest_in <= self._ins[u] and rest_out <= self._outs[u]
            if weights[u] <= weights[v] and (is_freed or is_covered):
                self._steps.write("take", u, v)
                self.paid += weights[u]
                self._delete(u)
            elif is_freed and len(pairs[v]) == 1 and min(len(ins), len(outs)) <= few:
                # v is on no other cycle, so it goes whenever u stays.
                self._pay([u, v])
                self._changed |= {u, v}
                return

    def _join(self, u: int, v: int) -> None:
        if u == v:
            self._looped.add(v)
        elif v in self._ins[u]:
            self._ins[u].remove(v)
            self._outs[v].remove(u)
            self._pairs[u].add(v)
            self._pairs[v].add(u)
        elif v not in self._pairs[u]:
            self._outs[u].add(v)
            self._ins[v].add(u)

    def _cut(self, edges: Iterable[tuple[int, int]]) -> None:
        if ends := list(chain.from_iterable(edges)):
            self._steps.write("cut", *ends)
        self._changed.update(ends)
        for u, v in zip(ends[::2], ends[1::2], strict=True):
            self._outs[u].remove(v)
            self._ins[v].remove(u)

    def _delete(self, v: int) -> None:
        self._left.remove(v)
        pairs, ins, outs = self._pairs, self._ins, self._outs
        for own, theirs in (pairs, pairs), (ins, outs), (outs, ins):
            self._changed |= own[v]
            while own[v]:
                theirs[own[v].pop()].remove(v)

    def _graph(self, *, with_pairs: bool) -> Problem:
        n, directed = len(self.weights), self._statement.directed
        sides = [self._outs, *[self._pairs] * with_pairs * (1 if directed else 2)]
        tails = np.repeat(np.tile(np.arange(n), len(sides)), list(map(len, chain(*sides))))
        heads = np.fromiter(chain.from_iterable(chain(*sides)), np.int32, len(tails))
        edges = np.column_stack([tails, heads])[directed | (tails < heads)]
        return (Directed if directed else Undirected).from_edges(n, edges, np.ones(n))


class UndirectedReducer(NodeReducer):
    def _reduce_at(self, v: int) -> bool:
        singles, pairs = self._outs[v], self._pairs
        # A cycle through such an edge holds both ends of a double edge, one of which goes anyway.
        for u in sorted(singles) if len(singles) <= _LARGEST_CLIQUE else ():
            if len(singles - pairs[u]) == 1:
                self._cut([(v, u)])
        if pairs[v] or len(singles) != 2:
            return False
        light, other = sorted(singles, key=lambda u: (self.weights[u], u))
        if self.weights[light] > self.weights[v]:
            return False
        self._steps.write("merge", light, v)
        self._delete(v)
        self._join(light, other)
        return True


class DirectedReducer(NodeReducer):
    def _reduce_at(self, v: int) -> bool:
        pairs, ins, outs = self._pairs[v], self._ins[v], self._outs[v]
        # Only chordless cycles matter, and a chord would pass these arcs by (Lin and Jou's DOME).
        ahead = outs | pairs
        self._cut([(v, u) for u in sorted(outs) if not ins or self._outs[u] <= ahead])
        behind = ins | pairs
        self._cut([(u, v) for u in sorted(ins) if not outs or self._ins[u] <= behind])
        if len(ins) * len(outs) > len(ins) + len(outs) + _SPARE_ARCS:
            return False
        if not (self._can_replace(v, ins | pairs) or self._can_replace(v, outs | pairs)):
            return False
        self._steps.write("bypass", v)
        arcs = [(tail, head) for tail in ins for head in outs]
        looped = sorted(pairs)
        self._delete(v)
        for arc in arcs:
            self._join(*arc)
        self._looped.update(looped)
        for u in looped:  # At once, since their new arcs are missing here.
            self._visit(u)
        return True

    def _can_replace(self, v: int, side: set[int]) -> bool:
        weights = [self.weights[u] for u in side]
        if sum(weights) <= self.weights[v]:
            return True
        if len(side) > _LARGEST_CLIQUE or max(weights) > self.weights[v]:
            return False
        return all(b in self._pairs[a] for a, b in combinations(side, 2))

    def _sweep(self) -> None:
        """A chordless cycle of three or more vertices has only one-way arcs."""
        one_way = self._graph(with_pairs=False)
        part = routines.strong_components(one_way, np.zeros(len(one_way.indices), np.bool_))
        arcs = np.column_stack(one_way.edges())
        self._cut(arcs[part[arcs[:, 0]] != part[arcs[:, 1]]].tolist())


def _in_time(ends: Indices, control: Control) -> Iterator[list[int]]:
    for first in range(0, len(ends), _EDGES_AT_A_TIME):
        control.check()
        yield from ends[first : first + _EDGES_AT_A_TIME].tolist()


def reducer_for(statement: Statement, steps: Steps) -> Reducer:
    if statement.arcs:
        return ArcReducer(statement, steps)
    return (DirectedReducer if statement.directed else UndirectedReducer)(statement, steps)
