"""The public functions for sets of nodes."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from concurrent.futures import Executor
from typing import Any

import networkx as nx

from nx_fvs.api.call import Arguments, Call, ProofPath
from nx_fvs.api.constraints import Constraint
from nx_fvs.api.cycle_choice import CycleChoice, SignSource
from nx_fvs.api.dispatch import dispatchable, dispatchable_on_both
from nx_fvs.api.progress import Progress
from nx_fvs.api.proving_call import ProvingCall
from nx_fvs.api.question import NodeQuestion
from nx_fvs.api.ruled_call import RuledCall, call_for
from nx_fvs.errors import NotOptimalError
from nx_fvs.graph.edges import EdgeLabels
from nx_fvs.graph.sources import WeightSource
from nx_fvs.native import routines
from nx_fvs.problems import from_networkx
from nx_fvs.result import Result


class _RuledCall(RuledCall[Result], Call):
    question_type = NodeQuestion


class _ProvingCall(ProvingCall[Result], Call):
    pass


@dispatchable_on_both
def min_weight_fvs(
    G: nx.Graph,
    *,
    weight: WeightSource = "weight",
    method: str = "auto",
    solver: str | None = None,
    presolve: bool = True,
    time_limit: float | None = None,
    keep: Iterable[Hashable] = (),
    remove: Iterable[Hashable] = (),
    start: Iterable[Hashable] | None = None,
    seed: int = 0,
    progress: Progress = False,
    workers: int | None = None,
    executor: Executor | None = None,
    constraints: Iterable[Constraint] = (),
    cycles: str = "all",
    sign: SignSource = "sign",
    through: Iterable[Hashable] | None = None,
    backend: str | None = None,
) -> set[Any]:
    """Return a lightest set of nodes whose removal leaves no cycle.

    A loop is a cycle, and so are two parallel edges of an undirected multigraph. In a directed
    graph only directed cycles count.

    Parameters
    ----------
    G : networkx graph
        It is not modified.
    weight : str, None, mapping or function, default "weight"
        A node attribute's name (a node without it weighs 1), None for all 1, a mapping from
        every node to its weight, or a function of the node. A node of negative weight is always
        taken unless kept, and one of weight ``inf`` is kept.
    method : {"auto", "flow", "cycle", "subset"}, default "auto"
        ``"auto"`` is the fastest. The others solve that integer program of [1]_. A directed
        graph has no ``"subset"`` model, and its ``"flow"`` model is not from that paper.
    solver : {"lp_solve", "highs", None}, default None
        None is lp_solve, or HiGHS with a warning if lp_solve is missing.
    presolve : bool, default True
        False solves the named model as published, which is far slower.
    time_limit : float, optional
        Seconds from the call. Converting the graph and finding a first set always finish.
    keep, remove : iterable of nodes
        Nodes that may not, and that must, be in the set.
    start : iterable of nodes, optional
        A set to improve on. If the graph has changed, it is repaired.
    seed : int, default 0
        With one worker and no time limit, equal input and an equal seed give the equal set.
    progress : bool or function, default False
        True shows the weight, the bound, the gap and the time on stderr. A function receives a
        :class:`Result` from time to time, and the final one.
    workers : int, optional
        Threads that search at once; -1 is one for each core. With more than one, the choice among
        tied optima varies from run to run.
    executor : concurrent.futures.Executor, optional
        It gets pieces and subtrees of the search, for instance Dask's ``client.get_executor()``.
    constraints : iterable of Constraint
        Limits that the set must meet, such as at most two nodes of a group.
    cycles : {"all", "negative", "odd"}, default "all"
        Which cycles must be broken. A negative cycle has an odd number of negative edges, and an
        odd cycle has an odd number of edges.
    sign : str or function, default "sign"
        For ``cycles="negative"``: an edge attribute's name, or a function of ``(u, v, data)``.
        Below 0 is negative, above 0 positive, and 0 is both.
    through : iterable of nodes, optional
        Only the cycles through one of these nodes must be broken.
    backend : str, optional
        The networkx backend to run on. For `solver`, `time_limit` and `workers`, None means the
        value in ``nx.config.backends.fvs``.

    Returns
    -------
    set
        Nodes of `G`, proven optimal.

    Raises
    ------
    NotOptimalError
        If time runs out before a proof. Its ``result`` holds the best set and the bound.
    MemoryError
        If no proof fits in ``nx.config.backends.fvs.memory``. It has that ``result`` too.
    NetworkXUnfeasible
        If all the nodes of a cycle are kept, or no set meets the constraints.
    TimeoutError
        If time runs out before any set that meets the constraints is found.
    ModelTooLargeError
        If a published model is too large to build.
    SolverUnavailableError
        If ``solver="lp_solve"`` and lp_solve is missing.

    Examples
    --------
    >>> import networkx as nx, nx_fvs
    >>> G = nx.wheel_graph(5)
    >>> sorted(nx_fvs.min_weight_fvs(G, weight={0: 9, 1: 1, 2: 2, 3: 1, 4: 2}))
    [1, 3]
    >>> len(nx_fvs.min_weight_fvs(nx.karate_club_graph(), method="flow"))
    7

    Notes
    -----
    Integer weights whose sum fits 62 bits are solved exactly. With other weights the set is
    within 1e-9 of the optimum; for longer integers it is usually exact too, and
    ``solve(G).optimal`` says whether that was proven. The choice among tied optima may change
    between releases.

    References
    ----------
    .. [1] A. Luchianov, "Formulating the minimum weight feedback vertex set on undirected graphs
       as an integer linear programming problem", 2021.
    """
    common = weight, method, time_limit, keep, remove, start, seed, progress, workers
    arguments = Arguments(*common, executor, solver, presolve, needs_proof=True)
    call = call_for(Call, _RuledCall, G, arguments, constraints, CycleChoice(cycles, sign, through))
    result = call.run()
    if not (result.optimal or call.is_close):
        raise NotOptimalError(result)
    return result.nodes


@dispatchable_on_both
def solve(
    G: nx.Graph,
    *,
    weight: WeightSource = "weight",
    method: str = "auto",
    solver: str | None = None,
    presolve: bool = True,
    time_limit: float | None = None,
    keep: Iterable[Hashable] = (),
    remove: Iterable[Hashable] = (),
    start: Iterable[Hashable] | None = None,
    seed: int = 0,
    progress: Progress = False,
    workers: int | None = None,
    executor: Executor | None = None,
    max_gap: float = 0,
    constraints: Iterable[Constraint] = (),
    cycles: str = "all",
    sign: SignSource = "sign",
    through: Iterable[Hashable] | None = None,
    proof: ProofPath | None = None,
    backend: str | None = None,
) -> Result:
    """Return the best feedback vertex set that time allows, with a lower bound.

    It takes the arguments of :func:`min_weight_fvs`, but running out of time is no error.

    Parameters
    ----------
    method : {"auto", "flow", "cycle", "subset", "approximate"}, default "auto"
        ``"approximate"`` does what :func:`approximate_fvs` does.
    max_gap : float, default 0
        It stops once ``Result.gap`` is no larger; 0.01 is 1%.
    proof : str or path, optional
        A file for the set and a proof of the lower bound, which :func:`check_proof` verifies. It
        is gzipped if its name ends in ``.gz``. The result then has the bound of that proof, which
        can take much longer to reach. It does not go with `constraints`, `cycles` or `through`.

    Returns
    -------
    Result

    Examples
    --------
    >>> import networkx as nx, nx_fvs
    >>> result = nx_fvs.solve(nx.petersen_graph(), time_limit=10)
    >>> result.weight, result.lower_bound, result.optimal
    (3, 3, True)
    """
    common = weight, method, time_limit, keep, remove, start, seed, progress, workers
    arguments = Arguments(*common, executor, solver, presolve, max_gap, proof=proof)
    choice = CycleChoice(cycles, sign, through)
    plain = Call if proof is None else _ProvingCall
    return call_for(plain, _RuledCall, G, arguments, constraints, choice).run()


@dispatchable
def approximate_fvs(
    G: nx.Graph,
    *,
    weight: WeightSource = "weight",
    time_limit: float | None = None,
    keep: Iterable[Hashable] = (),
    remove: Iterable[Hashable] = (),
    start: Iterable[Hashable] | None = None,
    seed: int = 0,
    progress: Progress = False,
    workers: int | None = None,
    backend: str | None = None,
) -> set[Any]:
    """Return a light set of nodes whose removal leaves no cycle, quickly and without a proof.

    Reductions and the 2-approximation of [1]_ give a first set, which local search improves.
    ``solve(G, method="approximate")`` gives the same set with a lower bound.

    Parameters
    ----------
    G : networkx graph
    time_limit : float, optional
        It improves the set for this many seconds, or until the set is proven optimal. Without a
        finite limit it spends a fixed effort in proportion to the graph.
    weight, keep, remove, start, seed, progress, workers, backend
        As in :func:`min_weight_fvs`.

    Returns
    -------
    set
        Nodes of `G`. If it is undirected, those that are not forced by `remove`, a loop or a
        negative weight weigh at most twice as much as they need to.

    Raises
    ------
    NetworkXUnfeasible
        If all the nodes of a cycle are kept.

    Examples
    --------
    >>> import networkx as nx, nx_fvs
    >>> G = nx.gnm_random_graph(1000, 3000, seed=1)
    >>> nx_fvs.is_fvs(G, nx_fvs.approximate_fvs(G))
    True

    References
    ----------
    .. [1] A. Becker and D. Geiger, "Optimization of Pearl's method of conditioning and greedy-like
       approximation algorithms for the vertex feedback set problem", 1996.
    """
    common = weight, "approximate", time_limit, keep, remove, start, seed, progress, workers
    return Call(G, Arguments(*common, wants_bound=False)).run().nodes


@dispatchable_on_both
def is_fvs(
    G: nx.Graph,
    nodes: Iterable[Hashable],
    *,
    cycles: str = "all",
    sign: SignSource = "sign",
    through: Iterable[Hashable] | None = None,
    backend: str | None = None,
) -> bool:
    """Return whether removing `nodes` leaves no cycle in `G`.

    `cycles`, `sign` and `through` say which cycles count, as in :func:`min_weight_fvs`.

    Raises
    ------
    NodeNotFound
        If one of `nodes` is not in `G`.

    Examples
    --------
    >>> import networkx as nx, nx_fvs
    >>> nx_fvs.is_fvs(nx.cycle_graph(4), {0}), nx_fvs.is_fvs(nx.complete_graph(4), {0})
    (True, False)
    """
    if not (choice := CycleChoice(cycles, sign, through)).counts_all:
        edges = EdgeLabels(G)
        return not choice.of(edges).edges_near_cycles(edges.node_labels.mask(nodes, "nodes")).any()
    problem, labels = from_networkx(G)
    return not routines.find_cycle(problem, labels.mask(nodes, "nodes"))
