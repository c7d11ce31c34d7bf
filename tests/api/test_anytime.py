"""``approximate_fvs``, and ``solve`` with a time limit, ``max_gap`` or ``start``."""

import math
import os
import random
import subprocess
import sys
from pathlib import Path

import clock
import networkx as nx
import oracle
import pytest

import nx_fvs
from nx_fvs.ilp import solvers

METHODS = ["auto", "flow", "cycle", "subset", "approximate"]
SOLVER = solvers.available()[0]
HARD = nx.gnm_random_graph(600, 3000, seed=1)


def test_small_graphs_get_their_optimum():
    rng = random.Random(1)
    for _ in range(150):
        G = oracle.random_graph(rng, 9, lambda rng: rng.randint(-2, 20))
        nodes = nx_fvs.approximate_fvs(G)
        assert oracle.leaves_no_cycle(G, nodes)
        assert oracle.exact_weight(G, nodes) == oracle.graph_optimum(G)


def test_solve_gives_the_approximate_set_with_a_bound():
    result = nx_fvs.solve(HARD, method="approximate", seed=3)
    assert result.nodes == nx_fvs.approximate_fvs(HARD, seed=3)
    assert result.weight / 2 <= result.lower_bound < result.weight
    assert (result.method, result.optimal) == ("approximate", False)
    assert oracle.leaves_no_cycle(HARD, result.nodes)


def test_the_set_is_the_same_for_any_hash_seed():
    code = (
        "import networkx as nx, nx_fvs;"
        "G = nx.relabel_nodes(nx.gnm_random_graph(300, 1200, seed=1), str);"
        "print(sorted(nx_fvs.approximate_fvs(G)))"
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", code],
            cwd=Path(__file__).parents[2],
            env=os.environ | {"PYTHONHASHSEED": seed},
        )
        for seed in "12"
    }
    assert len(outputs) == 1


def test_keep_and_remove_hold_in_the_approximation():
    nodes = nx_fvs.approximate_fvs(HARD, keep=range(30), remove=range(30, 60), time_limit=0.05)
    assert nodes & set(range(60)) == set(range(30, 60))
    assert oracle.leaves_no_cycle(HARD, nodes)


def test_a_proof_ends_the_approximation():
    result = nx_fvs.solve(nx.grid_2d_graph(9, 9), method="approximate", time_limit=10**6)
    assert (result.weight, result.optimal) == (22, True)  # Luccio (1998)


def test_min_weight_fvs_refuses_to_approximate():
    with pytest.raises(ValueError, match="unknown method 'approximate'"):
        nx_fvs.min_weight_fvs(HARD, method="approximate")
    with pytest.raises(ValueError, match="presolve=False needs"):
        nx_fvs.solve(HARD, method="approximate", presolve=False)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("limit", [0, 0.1])
def test_every_method_has_a_set_and_a_bound_at_any_size(method, limit, monkeypatch):
    clock.count_work_as_time(monkeypatch)
    # A cubic graph needs (n + 2) / 4 vertices, and few more.
    G = nx.random_regular_graph(3, 12_000, seed=2)
    result = nx_fvs.solve(G, method=method, solver=SOLVER, time_limit=limit)
    assert (3000 if limit else 1500) <= result.lower_bound <= 3001 <= result.weight <= 3030
    assert nx_fvs.is_fvs(G, result.nodes)


def test_many_pieces_are_all_solved():
    part = nx.gnm_random_graph(64, 170, seed=1)
    G = nx.disjoint_union_all([part] * 40)
    assert len(nx_fvs.min_weight_fvs(G)) == 40 * len(nx_fvs.min_weight_fvs(part))
    result = nx_fvs.solve(G, method="approximate")
    assert len(result.stats["pieces"]) == 40
    assert result.weight <= 1.02 * 40 * len(nx_fvs.min_weight_fvs(part))


@pytest.mark.parametrize("method", METHODS)
def test_max_gap_ends_a_search_that_would_not_end(method):
    result = nx_fvs.solve(HARD, method=method, solver=SOLVER, max_gap=0.22)
    assert 0 < result.gap <= 0.22


@pytest.mark.parametrize("method", ["auto", "flow", "cycle"])
def test_bounds_stay_true_under_max_gap(method):
    rng = random.Random(2)
    for _ in range(30 if method == "auto" else 5):
        n = rng.randint(55, 70) if method == "auto" else 22
        G = nx.gnm_random_graph(n, 3 * n, seed=rng.getrandbits(32))
        weight = {v: rng.choice([1, 0.37]) * rng.randint(1, 50) for v in G}
        weight[0] = rng.choice([1, -300])
        best, gap = nx_fvs.solve(G, weight=weight).weight, rng.choice([0.01, 0.05, 0.2])
        result = nx_fvs.solve(G, weight=weight, method=method, solver=SOLVER, max_gap=gap)
        assert result.lower_bound - 1e-9 <= best <= result.weight + 1e-9
        assert result.gap <= gap


@pytest.mark.parametrize("bad", [-0.1, math.nan, "1%", None, True])
def test_a_bad_max_gap_is_named(bad):
    with pytest.raises((ValueError, TypeError), match="max_gap"):
        nx_fvs.solve(HARD, max_gap=bad)


@pytest.mark.parametrize(("method", "presolve"), [*((m, True) for m in METHODS), ("flow", False)])
def test_the_result_is_no_heavier_than_the_start(method, presolve):
    G = nx.gnm_random_graph(300, 900, seed=1)
    good = nx_fvs.approximate_fvs(G)
    # The reductions strike the nodes that subdivide edges, so this start is not their kind of set.
    G.add_edges_from([(0, "a"), ("a", "b"), ("b", "c"), ("c", 0)])
    arguments = {"method": method, "solver": SOLVER, "presolve": presolve, "time_limit": 0}
    start = good | {"b"}
    assert nx_fvs.solve(G, start=start, **arguments).weight <= len(start)
    assert nx_fvs.solve(G, **arguments).weight > len(start)


def test_any_start_is_repaired():
    rng = random.Random(3)
    for _ in range(100):
        G = oracle.random_graph(rng, 8)
        start = {v for v in range(12) if rng.random() < 0.4}
        keep = [] if G.has_edge(0, 0) else [0]
        nodes = nx_fvs.min_weight_fvs(G, start=start, keep=keep)
        G.nodes[0]["weight"] = math.inf if keep else G.nodes[0]["weight"]
        assert oracle.exact_weight(G, nodes) == oracle.graph_optimum(G)


def test_a_start_that_is_no_collection_is_named():
    with pytest.raises(TypeError, match="start must be a collection"):
        nx_fvs.solve(HARD, start=3)


def test_one_heavy_node_does_not_weaken_the_first_bound():
    hub = max(HARD, key=HARD.degree)
    result = nx_fvs.solve(HARD, weight=lambda v: 2**60 if v == hub else 1, time_limit=0)
    assert result.lower_bound > result.weight / 2
