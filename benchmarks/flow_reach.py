"""How far the flow model reaches, by the solver's own verdict.

The model runs alone on every piece that the reductions leave: it starts from the greedy set, and no
engine runs before or after it. Times are CPU seconds of this process, so HiGHS is not covered.
"""

from __future__ import annotations

import argparse
import math
import time

import networkx as nx

from benchmarks.paper import random_graph
from nx_fvs.ilp.model_run import ModelRun
from nx_fvs.native.control import Control, OutOfTime
from nx_fvs.native.kernel import Kernel
from nx_fvs.problems import Undirected
from nx_fvs.search.decomposition import first_piece

CLASSICS = {
    "karate": nx.karate_club_graph,
    "Les Misérables": nx.les_miserables_graph,
    "Davis": nx.davis_southern_women_graph,
    "Florentine": nx.florentine_families_graph,
}
GRAPHS, NEEDED = 5, 4


def seconds_to_verdict(G: nx.Graph, cap: float, *, presolve: bool = True) -> float:
    """Infinite if the solver gives no verdict within ``cap``."""
    G = nx.convert_node_labels_to_integers(G)
    weights = [weight for _, weight in G.nodes(data="weight", default=1)]
    problem = Undirected.from_edges(len(G), list(G.edges), weights)
    began = time.process_time()

    def watch_the_cap() -> None:
        if time.process_time() - began > cap:
            raise OutOfTime

    control = Control(on_poll=watch_the_cap)
    parts = [problem]
    if presolve:
        parts = Kernel(problem, control, solve_small=False, for_model=True).pieces
    for part in parts:
        model = ModelRun(first_piece(part), "flow", "lp_solve")
        try:
            (model.solve_strengthened if presolve else model.solve_published)(control)
        except OutOfTime:
            return math.inf
        if model.claim is None:
            return math.inf
    return time.process_time() - began


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.flow_reach", description=__doc__)
    add = parser.add_argument
    add("--cap", type=float, default=10, help="seconds for one graph (default: %(default)s)")
    add("--min-n", type=int, default=50, help="the first size (default: %(default)s)")
    add("--step", type=int, default=5, help="between sizes (default: %(default)s)")
    add("--speed-up", type=float, default=1100, help="cap of the published model, in our times")
    options = parser.parse_args()

    seconds_to_verdict(nx.petersen_graph(), options.cap)  # Imports are no part of any figure.
    for name, graph in CLASSICS.items():
        print(f"{name}: {seconds_to_verdict(graph(), options.cap):.3f} s", flush=True)

    G = random_graph(17, 100, 0, 0)
    ours = seconds_to_verdict(G, options.cap)
    cap = options.speed_up * ours
    published = seconds_to_verdict(G, cap, presolve=False)
    sign, published = (">", cap) if published > cap else ("", published)
    print(
        f"(17, 100): {ours:.4f} s, published {sign}{published:.1f} s, {sign}{published / ours:.0f}x"
    )

    n, misses = options.min_n, 0
    while misses <= GRAPHS - NEEDED:
        graphs = (random_graph(n, 3 * n, index, 0) for index in range(GRAPHS))
        times = [seconds_to_verdict(G, options.cap) for G in graphs]
        print(f"gnm({n}, {3 * n}):", *(f"{seconds:.2f}" for seconds in times), flush=True)
        n, misses = n + options.step, times.count(math.inf)


if __name__ == "__main__":
    main()
