"""One cap on the memory of all the searches of a call."""

import gc
import pickle
import random
import sys

import clock
import networkx as nx
import oracle
import pytest

import nx_fvs
from nx_fvs.ilp import solvers
from nx_fvs.native import budget
from nx_fvs.search.engines import Engine


def weighted(G):
    rng = random.Random(1)
    nx.set_node_attributes(G, {v: rng.randint(1, 20) for v in G}, "weight")
    return G


def blocks():
    block = nx.gnm_random_graph(70, 260, seed=1)
    G = nx.Graph(((u and (k, u)), (v and (k, v))) for k in range(3) for u, v in block.edges)
    G.nodes[0]["weight"] = 5
    return G


def two_way():
    G = nx.gnm_random_graph(260, 640, seed=1).to_directed()
    G.add_edges_from(nx.gnm_random_graph(260, 213, seed=2, directed=True).edges)
    return G


GRAPHS = {
    "sparse": nx.gnm_random_graph(80, 190, seed=1),
    "ladder": weighted(nx.grid_2d_graph(5, 70)),
    "pieces": nx.disjoint_union_all(nx.gnm_random_graph(56, 200, seed=s) for s in range(6)),
    "blocks": blocks(),
    "directed": nx.gnm_random_graph(90, 350, seed=1, directed=True),
    "two-way": two_way(),
    "arcs": nx.gnm_random_graph(50, 200, seed=1, directed=True),
}
ENDLESS = nx.gnm_random_graph(150, 1500, seed=1)


def capped(size):
    return nx.config.backends.fvs(memory=size)


def outcome(name, cap, **arguments):
    solve = nx_fvs.solve_fas if name == "arcs" else nx_fvs.solve
    with capped(cap):
        try:
            return solve(GRAPHS[name], **arguments)
        except MemoryError as error:
            return error.result


@pytest.fixture
def budgets(monkeypatch):
    made, make = [], budget.Budget.__init__

    def noting(self, memory):
        make(self, memory)
        made.append(self)

    monkeypatch.setattr(budget.Budget, "__init__", noting)
    return made


@pytest.fixture
def usage(monkeypatch):
    """What is in use after each slice, nested ones too."""
    seen, advance = [], Engine.advance

    def noting(self, work, control):
        advance(self, work, control)
        seen.append(self.settings.budget.c.used)

    monkeypatch.setattr(Engine, "advance", noting)
    return seen


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("name", GRAPHS)
def test_any_cap_leaves_a_true_bound_and_all_memory_is_given_back(name, workers, budgets):
    optimum = outcome(name, 2**30).weight
    results = [outcome(name, cap, workers=workers) for cap in (0, 4_000, 12_000, 2**19, 2**21)]
    assert all(result.lower_bound <= optimum <= result.weight for result in results)
    assert results[-1].optimal and not results[0].optimal
    gc.collect()
    assert [each.c.used for each in budgets] == [0] * 6


@pytest.mark.parametrize("name", ["pieces", "blocks", "two-way"])
def test_pieces_and_nested_searches_share_one_cap(name, usage):
    free = outcome(name, 2**30)
    cap = max(usage) // 2
    usage.clear()
    result = outcome(name, cap)
    assert (result.weight, result.optimal) == (free.weight, True)
    assert max(usage) <= 1.1 * cap  # A first annealing is never refused.


def test_pieces_that_leave_each_other_no_room_take_turns():
    piece = nx.gnm_random_graph(56, 200, seed=0)
    with capped(100_000):
        alone = nx_fvs.solve(piece)
        together = nx_fvs.solve(nx.disjoint_union_all([piece] * 20))
    assert (together.weight, together.optimal) == (20 * alone.weight, True)


@pytest.mark.parametrize("name", ["pieces", "blocks", "two-way"])
def test_a_seed_fixes_the_result_at_the_cap_whenever_garbage_is_collected(name):
    results, thresholds = [], gc.get_threshold()
    try:
        for threshold in 0, 10:
            gc.set_threshold(threshold)
            results.append(outcome(name, 300_000))
    finally:
        gc.set_threshold(*thresholds)
    assert results[0].nodes == results[1].nodes
    assert results[0].stats == results[1].stats


@pytest.mark.parametrize(
    "call",
    [
        nx_fvs.solve,
        nx_fvs.min_weight_fvs,
        nx_fvs.classify_nodes,
        lambda G: next(nx_fvs.all_min_weight_fvs(G)),
    ],
)
def test_without_room_for_a_proof_the_error_carries_the_best_set(call):
    with capped(1), pytest.raises(MemoryError, match=r"nx\.config\.backends\.fvs\.memory") as error:
        call(ENDLESS)
    result = pickle.loads(pickle.dumps(error.value)).result
    assert oracle.leaves_no_cycle(ENDLESS, result.nodes) and not result.optimal


def test_with_a_time_limit_local_search_goes_on(monkeypatch):
    clock.count_work_as_time(monkeypatch)
    with capped(1):
        result = nx_fvs.solve(ENDLESS, time_limit=0.05)
    assert oracle.leaves_no_cycle(ENDLESS, result.nodes)
    assert result.found_by == ("annealing",)


def test_a_timed_search_that_cannot_go_on_returns_its_set(monkeypatch):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr(Engine, "advance", fail)
    with pytest.warns(UserWarning, match="ended early, out of memory"):
        result = nx_fvs.solve(ENDLESS, time_limit=clock.PATIENCE)
    assert oracle.leaves_no_cycle(ENDLESS, result.nodes) and not result.optimal


def test_the_cap_stays_below_a_limit_on_the_address_space(monkeypatch):
    monkeypatch.setattr(budget, "bytes_left", lambda: 400 * 2**20)
    assert [budget.Budget(size << 20).cap >> 20 for size in (100, 1024)] == [100, 300]


@pytest.mark.skipif(sys.platform == "darwin", reason="the size of a child is not read there")
@pytest.mark.parametrize("solver", solvers.available())
def test_a_solver_that_outgrows_the_cap_is_stopped_and_gets_no_credit(solver):
    G = nx.wheel_graph(10_000)
    with capped(2**23), pytest.warns(UserWarning, match="outgrew its cap of 8,388,608 bytes"):
        result = nx_fvs.solve(G, method="flow", presolve=False, solver=solver)
    assert (result.weight, result.optimal, result.solver) == (2, True, None)
    assert result.stats["models"][0]["status"] == "failed"
