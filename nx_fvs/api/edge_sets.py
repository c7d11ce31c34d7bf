"""The public functions for sets of edges."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from concurrent.futures import Executor
from typing import Any

import networkx as nx
import numpy as np

from nx_fvs.api.call import Arguments, BaseCall, ProofPath
from nx_fvs.api.constraints import Constraint
from nx_fvs.api.cycle_choice import CycleChoice, SignSource
from nx_fvs.api.dispatch import dispatchable_on_edges
from nx_fvs.api.edge_translation import EdgeQuestion, EdgeTranslation, surviving_cycle
from nx_fvs.api.progress import EdgeProgress
from nx_fvs.api.proving_call import ProvingCall
from nx_fvs.api.ruled_call import RuledCall, call_for
from nx_fvs.errors import NotOptimalError
from nx_fvs.graph.edges import Edge, EdgeLabels
from nx_fvs.graph.sources import EdgeWeightSource
from nx_fvs.result import EdgeResult


class _EdgeCall(BaseCall[EdgeResult]):
    translation_type, arcs = EdgeTranslation, True


class _ProvingCall(ProvingCall[EdgeResult], _EdgeCall):
    pass


class _RuledTranslation(EdgeTranslation):
    def _warn_of_negative_edges(self) -> None:
        """The call does that, once it knows which edges a constraint may spare."""


class _RuledCall(RuledCall[EdgeResult], _EdgeCall):
    question_type, translation_type = EdgeQuestion, _RuledTranslation


@dispatchable_on_edges
def min_weight_fas(
    G: nx.Graph,
    *,
    weight: EdgeWeightSource = "weight",
    method: str = "auto",
    solver: str | None = None,
    presolve: bool = True,
    time_limit: float | None = None,
    keep: Iterable[Edge] = (),
    remove: Iterable[Edge] = (),
    start: Iterable[Edge] | None = None,
    seed: int = 0,
    progress: EdgeProgress = False,
    workers: int | None = None,
    executor: Executor | None = None,
    constraints: Iterable[Constraint] = (),
    cycles: str = "all",
    sign: SignSource = "sign",
    through: Iterable[Hashable] | None = None,
    backend: str | None = None,
) -> set[Any]:
    """Return a lightest set of edges whose removal leaves no cycle: a feedback arc set.

    A loop is a cycle, and so are two parallel edges of an undirected multigraph. In a directed
    graph only directed cycles count.

    Parameters
    ----------
    G : networkx graph
        It is not modified.
    weight : str, None, mapping or function, default "weight"
        An edge attribute's name (an edge without it weighs 1), None for all 1, a mapping from
        every edge to its weight, or a function of ``(u, v, data)`` that is called once for each
        edge. An edge of negative weight is always taken unless kept, with a warning if it lies on
        no cycle. One of weight ``inf`` is kept.
    method : {"auto", "flow", "cycle"}, default "auto"
        ``"auto"`` is the fastest. The others solve that integer program. An undirected graph
        needs none, so it gets the same answer from all three, and no solver is called.
    solver : {"lp_solve", "highs", None}, default None
        As in :func:`min_weight_fvs`.
    presolve : bool, default True
        False solves the named model of a directed graph as it stands, which is far slower.
    time_limit : float, optional
        Seconds from the call. Converting the graph and finding a first set always finish.
    keep, remove : iterable of edges
        Edges that may not, and that must, be in the set. An undirected edge may be given either
        way round. In a multigraph, ``(u, v)`` without a key stands for all its parallel edges.
    start : iterable of edges, optional
        A set to improve on. If the graph has changed, it is repaired.
    constraints, cycles, sign, through
        As in :func:`min_weight_fvs`. A constraint's members are edges, but `through` holds nodes.
    seed, progress, workers, executor, backend
        As in :func:`min_weight_fvs`. A `progress` function receives an :class:`EdgeResult`.

    Returns
    -------
    set
        Edges as ``G.edges`` gives them: ``(u, v)``, or ``(u, v, key)`` in a multigraph. The set
        is proven optimal, and ``G.remove_edges_from`` takes it.

    Raises
    ------
    NotOptimalError
        If time runs out before a proof. Its ``result`` holds the best set and the bound.
    MemoryError
        If no proof fits in ``nx.config.backends.fvs.memory``. It has that ``result`` too.
    NetworkXUnfeasible
        If all the edges of a cycle are kept, or no set meets the constraints.
    TimeoutError
        If time runs out before any set that meets the constraints is found.
    NetworkXError
        If `keep` or `remove` holds something that is not an edge of `G`.
    NetworkXNotImplemented
        If ``presolve=False`` and `G` is undirected.
    ModelTooLargeError, SolverUnavailableError
        As in :func:`min_weight_fvs`.

    Examples
    --------
    >>> import networkx as nx, nx_fvs
    >>> G = nx.DiGraph([("app", "db"), ("db", "log"), ("log", "app"), ("db", "app")])
    >>> nx_fvs.min_weight_fas(G)
    {('app', 'db')}
    >>> G["db"]["log"]["weight"] = 5
    >>> sorted(nx_fvs.min_weight_fas(G, keep=[("app", "db")]))
    [('db', 'app'), ('log', 'app')]

    Notes
    -----
    For a directed graph the problem is NP-hard, and weights are as exact as in
    :func:`min_weight_fvs`. For an undirected graph the set is what a heaviest spanning forest
    leaves out, which is quick to find and exact for any weights.
    """
    common = weight, method, time_limit, keep, remove, start, seed, progress, workers
    arguments = Arguments(*common, executor, solver, presolve, needs_proof=True)
    choice = CycleChoice(cycles, sign, through)
    call = call_for(_EdgeCall, _RuledCall, G, arguments, constraints, choice)
    result = call.run()
    if not (result.optimal or call.is_close):
        raise NotOptimalError(result)
    return result.edges


@dispatchable_on_edges
def solve_fas(
    G: nx.Graph,
    *,
    weight: EdgeWeightSource = "weight",
    method: str = "auto",
    solver: str | None = None,
    presolve: bool = True,
    time_limit: float | None = None,
    keep: Iterable[Edge] = (),
    remove: Iterable[Edge] = (),
    start: Iterable[Edge] | None = None,
    seed: int = 0,
    progress: EdgeProgress = False,
    workers: int | None = None,
    executor: Executor | None = None,
    max_gap: float = 0,
    constraints: Iterable[Constraint] = (),
    cycles: str = "all",
    sign: SignSource = "sign",
    through: Iterable[Hashable] | None = None,
    proof: ProofPath | None = None,
    backend: str | None = None,
) -> EdgeResult:
    """Return the best feedback arc set that time allows, with a lower bound.

    It takes the arguments of :func:`min_weight_fas`, but running out of time is no error.

    Parameters
    ----------
    method : {"auto", "flow", "cycle", "approximate"}, default "auto"
        ``"approximate"`` spends the time on a light set rather than on a proof. Without a
        finite `time_limit` it spends a fixed effort in proportion to the graph.
    max_gap : float, default 0
        It stops once ``EdgeResult.gap`` is no larger; 0.01 is 1%.
    proof : str or path, optional
        As in :func:`solve`.

    Returns
    -------
    EdgeResult

    Examples
    --------
    >>> import networkx as nx, nx_fvs
    >>> result = nx_fvs.solve_fas(nx.complete_graph(5, nx.DiGraph), time_limit=10)
    >>> len(result.edges), result.lower_bound, result.optimal
    (10, 10, True)
    """
    common = weight, method, time_limit, keep, remove, start, seed, progress, workers
    arguments = Arguments(*common, executor, solver, presolve, max_gap, proof=proof)
    choice = CycleChoice(cycles, sign, through)
    plain = _EdgeCall if proof is None else _ProvingCall
    return call_for(plain, _RuledCall, G, arguments, constraints, choice).run()


@dispatchable_on_edges
def is_fas(
    G: nx.Graph,
    edges: Iterable[Edge],
    *,
    cycles: str = "all",
    sign: SignSource = "sign",
    through: Iterable[Hashable] | None = None,
    backend: str | None = None,
) -> bool:
    """Return whether removing `edges` leaves no cycle in `G`.

    The edges are given as for `keep` in :func:`min_weight_fas`. `cycles`, `sign` and `through`
    say which cycles count, as they do there.

    Raises
    ------
    NetworkXError
        If one of `edges` is not in `G`.

    Examples
    --------
    >>> import networkx as nx, nx_fvs
    >>> G = nx.MultiDiGraph([(0, 1), (0, 1), (1, 0)])
    >>> nx_fvs.is_fas(G, [(0, 1, 0)]), nx_fvs.is_fas(G, [(1, 0, 0)]), nx_fvs.is_fas(G, [(0, 1)])
    (False, True, True)
    """
    labels = EdgeLabels(G)
    cut, choice = labels.mask(edges, "edges"), CycleChoice(cycles, sign, through)
    if choice.counts_all:
        return not surviving_cycle(labels, cut)
    rest = choice.of(labels).with_edges(~cut)
    return not rest.edges_near_cycles(np.zeros(rest.n, dtype=np.bool_)).any()
