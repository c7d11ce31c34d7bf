import math
import os
import pickle
import random
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import oracle
import pytest

import nx_fvs
from nx_fvs.ilp import solvers

MODES = [{}] + [
    {"method": method, "solver": solver, "presolve": presolve}
    for method in ("flow", "cycle", "subset")
    for solver in solvers.available()
    for presolve in (True, False)
]
every_mode = pytest.mark.parametrize("mode", MODES, ids=lambda m: "-".join(map(str, m.values())))

# Graphs on which lp_solve's defaults report a wrong optimum; the optima are by exhaustive search.
SEVEN = "06 01 02 04 15 13 14 24 25 36 45 56"
HARD = [
    ("03 01 04 14 12 13 23 34", [10**9 + k for k in (1, 6, 2, 0, 2)], 2000000001),
    (SEVEN, [8.9e-11, 9.5e-11, 8.4e-11, 6.8e-11, 4e-12, 6e-11, 1e-10], 1.32e-10),
    ("02 03 04 13 14 24 23", [5.3e-11, 1.5e-11, 4.2e-11, 9.7e-11, 7.1e-11], 5.7e-11),
    (
        "04 01 06 12 14 15 17 13 24 35 47 56 57 67",
        [10**k for k in (0, 4, 8, 7, 6, 12, 4, 7)],
        20000,
    ),
    (SEVEN, [10**k for k in (12, 11, 11, 10, 8, 0, 7)], 110000001),
]

EXACT_KINDS = {
    "small": lambda rng: rng.randint(1, 20),
    "signed": lambda rng: rng.randint(-2, 6),
    "nearly equal": lambda rng: 2**58 + rng.randint(0, 9),
    "spread": lambda rng: 10 ** rng.randint(0, 17),
    "big integers": lambda rng: rng.randint(1, 9) * 10 ** rng.randint(0, 400) + 1,
    "fractions": lambda rng: Fraction(rng.randint(1, 9), rng.randint(1, 9)),
    "decimals": lambda rng: Decimal(rng.randint(1, 999)) / 100,
}
ROUNDED_KINDS = {
    "tiny": lambda rng: rng.random() * 1e-11,
    "subnormal": lambda rng: rng.randint(1, 99) * 5e-324,
    "huge": lambda rng: rng.random() * 1e300,
    "close floats": lambda rng: 1 + rng.random() * 1e-7,
    "spread floats": lambda rng: rng.random() * 10.0 ** rng.randint(-300, 300),
    "mixed": lambda rng: rng.choice([0, 0.1, 3, Fraction(1, 3), 10**30, 1e-30]),
}


def assert_minimal_and_valid(G, nodes):
    assert oracle.leaves_no_cycle(G, nodes)
    for v in nodes:
        assert G.nodes[v].get("weight", 1) < 0 or not oracle.leaves_no_cycle(G, nodes - {v})


@every_mode
@pytest.mark.parametrize("kind", [*EXACT_KINDS, *ROUNDED_KINDS])
def test_agrees_with_exhaustive_search(mode, kind):
    rng = random.Random(f"{mode}{kind}")
    for _ in range(4 if mode else 60):
        G = oracle.random_graph(rng, 7 if mode else 9, (EXACT_KINDS | ROUNDED_KINDS)[kind])
        result = nx_fvs.solve(G, **mode)
        best = oracle.graph_optimum(G)
        excess = oracle.exact_weight(G, result.nodes) - best
        assert excess <= (0 if kind in EXACT_KINDS else best / 10**9)
        assert result.optimal
        assert (result.lower_bound, result.gap) == (result.weight, 0)
        assert_minimal_and_valid(G, result.nodes)


@every_mode
@pytest.mark.parametrize(("edges", "weights", "optimum"), HARD)
def test_weights_that_fool_lp_solve(mode, edges, weights, optimum):
    G = nx.Graph((int(a), int(b)) for a, b in edges.split())
    result = nx_fvs.solve(G, weight=dict(enumerate(weights)), **mode)
    assert result.optimal
    assert type(result.weight) is type(optimum)
    assert result.weight == pytest.approx(optimum, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("graph", "optimum"),
    [
        (nx.karate_club_graph, 7),
        (nx.les_miserables_graph, 28),
        (nx.davis_southern_women_graph, 11),
        (nx.florentine_families_graph, 2),
    ],
)
def test_flow_proves_the_classic_graphs(graph, optimum):
    result = nx_fvs.solve(graph(), method="flow")
    assert (result.weight, result.optimal, result.method) == (optimum, True, "flow")


@every_mode
def test_keep_and_remove(mode):
    rng = random.Random(str(mode))
    for _ in range(6):
        G = oracle.random_graph(rng, 7)
        keep = {v for v in G if rng.random() < 0.25}
        remove = {v for v in G if v not in keep and rng.random() < 0.15}
        rest = G.subgraph(set(G) - remove).copy()
        nx.set_node_attributes(rest, dict.fromkeys(keep, math.inf), "weight")
        expected = oracle.graph_optimum(rest) + oracle.exact_weight(G, remove)
        if expected == math.inf:
            with pytest.raises(nx.NetworkXUnfeasible, match="cycle"):
                nx_fvs.solve(G, keep=keep, remove=remove, **mode)
            continue
        result = nx_fvs.solve(G, keep=iter(keep), remove=iter(remove), **mode)
        assert result.weight == expected
        assert remove <= result.nodes
        assert not keep & result.nodes


@every_mode
def test_any_hashable_node_and_any_kind_of_graph(mode):
    names = [1, "a", (2, 3), frozenset({4}), 2.5, object()]
    G = nx.freeze(nx.complete_graph(names))
    assert len(nx_fvs.min_weight_fvs(G, **mode)) == 4
    assert len(nx_fvs.min_weight_fvs(G.subgraph(names[:4]), **mode)) == 2
    assert len(nx_fvs.min_weight_fvs(nx.DiGraph(G).to_undirected(as_view=True), **mode)) == 4
    assert nx_fvs.min_weight_fvs(nx.Graph(), **mode) == set()
    pair = nx.MultiGraph([(0, 1), (0, 1), (1, 2)])
    assert nx_fvs.min_weight_fvs(pair, weight=lambda v: 5 - v, **mode) == {1}
    assert nx_fvs.min_weight_fvs(nx.restricted_view(pair, [], [(0, 1, 0)]), **mode) == set()


def test_ways_to_give_weights():
    G = nx.cycle_graph(3)
    nx.set_node_attributes(G, {0: np.float32(2.5), 1: np.uint8(3)}, "cost")
    assert nx_fvs.min_weight_fvs(G, weight="cost") == {2}
    assert nx_fvs.solve(G, weight="cost", keep=[2]).weight == 2.5
    assert nx_fvs.solve(G, weight={0: math.inf, 1: 4, 2: math.inf}).weight == 4
    with pytest.warns(UserWarning, match="'price'") as caught:
        assert nx_fvs.solve(G, weight="price").weight == 1
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"method": "fast"}, ValueError, "'fast'.*'auto'.*'flow'"),
        ({"solver": "gurobi"}, ValueError, "'gurobi'.*'lp_solve'.*'highs'"),
        ({"presolve": False}, ValueError, "flow"),
        ({"presolve": "no"}, TypeError, "presolve"),
        ({"time_limit": -1}, ValueError, "time_limit.*-1"),
        ({"time_limit": math.nan}, ValueError, "time_limit"),
        ({"time_limit": "1"}, TypeError, "time_limit"),
        ({"seed": 0.5}, TypeError, "seed"),
        ({"keep": [9]}, nx.NodeNotFound, "keep holds 9.*0, 1, 2"),
        ({"remove": 1}, TypeError, "remove"),
        ({"keep": [1], "remove": [1]}, ValueError, "node 1"),
        ({"keep": [0, 1, 2]}, nx.NetworkXUnfeasible, r"\[0, 1, 2\]"),
        ({"weight": {0: 1, 1: 1}}, KeyError, "node 2"),
        ({"weight": [1, 2, 3]}, TypeError, "mapping"),
        ({"weight": {0: 1, 1: math.nan, 2: 1}}, ValueError, "node 1"),
        ({"weight": {0: 1, 1: Decimal("NaN"), 2: 1}}, ValueError, "node 1"),
        ({"weight": {0: 1, 1: -math.inf, 2: 1}}, ValueError, "node 1"),
        ({"weight": {0: 1, 1: None, 2: 1}}, TypeError, "node 1"),
        ({"weight": {0: 1, 1: "2", 2: 1}}, TypeError, "node 1"),
    ],
)
def test_bad_input_is_named(arguments, error, words):
    with pytest.raises(error, match=words):
        nx_fvs.min_weight_fvs(nx.cycle_graph(3), **arguments)


@pytest.mark.parametrize(
    "mode", [m for m in MODES if m.get("presolve", True) or m["method"] == "flow"]
)
def test_running_out_of_time_leaves_a_set_and_a_bound(mode):
    G = nx.gnm_random_graph(200, 1200, seed=1)
    with pytest.raises(nx_fvs.NotOptimalError) as caught:
        nx_fvs.min_weight_fvs(G, time_limit=0.1, **mode)
    result = pickle.loads(pickle.dumps(caught.value)).result
    assert_minimal_and_valid(G, result.nodes)
    assert 0 <= result.lower_bound < result.weight == len(result.nodes)
    assert result.gap == (result.weight - result.lower_bound) / result.weight


def test_is_fvs_agrees_with_networkx():
    rng = random.Random(1)
    for _ in range(300):
        G = oracle.random_graph(rng)
        nodes = {v for v in G if rng.random() < 0.4}
        assert nx_fvs.is_fvs(G, nodes) is oracle.leaves_no_cycle(G, nodes)


def test_a_view_that_hides_an_edge_from_one_end_is_refused():
    view = nx.subgraph_view(nx.complete_graph(40), filter_edge=lambda u, v: (u, v) != (3, 5))
    with pytest.raises(ValueError, match=r"\(5, 3\)|\(3, 5\)"):
        nx_fvs.solve(view)


def test_many_heavy_floats_leave_room_for_the_light_ones():
    rng, count = random.Random(1), 60_000
    G = nx.Graph((3 * t + a, 3 * t + (a + 1) % 3) for t in range(count) for a in range(3))
    weights = {v: 25000.0 if v % 3 else rng.random() for v in G}
    assert nx_fvs.min_weight_fvs(G, weight=weights) == set(range(0, 3 * count, 3))


def test_the_set_does_not_depend_on_the_hash_seed():
    program = (
        "import networkx as nx, nx_fvs\n"
        "G = nx.relabel_nodes(nx.gnm_random_graph(60, 100, seed=1), str)\n"
        "T = nx.relabel_nodes(G, lambda v: (v,))\n"
        "for H in G, G.subgraph(list(G)[:29]), T.subgraph(list(T)[:29]):\n"
        "    print(sorted(nx_fvs.min_weight_fvs(H)))"
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", program], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    }
    assert len(outputs) == 1
