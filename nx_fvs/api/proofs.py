"""The public function that checks a proof."""

from __future__ import annotations

import os
import zlib
from collections.abc import Hashable, Iterable
from contextlib import closing, suppress
from fractions import Fraction
from gzip import BadGzipFile
from itertools import islice
from typing import Any

import networkx as nx

from nx_fvs.api import options
from nx_fvs.api.call import ProofPath
from nx_fvs.api.dispatch import dispatchable_on_both
from nx_fvs.api.edge_translation import EdgeQuestion
from nx_fvs.api.question import NodeQuestion, Question
from nx_fvs.api.translation import TOLERANCE
from nx_fvs.graph.edges import EdgeLabels
from nx_fvs.graph.foreign import require_graph
from nx_fvs.graph.sources import EdgeWeightSource, WeightSource
from nx_fvs.graph.weights import Exact


@dispatchable_on_both
def check_proof(
    G: nx.Graph,
    path: ProofPath,
    *,
    weight: WeightSource | EdgeWeightSource = "weight",
    keep: Iterable[Hashable] = (),
    remove: Iterable[Hashable] = (),
    arcs: bool | None = None,
    backend: str | None = None,
) -> int | float:
    """Check a proof, and return the weight that no feedback set of `G` can be below.

    The check runs none of the solver's searches or reductions. It hands the edges and weights to
    one file of plain Python, ``nx_fvs/proofs/checker.py``, which can also be copied and run alone.

    Parameters
    ----------
    G : networkx graph
        The graph that was solved. Its nodes and edges may be in another order.
    path : str or path
        A file that :func:`solve` or :func:`solve_fas` wrote with ``proof=``, gzipped or not.
    weight, keep, remove
        As they were in that call.
    arcs : bool, optional
        True accepts only a proof about sets of edges, and False only one about sets of nodes.
        By default the proof says which it is, so give this for a proof from someone else.
    backend : str, optional
        The networkx backend to run on.

    Returns
    -------
    int or float
        An ``int`` if all weights are integers. Otherwise the exact bound, rounded down to a float.

    Raises
    ------
    ValueError
        If the proof is damaged, cut short, or does not hold for this graph and these weights. The
        message names the line and its step.

    Examples
    --------
    >>> import networkx as nx, nx_fvs, os, tempfile
    >>> G = nx.petersen_graph()
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = os.path.join(folder, "petersen.proof")
    ...     nx_fvs.solve(G, proof=path).weight, nx_fvs.check_proof(G, path)
    (3, 3)
    """
    require_graph(G)
    path = checked_path("path", path)
    arcs = _is_about_arcs(path) if arcs is None else options.flag("arcs", arcs)
    question = (EdgeQuestion if arcs else NodeQuestion)(G, weight, keep, remove)
    return question.costs.plain_bound(bound_and_weight(G, question, path)[0])


def bound_and_weight(G: nx.Graph, question: Question, path: str) -> tuple[Fraction, Fraction]:
    """What the checker finds: the bound, and the weight of the proof's own set."""
    from nx_fvs.proofs import checker

    nodes, ends, *rest = in_plain_terms(G, question)
    return checker.check(path, checker.Question(nodes, list(map(tuple, ends.tolist())), *rest))


def is_proven(question: Question, weight: Fraction, bound: Fraction) -> bool:
    return weight - bound <= (0 if question.costs.integral else TOLERANCE * abs(weight))


def _is_about_arcs(path: str) -> bool:
    from nx_fvs.proofs.checker import lines_of

    with suppress(EOFError, zlib.error, BadGzipFile), closing(lines_of(path)) as lines:
        return any(line.endswith(" arcs") for line in islice(lines, 1, 2))
    return False  # The checker reports the damage.


def checked_path(argument: str, path: Any) -> str:
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise TypeError(f"{argument} must be the name of a file, not {path!r}")
    return os.fsdecode(path)


def in_plain_terms(G: nx.Graph, question: Question) -> tuple[Any, ...]:
    """The nodes, the ends of the edges, the kind of problem, exact weights, and ``remove``."""
    arcs = isinstance(question, EdgeQuestion)
    edges = question.labels if isinstance(question, EdgeQuestion) else EdgeLabels(G)
    values = question.costs.values.tolist()
    weights: list[Exact | None] = [
        None if is_kept else Fraction(value) if isinstance(value, float) else value
        for value, is_kept in zip(values, question.kept.tolist(), strict=True)
    ]
    removed = question.removed.tolist()
    return edges.node_labels.nodes, edges.ends, edges.directed, arcs, weights, removed
