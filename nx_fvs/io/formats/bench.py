"""ISCAS89 netlists, read as the graph of their flip-flops::

    INPUT(reset)
    q = DFF(d)
    d = NOR(q, reset)

Brglez, Bryan and Kozminski, "Combinational profiles of sequential benchmark circuits", 1989.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

import networkx as nx

from nx_fvs.io import rules
from nx_fvs.io.graphs import Options
from nx_fvs.io.source import Source, shown

MAX_ARCS = 20_000_000
"""One gate between n flip-flops makes n * n arcs, so a small file could ask for all memory."""

_SIGNAL = r"[^\s(),=]+"
_PORT = re.compile(rf"(INPUT|OUTPUT)\s*\(\s*({_SIGNAL})\s*\)", re.I)
_GATE = re.compile(rf"({_SIGNAL})\s*=\s*(\w+)(?:\s+0x[0-9a-f]+)?\s*(?:\(([^()=]*)\))?", re.I)
_FLIP_FLOP = re.compile(r"DFF(RSE)?", re.I)
_LOGIC = re.compile(r"(N?AND|N?OR|XN?OR|NXOR|NOT|INV|BUFF?|MUX|LUT)\d*", re.I)
_CONSTANTS = ("vdd", "gnd")

# The flip-flops that reach a signal, by number. A few are a set, and many are the bits of an
# integer. So neither a long sparse circuit nor a dense one takes quadratic time in Python.
_Cone = frozenset[int] | int
_FEW = 32


class _Gate(NamedTuple):
    line: int
    inputs: list[str]


def is_marked(source: Source) -> bool:
    """Rules such as ``a = not(b)`` look like gates, so it takes a port or a flip-flop."""
    top = [text for _, text in islice(rules.statements(source), 20)]
    if any(map(_PORT.fullmatch, top)):
        return True
    is_gate = top and _GATE.fullmatch(top[0])
    return bool(is_gate and re.search(r"=[ \t]*DFF[ \t]*\(", source.text, re.I))


def read(source: Source, options: Options) -> nx.Graph:
    flip_flops, gates = _netlist(source)
    if not flip_flops:
        source.warn("the circuit has no flip-flops, so its graph is empty")
    # An arc leads from a signal to one that it needs. A flip-flop's input side is its number.
    needs = nx.DiGraph()
    needs.add_nodes_from(range(len(flip_flops)))
    for number, flip_flop in enumerate(flip_flops.values()):
        needs.add_edges_from((number, signal) for signal in flip_flop.inputs)
    needs.add_edges_from((name, signal) for name, gate in gates.items() for signal in gate.inputs)
    _check_signals(source, needs, flip_flops, gates)
    parts = nx.condensation(needs)
    for name, gate in gates.items():
        if name in gate.inputs or (gate.inputs and len(_members(parts, name)) > 1):
            cause = f"{shown(name)} lies on a loop of gates, which no set of flip-flops cuts"
            source.warn(cause, gate.line)
            break
    names = list(flip_flops)
    cones = _cones(source, parts, names)
    arcs = ((names[u], names[v]) for v in range(len(names)) for u in _numbers(cones[v]))
    return rules.dependency_graph(options, names, arcs)


def _netlist(source: Source) -> tuple[dict[str, _Gate], dict[str, _Gate]]:
    """The flip-flops, and the gates. A primary input is a gate without inputs."""
    flip_flops: dict[str, _Gate] = {}
    gates: dict[str, _Gate] = {}
    for line, text in rules.statements(source):
        if port := _PORT.fullmatch(text):
            if port[1].upper() == "OUTPUT":
                continue
            name, kind, inputs = port[2], "", []
        elif gate := _GATE.fullmatch(text):
            name, kind = gate[1], gate[2]
            inputs = [signal.strip() for signal in (gate[3] or "").split(",")]
            if kind.lower() in _CONSTANTS and inputs == [""]:
                inputs = []
            elif not (_FLIP_FLOP.fullmatch(kind) or _LOGIC.fullmatch(kind)):
                raise source.error(f"{shown(kind)} is neither DFF nor a known gate", line)
            elif any(len(signal.split()) != 1 for signal in inputs):
                raise source.error(f"expected signals parted by commas in {shown(text)}", line)
        else:
            raise source.error(
                f"expected INPUT(a), OUTPUT(a) or a gate, as 'c = AND(a, b)', not {shown(text)}",
                line,
            )
        earlier = flip_flops.get(name) or gates.get(name)
        if earlier and (inputs or earlier.inputs):
            raise source.error(f"{shown(name)} is defined on line {earlier.line} already", line)
        (flip_flops if _FLIP_FLOP.fullmatch(kind) else gates)[name] = _Gate(line, inputs)
    return flip_flops, gates


def _check_signals(
    source: Source, needs: nx.DiGraph, flip_flops: dict[str, _Gate], gates: dict[str, _Gate]
) -> None:
    """An undefined signal may hide arcs, but only if it reaches a flip-flop."""
    defined = flip_flops | gates
    undefined = sorted(
        (gate.line, signal)
        for gate in defined.values()
        for signal in gate.inputs
        if signal not in defined and signal.lower() not in _CONSTANTS
    )
    if not undefined:
        return
    needed = set().union(*nx.bfs_layers(needs, list(range(len(flip_flops)))))
    for line, signal in undefined:
        if signal in needed:
            raise source.error(f"{shown(signal)} is not an input, a gate or a flip-flop", line)
    line, signal = undefined[0]
    source.warn(f"{shown(signal)} is not defined, but reaches no flip-flop", line)


def _members(parts: nx.DiGraph, signal: str) -> set[str]:
    members: set[str] = parts.nodes[parts.graph["mapping"][signal]]["members"]
    return members


def _cones(source: Source, parts: nx.DiGraph, names: list[str]) -> list[_Cone]:
    """The cone of each flip-flop's input. A signal's cone is dropped after its last use."""
    part_of = parts.graph["mapping"]
    cones: dict[int, _Cone] = {
        part_of[name]: frozenset([number]) for number, name in enumerate(names) if name in part_of
    }
    ends = {part_of[number] for number in range(len(names))}
    uses = dict(parts.in_degree)
    arcs = 0
    for part in reversed(list(nx.topological_sort(parts))):
        if part not in cones:
            cones[part] = cone = _union([cones[other] for other in parts[part]])
            if part in ends:
                arcs += cone.bit_count() if isinstance(cone, int) else len(cone)
        if arcs > MAX_ARCS:
            raise source.error(f"the limit for arcs between flip-flops is {MAX_ARCS:,}")
        for other in parts[part]:
            uses[other] -= 1
            if not uses[other]:
                del cones[other]
    return [cones[part_of[number]] for number in range(len(names))]


def _union(cones: list[_Cone]) -> _Cone:
    if len(cones) == 1:
        return cones[0]
    few = frozenset[int]().union(*(cone for cone in cones if not isinstance(cone, int)))
    many = [cone for cone in cones if isinstance(cone, int)]
    if not many and len(few) <= _FEW:
        return few
    flags = bytearray(max(few, default=0) // 8 + 1)
    for number in few:
        flags[number // 8] |= 1 << number % 8
    bits = int.from_bytes(flags, "little")
    for cone in many:
        bits |= cone
    return bits


def _numbers(cone: _Cone) -> Iterable[int]:
    if isinstance(cone, int):
        return (one.start() for one in re.finditer("1", f"{cone:b}"[::-1]))
    return sorted(cone)
