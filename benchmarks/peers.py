"""Runs each solver of the benchmarks under a time limit."""

from __future__ import annotations

import contextlib
import multiprocessing
import os
import re
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import IO

import igraph
import networkx as nx

import nx_fvs
from benchmarks import datasets

START_UP = 3.0
"""The seconds beyond the limit that a peer has for starting and for reading the graph."""
WIND_DOWN = 30.0
"""The seconds that a peer has for answering once it is told to stop."""


class PeerError(Exception):
    """A solver failed in another way than by running out of time."""


@dataclass(frozen=True)
class Outcome:
    """``nodes`` is None if the solver was stopped before it gave a set."""

    seconds: float
    proven: bool = False
    nodes: set[Hashable] | None = None
    lower_bound: float | None = None
    engines: object = ""


def run_nx_fvs(G: nx.Graph, limit: float, workers: int | None = None) -> Outcome:
    start = time.perf_counter()
    result = nx_fvs.solve(G, time_limit=limit, workers=workers)
    seconds = time.perf_counter() - start
    engines = result.stats.get("engines", "")
    return Outcome(seconds, result.optimal, result.nodes, result.lower_bound, engines)


def run_approximate(G: nx.Graph, limit: float, workers: int | None = None) -> Outcome:
    start = time.perf_counter()
    nodes = nx_fvs.approximate_fvs(G, time_limit=limit, workers=workers)
    return Outcome(time.perf_counter() - start, nodes=nodes)


def igraph_fvs(G: nx.Graph) -> set[Hashable]:
    """igraph's answer for a networkx graph, by the cheapest conversion."""
    nodes = list(G)
    index = {v: i for i, v in enumerate(nodes)}
    graph = igraph.Graph(len(nodes), [(index[u], index[v]) for u, v in G.edges], G.is_directed())
    weights = [weight for _, weight in G.nodes(data="weight", default=1)]
    return {nodes[i] for i in graph.feedback_vertex_set(weights)}


Method = Callable[[nx.Graph], set[Hashable]]


def _igraph_child(solve: Method, G: nx.Graph, pipe: Connection) -> None:
    solve(nx.petersen_graph())  # A new process pays for its first touch of each page.
    pipe.send("ready")
    start = time.perf_counter()
    nodes = solve(G)
    pipe.send((time.perf_counter() - start, nodes))


def run_igraph(G: nx.Graph, limit: float, solve: Method = igraph_fvs) -> Outcome:
    """igraph has no time limit of its own, so it runs in a process that can be killed."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.Process(target=_igraph_child, args=(solve, G, sender))
    child.start()
    sender.close()
    try:
        receiver.recv()
        if not receiver.poll(limit):
            return Outcome(limit)
        seconds, nodes = receiver.recv()
        return Outcome(seconds, seconds <= limit, nodes)
    except EOFError:
        raise PeerError("igraph ended without an answer") from None
    finally:
        child.kill()
        child.join()
        receiver.close()


@contextlib.contextmanager
def _started(command: Sequence[str], stdin: int | IO[str]) -> Iterator[subprocess.Popen[str]]:
    pipe = subprocess.PIPE
    with subprocess.Popen(
        command, stdin=stdin, stdout=pipe, stderr=pipe, text=True, start_new_session=True
    ) as peer:
        try:
            yield peer
        finally:
            _signal(peer, signal.SIGKILL)


def _signal(peer: subprocess.Popen[str], number: int) -> None:
    """The command may be a script, whose children must not go on using the core."""
    with contextlib.suppress(ProcessLookupError):
        os.killpg(peer.pid, number)


def run_pace2022(command: Sequence[str], G: nx.DiGraph, limit: float, *, exact: bool) -> Outcome:
    """The graph goes to stdin in the format of PACE 2022, and nodes come from stdout. An exact
    peer must end by itself; the other kind gets SIGTERM at the limit."""
    with tempfile.TemporaryFile("w+") as file:
        file.write(datasets.pace2022_text(G))
        file.seek(0)
        start = time.perf_counter()
        with _started(command, file) as peer:
            try:
                out, err = peer.communicate(timeout=limit)
            except subprocess.TimeoutExpired:
                if exact:
                    return Outcome(limit)
                _signal(peer, signal.SIGTERM)
                try:
                    out, err = peer.communicate(timeout=WIND_DOWN)
                except subprocess.TimeoutExpired:
                    return Outcome(limit + WIND_DOWN)
            seconds = time.perf_counter() - start
    if not exact and peer.returncode == -signal.SIGTERM and not out:
        return Outcome(seconds)
    if peer.returncode and (exact or not out):
        raise PeerError(f"the peer exited with {peer.returncode}: {err[-300:].strip()}")
    by_number = {str(i): v for i, v in enumerate(G, 1)}
    return Outcome(seconds, exact, {by_number.get(word, word) for word in out.split()})


def run_peer(command: Sequence[str], G: nx.Graph, limit: float) -> Outcome:
    """Edges go to stdin; nodes come from stdout, and ``time = SECONDS`` from stderr."""
    with _started(command, subprocess.PIPE) as peer:
        try:
            out, err = peer.communicate("".join(f"{u} {v}\n" for u, v in G.edges), limit + START_UP)
        except subprocess.TimeoutExpired:
            return Outcome(limit)
    times = re.findall(r"^time = (\d+\.?\d*(?:[eE][-+]?\d+)?)", err, re.MULTILINE)
    if peer.returncode or not times:
        problem = f"exited with {peer.returncode}" if peer.returncode else "reported no time"
        raise PeerError(f"the peer {problem}: {err[-300:].strip()}")
    by_name = {str(v): v for v in G}
    seconds = float(times[-1])
    return Outcome(seconds, seconds <= limit, {by_name.get(name, name) for name in out.split()})
