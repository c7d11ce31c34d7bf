"""Each step of branch and cut, and in the checked build each pruning of a bitset search.

The index picks the problem. A piece of up to 18 vertices is checked against all its optima, and a
larger one against the optimum that igraph gives.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from random import Random

import numpy as np

from nx_fvs.graph.arrays import KEPT
from nx_fvs.native import routines
from nx_fvs.native.control import Control
from nx_fvs.native.engine import Ending, NativeSearch, Settings, Subproblem
from nx_fvs.native.kernel import Kernel
from nx_fvs.native.trace import IS_CHECKED, Event, Step, Tracer
from nx_fvs.problems import Directed, Undirected
from nx_fvs.problems.arcs import Arcs
from nx_fvs.problems.vertex_cover import VertexCover
from nx_fvs.search.problem import Problem
from tools.soak import cases, references
from tools.soak.cases import Case
from tools.soak.listener import KnownOptima
from tools.soak.trial import require

PROBLEMS: list[type[Problem]] = [Undirected, Directed, VertexCover, Arcs]
BITSETS = {"undirected": "bitset", "directed": "directed_bitset", "vertex_cover": "cover_bitset"}
_BRANCH_AND_CUT = ["branch_and_cut", "deepening", "rough_branch_and_cut"]
_MOST_FOR_ALL_OPTIMA = 18
_SIZES = {  # the nodes and the mean degree, of a small graph and of a larger one
    "undirected": ((15, 6), (22, 5)),
    "directed": ((15, 6), (24, 6)),
    "vertex_cover": ((16, 6), (36, 8)),
    "arcs": ((6, 3), (12, 5)),
}


def expected(graphs: int) -> set[str]:
    for_proofs = Step.DUAL, Step.SET  # The checker judges those.
    labels = {f"branch and cut: {step.name}" for step in Step if step not in for_proofs}
    labels |= {f"{name}: {Step.PRUNING.name}" for name in BITSETS.values() if IS_CHECKED}
    return labels | {f"problem: {kind.name}" for kind in PROBLEMS} | {"subtrees"}


def random_piece(rng: Random, kind: type[Problem], *, is_small: bool) -> Problem:
    n, degree = _SIZES[kind.name][not is_small]
    while True:
        edges = cases.random_case(rng, n, degree, kind.directed, "unit").edges
        size = len(edges) if kind is Arcs else n
        # igraph cannot be trusted with wide weights.
        names = ["unit", "small"] + ["wide integer"] * (size <= _MOST_FOR_ALL_OPTIMA)
        weigh = cases.WEIGHTS[rng.choice(names)]
        weights = [weigh(rng) for _ in range(size)]
        if kind is VertexCover:  # Its reductions would leave nothing of so small a graph.
            return kind.from_edges(n, sorted({(a, b) for a, b in edges if a != b}), weights)
        whole = (
            Arcs.from_ends(edges, weights) if kind is Arcs else kind.from_edges(n, edges, weights)
        )
        if pieces := Kernel(whole, Control(), solve_small=False).pieces:
            return pieces[-1]


def as_case(problem: Problem) -> Case:
    """The same question for the references: arcs as a line graph, and a cover as two-way arcs."""
    if isinstance(problem, Arcs):
        edges = np.argwhere(problem.ends[:, 1, None] == problem.ends[:, 0]).tolist()
    else:
        tails = np.repeat(np.arange(problem.n), np.diff(problem.indptr))
        edges = np.column_stack([tails, problem.indices]).tolist()
    directed = not isinstance(problem, Undirected)
    kept = problem.weights == KEPT
    return Case(
        [(a, b) for a, b in edges if directed or a < b],
        np.where(kept, 0, problem.weights).tolist(),
        frozenset(np.flatnonzero(kept).tolist()),
        directed,
        "small",
    )


def known_optima(problem: Problem) -> tuple[KnownOptima, int]:
    """The listener, and the optimal weight."""
    case, is_small = as_case(problem), problem.n <= _MOST_FOR_ALL_OPTIMA
    optima = references.all_optima(case) if is_small else [references.by_igraph(case)]
    weight = int(case.weigh(optima[0]))
    return KnownOptima(problem.n, optima, weight, is_complete=is_small), weight


def search(
    name: str,
    problem: Problem,
    listener: Callable[[Event], None],
    rng: Random,
    root: Subproblem | None = None,
) -> tuple[int, int]:
    """Gives the optimal weight, and how many subtrees were given to other searches on the way."""
    control = Control()
    tracer = Tracer(problem.n, listener, control)
    # A poor first set leaves the search more to do.
    best = routines.greedy(problem) if rng.random() < 0.5 else problem.weights != KEPT
    upper, roots = int(problem.weights[best].sum()), [root]
    for part in roots:
        engine = NativeSearch(name, problem, Settings(seed=rng.getrandbits(64)), part)
        engine.tracer, ending, lower = tracer, Ending.PAUSED, 0
        while ending is Ending.PAUSED:
            ending, upper, lower = engine.run(best, upper, lower, rng.choice([1, 10**5]), control)
            if ending is Ending.PAUSED and rng.random() < 0.2:
                roots += engine.give(1)
        require(ending is Ending.PROVED, f"{name} ended with {ending}")
    return upper, len(roots) - 1


def check(seed: int, index: int, counts: Counter[str]) -> None:
    """Raises :class:`Fault`, or whatever the package raised."""
    rng, (turn, slot) = Random(f"{seed}/{index}"), divmod(index, len(PROBLEMS))
    problem = random_piece(rng, PROBLEMS[slot], is_small=turn % 4 > 0)
    listener, optimum = known_optima(problem)
    counts[f"problem: {problem.name}"] += 1
    bitsets = [BITSETS[problem.name]] if problem.name in BITSETS else []
    for name in _BRANCH_AND_CUT + bitsets:
        listener.judged.clear()
        weight, subtrees = search(name, problem, listener, rng)
        require(weight == optimum, f"{name} proved {weight}, and the optimum is {optimum}")
        who = name if name in bitsets else "branch and cut"
        counts += Counter({f"{who}: {step.name}": k for step, k in listener.judged.items()})
        counts += Counter(subtrees=subtrees)
