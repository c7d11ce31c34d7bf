"""Proofs on graphs of up to 70 nodes, whose trees are deep. The checker must accept each, and its
bound must be the optimum of the engines, or lie below it if time ran out.

index % 4        a graph, a digraph, a digraph rich in two-way arcs, or an arc set
index // 4 % 3   unit, integer or float weights
index // 12 % 2  without or with a short time limit
"""

from __future__ import annotations

import tempfile
from collections import Counter
from pathlib import Path
from random import Random
from typing import Any

import networkx as nx

import nx_fvs
from nx_fvs.proofs import checker
from tools.soak.trial import require


def expected(graphs: int) -> set[str]:
    """What a run has to exercise, whatever its length."""
    return {f"step {rule}" for rule in (*checker.Reductions.RULES, *checker.Part.RULES)}


def check(seed: int, index: int, counts: Counter[str]) -> None:
    """Raises :class:`Fault`, or whatever the package raised."""
    rng, shape = Random(f"{seed}/{index}"), index % 4
    n = rng.randint(15, 35) if shape == 3 else rng.randint(25, 70)
    G = nx.gnm_random_graph(n, int(n * rng.uniform(2, 4.5 if shape else 2.8)), rng, shape > 0)
    if shape == 2:
        G.add_edges_from([(v, u) for u, v in G.edges if rng.random() < 0.6])
    members, solve = (list(G.edges), nx_fvs.solve_fas) if shape == 3 else (list(G), nx_fvs.solve)
    draw = [lambda: 1, lambda: rng.randint(1, 20), rng.random][index // 4 % 3]
    kept, removed = rng.sample(members, 2)
    question: dict[str, Any] = {"weight": {member: draw() for member in members}}
    question |= {"keep": [kept], "remove": [removed]}
    limit = rng.uniform(0, 0.02) if index // 12 % 2 else None
    optimum = solve(G, **question).weight
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof")
        result = solve(G, **question, proof=path, time_limit=limit, seed=index, workers=2)
        bound = nx_fvs.check_proof(G, path, **question)
        counts.update({f"step {line.split()[0]}" for line in path.read_text().splitlines()[3:]})
    require(bound <= optimum, f"the proof gives {bound}, above the optimum {optimum}")
    require(result.lower_bound * (1 - 1e-9) <= bound <= result.lower_bound, f"{bound}, {result}")
    require(limit is not None or result.optimal, f"{result} is not proven")
