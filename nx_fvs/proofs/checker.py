"""Checks a proof of nx-fvs that no feedback set of a graph weighs less than some bound.

This file stands alone, and all its arithmetic is exact. To trust a bound, read it, and run:

    python checker.py PROOF EDGES [--directed] [--arcs] [--weights FILE] ...

Every problem first becomes one about vertices with whole weights, none negative. Each step of the
proof then changes that graph, and may raise ``bound``, so that this always holds:

    the optimum of the user's graph  >=  bound + the optimum of the graph that is left

Below, x(v) is 1 if a set takes the vertex v, and 0 if v stays. A row is an inequality in x that
every set obeys. The proof only names vertices: each row is derived here, from the user's graph.
"""

import argparse
import gzip
import hashlib
import math
import re
import sys
import zlib
from collections import Counter
from collections.abc import Generator, Hashable, Iterable, Sequence
from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

Weight = int | Fraction | None  # None is for a node or an edge that must be kept.
Row = tuple[dict[int, int], int]  # The sum of coefficient(v) * x(v) is at least the number.


class Question(NamedTuple):
    """The user's graph. With ``arcs`` the set holds edges, and otherwise nodes."""

    nodes: Sequence[Hashable]
    edges: Sequence[tuple[int, int]]  # the positions of the two ends in `nodes`
    directed: bool
    arcs: bool
    weights: Sequence[Weight]  # one for each edge, or for each node
    removed: Sequence[bool]  # whether it must be in the set


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise ValueError(complaint)


def name(node: Hashable) -> str:
    """Text to sort the nodes by. Any order is sound, but this one is the same in every run."""
    if isinstance(node, tuple | frozenset):
        return " ".join((list if isinstance(node, tuple) else sorted)(map(name, node)))
    return re.sub(" at 0x[0-9a-fA-F]+", "", str(node))


def numbered(question: Question) -> tuple[list[tuple[Weight, bool]], list[tuple[int, int]]]:
    """Each vertex's weight and whether it is removed, and the edges between the vertices.

    The nodes are numbered by name, without those that cannot matter. If the set holds edges, each
    edge becomes a further vertex between its ends, and the nodes are kept.
    """
    members = list(zip(question.weights, question.removed, strict=True))
    used = {v for edge in question.edges for v in edge}
    if not question.arcs:
        used |= {v for v, (weight, removed) in enumerate(members) if removed or (weight or 0) < 0}
    order = sorted(used, key=lambda v: (name(question.nodes[v]), v))
    place = {v: i for i, v in enumerate(order)}
    edges = [(place[u], place[v]) for u, v in question.edges]
    edges = edges if question.directed else [(min(edge), max(edge)) for edge in edges]
    if not question.arcs:
        return [members[v] for v in order], sorted(edges)
    vertices: list[tuple[Weight, bool]] = [(None, False)] * len(order)
    halves = []
    for i in sorted(range(len(edges)), key=lambda i: (edges[i], spelled(*members[i]))):
        halves += [(edges[i][0], len(vertices)), (len(vertices), edges[i][1])]
        vertices.append(members[i])
    return vertices, halves


def spelled(weight: Weight, is_removed: bool) -> str:
    return "keep" if weight is None else str(weight) + "!" * is_removed


class Graph:
    """A multigraph. ``after[u][v]`` counts the edges from u to v; an undirected loop counts 2."""

    def __init__(self, size: int, edges: Iterable[tuple[int, int]], directed: bool) -> None:
        self.directed = directed
        self.after: dict[int, dict[int, int]] = {v: {} for v in range(size)}
        self.before = {v: {} for v in range(size)} if directed else self.after
        self.ways_on = 1 if directed else 2  # A vertex of a cycle has this many edges in `after`.
        for u, v in edges:
            self.join(u, v)

    def join(self, u: int, v: int, count: int = 1) -> None:
        self.after[u][v] = self.after[u].get(v, 0) + count
        self.before[v][u] = self.before[v].get(u, 0) + count

    def cut(self, u: int, v: int) -> None:
        self.after[u].pop(v, None)
        self.before[v].pop(u, None)

    def delete(self, v: int) -> None:
        for u in [*self.after[v], *self.before[v]]:
            self.cut(v, u)
            self.cut(u, v)

    def are_paired(self, u: int, v: int) -> bool:
        """Whether two different vertices alone make a cycle, so that one of them must go."""
        return self.after[u].get(v, 0) >= self.ways_on and u in self.after[v]

    def is_clique(self, members: set[int]) -> bool:
        return all(v in self.after[u] for u, v in combinations(members, 2))

    def degree_within(self, v: int, members: set[int]) -> int:
        return sum(map(self.after[v].__getitem__, self.after[v].keys() & members))

    def has_cycle(self, members: set[int]) -> bool:
        """Strips the vertices that cannot be on one, until none is left or all are needed."""
        degree = {v: self.degree_within(v, members) for v in members}
        stripped = [v for v in members if degree[v] < self.ways_on]
        for v in stripped:
            for u, count in self.before[v].items():
                if u in members and degree[u] >= self.ways_on:
                    degree[u] -= count
                    if degree[u] < self.ways_on:
                        stripped.append(u)
        return len(stripped) < len(members)

    def cycle_row(self, members: set[int]) -> Row:
        """If each member leads on to another, they hold a cycle, and a set takes one of them."""
        require(members, "a cycle needs a vertex")
        leads_on = all(self.degree_within(v, members) >= self.ways_on for v in members)
        require(leads_on, "these vertices are not a cycle")
        return dict.fromkeys(members, 1), 1

    def clique_row(self, members: set[int]) -> Row:
        """At most two members stay, and one that is paired with all the others stays alone."""
        require(self.is_clique(members), "these vertices are not a clique")
        unpaired = [(u, v) for u, v in combinations(members, 2) if not self.are_paired(u, v)]
        if not unpaired:
            return dict.fromkeys(members, 1), len(members) - 1
        require(not self.directed, "a clique of a digraph needs all its arcs both ways")
        row = dict.fromkeys(members, 2) | {v: 1 for pair in unpaired for v in pair}
        return row, sum(row.values()) - 2

    def dense_row(self, cliques: list[set[int]]) -> Row:
        """A forest has fewer edges than vertices.

        If k members of a clique stay, they keep at least k - 1 of its edges. No edge that can stay
        is in two cliques. So the sum of k - 1 is below the number of vertices that stay.
        """
        require(not self.directed, "only an undirected graph has dense rows")
        require(cliques, "a dense row needs a clique")
        require(all(map(self.is_clique, cliques)), "a dense row names a missing edge")
        edges = Counter(pair for clique in cliques for pair in combinations(sorted(clique), 2))
        is_shared = any(uses > 1 and not self.are_paired(*edge) for edge, uses in edges.items())
        require(not is_shared, "two cliques of a dense row share a single edge")
        cliques_at = Counter(v for clique in cliques for v in clique)
        needed = max(0, sum(len(clique) - 1 for clique in cliques) - len(cliques_at) + 1)
        # A vertex that meets the row alone needs no larger coefficient.
        return {v: min(count - 1, needed) for v, count in cliques_at.items() if count > 1}, needed


class Reductions:
    """The steps outside a part. Each keeps the inequality at the top of this file true."""

    RULES = "drop", "cut", "pay", "merge", "bypass", "take", "end"

    def __init__(self, question: Question) -> None:
        vertices, edges = numbered(question)
        direction = "directed" if question.directed else "undirected"
        self.kind = f"{direction} {'arcs' if question.arcs else 'nodes'}"
        text = " ".join(spelled(*vertex) for vertex in vertices)
        text += "".join(f"\n{u} {v}" for u, v in edges)
        self.fingerprint = hashlib.sha256(text.encode()).hexdigest()
        self.original = Graph(len(vertices), edges, question.directed)
        self.graph = Graph(len(vertices), edges, question.directed)
        self.kept = {v for v, (weight, _) in enumerate(vertices) if weight is None}
        self.removed = {v for v, (_, is_removed) in enumerate(vertices) if is_removed}

        # Weights count in units of 1 / scale. Letting a set take a kept vertex, at a high price,
        # can only lower the optimum.
        self.scale = math.lcm(*{(weight or 0).denominator for weight, _ in vertices})
        self.given = [int((weight or 0) * self.scale) for weight, _ in vertices]
        high = 2 * sum(map(abs, self.given)) + 1
        self.weight = {v: high if v in self.kept else w for v, w in enumerate(self.given)}

        forced = self.removed | {v for v, weight in self.weight.items() if weight < 0}
        if question.arcs and not question.directed:
            forced |= self.outside_heaviest_forest(self.weight.keys() - forced, edges)
        self.bound = sum(self.weight[v] for v in forced)
        self.drop(*forced)

    def outside_heaviest_forest(self, left: set[int], halves: list[tuple[int, int]]) -> set[int]:
        """The edges of an undirected graph need no proof, since Kruskal's algorithm is exact."""
        parent = list(range(len(self.given)))

        def root(v: int) -> int:
            while parent[v] != v:
                parent[v] = parent[parent[v]]
                v = parent[v]
            return v

        ends = {edge: (u, v) for (u, edge), (_, v) in zip(halves[::2], halves[1::2], strict=True)}
        outside = set()
        for edge in sorted(ends.keys() & left, key=self.weight.__getitem__, reverse=True):
            u, v = map(root, ends[edge])
            parent[u] = v
            if u == v:
                outside.add(edge)
        return outside

    def end(self, bound: int, *taken: int) -> int:
        """Gives the weight of the proof's set, which must be valid in the user's graph."""
        require(bound == self.bound, "the steps prove another bound than the proof claims")
        chosen = set(taken)
        require(chosen <= self.original.after.keys(), "the set names an unknown vertex")
        require(not chosen & self.kept, "the set takes what must be kept")
        require(self.removed <= chosen, "the set lacks what must be removed")
        require(not self.original.has_cycle(self.original.after.keys() - chosen), "a cycle is left")
        return sum(self.given[v] for v in chosen)

    def holding(self, *vertices: int) -> Graph:
        require(all(v in self.weight for v in vertices), "the graph has no such vertex any more")
        return self.graph

    def drop(self, *vertices: int) -> None:
        """Deleting vertices cannot raise the optimum."""
        for v in vertices:
            self.holding(v).delete(v)
            del self.weight[v]

    def cut(self, *ends: int) -> None:
        """Nor can deleting edges."""
        for u, v in zip(ends[::2], ends[1::2], strict=True):
            self.holding(u, v).cut(u, v)

    def pay(self, amount: int, *cycle: int) -> None:
        """A set takes a vertex of the cycle, so it pays this amount at least once."""
        members, _ = self.holding(*cycle).cycle_row(set(cycle))
        require(amount >= 0, "the amount is negative")
        require(all(self.weight[v] >= amount for v in members), "a vertex cannot pay so much")
        for v in members:
            self.weight[v] -= amount
        self.bound += amount

    def merge(self, u: int, v: int) -> None:
        """Contracts an edge. A set that took either end can take the result, for no more."""
        graph = self.holding(u, v)
        require(not graph.directed, "only the edges of an undirected graph can be merged")
        require(u != v and v in graph.after[u], "there is no edge to merge along")
        for other, count in list(graph.after[v].items()):
            if other != u or count > 1:
                graph.join(u, u if other == v else other, count)
        self.weight[u] = min(self.weight[u], self.weight[v])
        self.drop(v)

    def bypass(self, v: int) -> None:
        """Some optimum lets v stay, so arcs can lead past it.

        Every cycle through v passes a predecessor. A set can take those in place of v, or the only
        one that stays if they are all paired. The same holds for the successors.
        """
        graph = self.holding(v)
        require(graph.directed, "only a vertex of a digraph can be bypassed")
        require(v not in graph.after[v], "a vertex with a loop cannot stay")

        def can_replace(side: dict[int, int]) -> bool:
            weights = [self.weight[u] for u in side]
            are_paired = all(graph.are_paired(*pair) for pair in combinations(side, 2))
            return (max(weights, default=0) if are_paired else sum(weights)) <= self.weight[v]

        is_needless = can_replace(graph.before[v]) or can_replace(graph.after[v])
        require(is_needless, "its neighbours cannot replace the vertex")
        for tail, head in product(graph.before[v], graph.after[v]):
            graph.join(tail, head)
        self.drop(v)

    def take(self, u: int, v: int) -> None:
        """Some optimum takes u. A set that lets u stay takes all that are paired with u, such as v.

        It can take u in place of v, if v is then on no cycle or has only edges that u had.
        """
        graph = self.holding(u, v)
        require(v not in graph.after[v], "a vertex with a loop cannot replace another")
        require(graph.are_paired(u, v), "the two vertices are not paired")
        require(self.weight[u] <= self.weight[v], "the vertex is heavier than the one it replaces")
        is_stranded, is_covered = False, True
        for side in graph.before, graph.after:
            left = {w: count for w, count in side[v].items() if not graph.are_paired(u, w)}
            left.pop(u, None)
            is_stranded |= sum(left.values()) < graph.ways_on
            is_covered &= all(w in side[u] for w in left)
            is_covered &= graph.directed or all(count == 1 for count in left.values())
        require(is_stranded or is_covered, "the other vertex could close a cycle")
        self.bound += self.weight[u]
        self.drop(u)


class Part:
    """A search tree, which shows that every set takes ``goal`` units of weight from some vertices.

    Their weights are rounded down to whole units. ``fixed`` holds the values of x in the subtree
    at hand, and ``waiting`` holds those of the subtrees that are still to come.
    """

    RULES = "cycle", "clique", "dense", "half", "branch", "fix", "leaf"

    def __init__(self, whole: Reductions, unit: int, goal: int, *members: int) -> None:
        require(unit > 0, "the unit is not positive")
        self.whole, self.graph, self.unit, self.goal = whole, whole.holding(*members), unit, goal
        self.weight = {v: whole.weight[v] // unit for v in members}
        self.rows: dict[int, Row] = {}
        self.fixed: dict[int, int] = {}
        self.waiting: list[dict[int, int]] = []
        self.is_closed = False

    def own(self, vertices: Iterable[int]) -> set[int]:
        members = set(vertices)
        require(members <= self.weight.keys(), "a vertex lies outside the part")
        return members

    def row(self, number: int) -> Row:
        require(number in self.rows, "there is no such row")
        return self.rows[number]

    def cycle(self, number: int, *members: int) -> None:
        self.rows[number] = self.graph.cycle_row(self.own(members))

    def clique(self, number: int, *members: int) -> None:
        self.rows[number] = self.graph.clique_row(self.own(members))

    def dense(self, number: int, *numbers: int) -> None:
        self.rows[number] = self.graph.dense_row([self.own(group) for group in groups(numbers)])

    def half(self, number: int, *numbers: int) -> None:
        """Half a sum of rows, and of some bounds -x(v) >= -1. As x is whole, all rounds up."""
        rows, bounded = groups(numbers, 2)
        total, needed = Counter(dict.fromkeys(self.own(bounded), -1)), -len(set(bounded))
        for coefficients, least in map(self.row, rows):
            total.update(coefficients)
            needed += least
        self.rows[number] = {v: (c + 1) // 2 for v, c in total.items()}, (needed + 1) // 2

    def relaxed(self, divisor: int, multiples: Sequence[int]) -> tuple[int, dict[int, int]]:
        """By how much this subtree's bound exceeds goal - 1, and what is left of each weight.

        For multipliers y >= 0, a set weighs at least y * needed + (weight - y * coefficients) * x.
        That is a whole number, so any excess proves the goal. All figures are times ``divisor``.
        """
        require(divisor > 0, "the divisor is not positive")
        left = {v: weight * divisor for v, weight in self.weight.items()}
        excess = (1 - self.goal) * divisor
        for number, y in zip(multiples[::2], multiples[1::2], strict=True):
            require(y >= 0, "a multiplier is negative")
            coefficients, needed = self.row(number)
            excess += y * needed
            for v, coefficient in coefficients.items():
                left[v] -= y * coefficient
        return excess + sum(rest * self.fixed.get(v, rest < 0) for v, rest in left.items()), left

    def decide(self, v: int, value: int) -> None:
        require(value in (0, 1), "a vertex is either taken or not")
        require(v not in self.fixed, "the vertex is already decided")
        self.fixed[v] = value

    def branch(self, v: int, value: int) -> None:
        """The subtree with this value comes first, and then the one with the other."""
        self.own([v])
        self.waiting.append(self.fixed | {v: 1 - value})
        self.decide(v, value)

    def fix(self, divisor: int, *numbers: int) -> None:
        """Decides vertices whose other value would bring the bound to the goal."""
        stay, go, multiples = groups(numbers, 3)
        excess, left = self.relaxed(divisor, multiples)
        for value, vertices in enumerate([stay, go]):
            for v in self.own(vertices):
                otherwise = excess - min(0, left[v]) + left[v] * (1 - value)
                require(otherwise > 0, "a vertex may have its other value")
                self.decide(v, value)

    def leaf(self, divisor: int, *multiples: int) -> None:
        """Closes the subtree at hand, and goes on to the next."""
        require(self.relaxed(divisor, multiples)[0] > 0, "the rows do not reach the goal")
        if self.waiting:
            self.fixed = self.waiting.pop()
        else:
            self.is_closed = True
            self.whole.bound += self.goal * self.unit
            self.whole.drop(*self.weight)


def groups(numbers: Sequence[int], count: int = 0) -> list[Sequence[int]]:
    """Splits numbers into lists, each of which begins with its length. ``count`` says how many."""
    lists, at = [], 0
    while at < len(numbers) and numbers[at] >= 0:
        lists.append(numbers[at + 1 : at + 1 + numbers[at]])
        at += 1 + numbers[at]
    require(at == len(numbers) and count in (0, len(lists)), "a list has the wrong length")
    return lists


def lines_of(path: str) -> Generator[str, None, None]:
    with open(path, "rb") as file:
        for line in gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file:
            yield line.decode("ascii", "replace").strip()


def check(path: str, question: Question) -> tuple[Fraction, Fraction]:
    """The bound, and the weight of the proof's set. A ``ValueError`` names the step that fails."""
    whole, part, weight, where = Reductions(question), None, None, "at the start"
    try:
        for place, line in enumerate(lines_of(path), 1):
            rule, *words = line.split(" ")
            where = f"line {place}, step {rule[:20]!a}"
            require(weight is None, "the proof goes on after its end")
            if place == 1:
                require(line == "nx-fvs proof 1", "this is not a proof of version 1")
            elif place == 2:
                require(line == f"problem {whole.kind}", f"the proof is not about {whole.kind}")
            elif place == 3:
                is_same = line == f"graph {whole.fingerprint}"
                require(is_same, "the proof is for other edges, weights, keep or remove")
            elif part:
                require(rule in Part.RULES, "there is no such step inside a part")
                getattr(part, rule)(*map(int, words))
                part = None if part.is_closed else part
            elif rule == "part":
                part = Part(whole, *map(int, words))
            else:
                require(rule in Reductions.RULES, "there is no such step outside a part")
                weight = getattr(whole, rule)(*map(int, words))  # Only `end` gives one.
        require(weight is not None, "the proof is cut short after this step")
    except TypeError:
        raise ValueError(f"{path}: {where}: the step has too few or too many numbers") from None
    except (EOFError, zlib.error, gzip.BadGzipFile, ValueError) as error:
        raise ValueError(f"{path}: {where}: {error}") from None
    return Fraction(whole.bound, whole.scale), Fraction(weight or 0, whole.scale)


def table(path: str, widths: tuple[int, ...]) -> list[list[str]]:
    """Commas divide a line's words, or spaces if it has none."""
    with open(path, encoding="utf-8-sig") as file:
        lines = [line.strip() for line in file if line.strip()[:1] not in "#"]
    rows = [re.split(r"\s*,\s*" if "," in line else r"\s+", line) for line in lines]
    for line, row in zip(lines, rows, strict=True):
        require(len(row) in widths and '"' not in line, f"{path}: cannot read the line {line!r}")
    return rows


def number(text: str) -> Weight:
    """A decimal is the float that Python reads, at its exact value. '1/3' is exact too."""
    if re.fullmatch(r"[-+]?\d+(/0*[1-9]\d*)?", text):
        return Fraction(text)
    return None if float(text) == math.inf else Fraction(float(text))


def question_of(options: argparse.Namespace) -> Question:
    def ends(pair: Sequence[str]) -> str:
        return ",".join(pair[:2] if options.directed else sorted(pair[:2]))

    rows = table(options.edges, (2, 3))
    if not options.multigraph:
        rows = list({(ends(row), *row[2:3] * options.arcs): row for row in rows}.values())
    given = {row[0]: row[1] for row in table(options.weights, (2,))} if options.weights else {}
    nodes = list(dict.fromkeys([*(v for row in rows for v in row[:2]), *given]))
    members = [(v, given.get(v, "1")) for v in nodes]
    keep, remove = set(options.keep), set(options.remove)
    if options.arcs:
        members = [(ends(row), [*row, "1"][2]) for row in rows]
        keep, remove = ({ends(edge.split(",")) for edge in edges} for edges in (keep, remove))
    require(keep | remove <= dict(members).keys(), "--keep or --remove names something unknown")
    place = {v: i for i, v in enumerate(nodes)}
    edges = [(place[row[0]], place[row[1]]) for row in rows]
    weights = [None if member in keep else number(text) for member, text in members]
    removed = [member in remove for member, _ in members]
    return Question(nodes, edges, options.directed, options.arcs, weights, removed)


def main() -> None:
    parser = argparse.ArgumentParser(description="Check a proof that nx-fvs wrote.")
    parser.add_argument("proof")
    parser.add_argument("edges", help="an edge a line: its ends, and for --arcs perhaps a weight")
    parser.add_argument("--weights", help="a node and its weight a line; the others weigh 1")
    for flag in "--directed", "--multigraph", "--arcs":
        parser.add_argument(flag, action="store_true")
    for flag in "--keep", "--remove":
        parser.add_argument(flag, nargs="+", action="extend", default=[], help="an edge is A,B")
    options = parser.parse_args()
    try:
        bound, weight = check(options.proof, question_of(options))
    except (OSError, OverflowError, ValueError) as error:
        sys.exit(f"not proven: {error}")
    print(f"no set weighs less than {bound}, and the proof holds one of weight {weight}")


if __name__ == "__main__":
    main()
