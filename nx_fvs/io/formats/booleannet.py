"""The rules of BooleanNet, with optional initial values and ranks::

    A = B = True
    1: A* = B and not C

Albert and others, "Boolean network simulations for life scientists", 2008.
"""

from __future__ import annotations

import re
from itertools import islice

import networkx as nx

from nx_fvs.io import rules
from nx_fvs.io.graphs import Options
from nx_fvs.io.rules import NAME, Rule, Syntax
from nx_fvs.io.source import Source, shown

_SYNTAX = Syntax(constants=("random",))
_LEFT_SIDE = re.compile(rf"(\d+\s*:\s*)?({NAME})\s*(\*\s*)?=(?![>=])\s*")
# The piecewise linear mode writes a value as (concentration, decay, threshold).
_TRIPLE = re.compile(r"\((?:\s*[\d.eE+-]+\s*,){2}\s*[\d.eE+-]+\s*\)")
_LOGIC = re.compile(r"[\s(=)](?:(?:and|or|not)[\s(]|(?:true|false|random)$)|\s[&|]\s|=\s*!", re.I)


def is_marked(source: Source) -> bool:
    if not _LEFT_SIDE.match(rules.first_statement(source)):
        return False
    top = [text for _, text in islice(rules.statements(source), 200)]
    sides = [side for side in map(_LEFT_SIDE.match, top) if side]
    is_logic = any(side[3] or _LOGIC.search(side.string) for side in sides)
    return is_logic and 2 * len(sides) >= len(top)


def read(source: Source, options: Options) -> nx.Graph:
    updates: list[Rule] = []
    initial: list[Rule] = []
    for line, text in rules.statements(source):
        side = _LEFT_SIDE.match(text)
        if not side:
            raise source.error(f"expected a rule such as 'A* = B or C', not {shown(text)}", line)
        is_update, targets, end = side[1] or side[3], [], 0
        while side:
            targets.append(side[2])
            end = side.end()
            side = None if is_update else _LEFT_SIDE.match(text, end)
        value = _TRIPLE.sub(" True ", text[end:].removesuffix(";"))
        (updates if is_update else initial).extend([Rule(line, name, value) for name in targets])
    if not updates and not any("'" in rule.text for rule in initial):  # A' = B means A* = B.
        updates = [r._replace(target=r.target[:-1]) for r in initial if r.target.endswith("'")]
        initial = [rule for rule in initial if not rule.target.endswith("'")]
    if not updates:  # Cell Collective, for one, writes its rules without stars.
        updates, initial = initial, []
    others = [rule.target for rule in initial]
    declared = {*others, *(rule.target for rule in updates)}
    for rule in {rule.line: rule for rule in initial}.values():
        if _SYNTAX.named_in(source, rule, declared):
            cause = f"without a star this is the initial value of {shown(rule.target)}, not a rule"
            source.warn(cause, rule.line)
    return rules.regulation_graph(source, options, _SYNTAX, updates, others)
