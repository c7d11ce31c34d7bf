"""What the formats of Boolean models share: statements, and the variables that a rule names.

A rule is checked token by token and never evaluated, so any depth of brackets is fine.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import networkx as nx

from nx_fvs.io import labels
from nx_fvs.io.graphs import Options
from nx_fvs.io.source import Source, shown

NAME = r"""[^\s()\[\],;!~&|^=<>?:#"*$]+"""

_STATEMENT = re.compile(r"^[^\S\n]*(?!//|%)([^#\s][^#\n]*)", re.M)
_TOKEN = re.compile(rf"({NAME})\s*(\[[\w\s=.+-]*\])?\s*(\()?|<=>|=>|&&|\|\||\S")
_PREFIXES = {"!", "~", "not"}
_INFIXES = {"&", "&&", "|", "||", "^", "=>", "<=>", "?", ":", "and", "or", "xor"}
_CONSTANTS = {"0", "1", "true", "false"}
_THRESHOLD = re.compile(r"-?\d+\s*\)")


class RuleError(ValueError):
    """A rule is malformed; the caller knows its line."""


class Rule(NamedTuple):
    line: int
    target: str
    text: str


@dataclass(frozen=True)
class Syntax:
    """What a format adds to the usual operators and constants. Words are in lower case."""

    constants: Collection[str] = ()
    functions: Collection[str] | None = ()  # None allows any name.
    counting_functions: Collection[str] = ()  # Their last argument is a number.
    has_delays: bool = False

    def variables(self, text: str, declared: Collection[str]) -> list[str]:
        """A declared name is a variable even if it is spelled like a constant or an operator."""
        found = []
        calls: list[str] = []  # One for each open bracket; a plain bracket is "".
        wants_operand = True
        for match in _TOKEN.finditer(text):
            name, delay, bracket = match.groups()
            token = name or match[0]
            word = token.lower()
            if delay and not self.has_delays:
                raise RuleError(f"{shown(delay)} has no meaning here")
            if not wants_operand:
                if token == ")" and calls:
                    calls.pop()
                elif word in _INFIXES or (token == "," and calls and calls[-1]):
                    wants_operand = True
                    calls += [""] * bool(bracket)
                else:
                    raise RuleError(f"expected an operator, not {shown(token)}")
            elif token == "(" or (word in _PREFIXES and (bracket or token not in declared)):
                calls += [""] * (token == "(" or bool(bracket))
            elif token == ")" and self.functions is None and calls and calls[-1]:
                calls.pop()
                wants_operand = False
            elif not name or (word in _INFIXES and token not in declared):
                raise RuleError(f"expected a variable, not {shown(token)}")
            elif bracket:
                if self.functions is not None and word not in self.functions:
                    raise RuleError(f"{shown(token)} is not a known function")
                calls.append(word)
            else:
                wants_operand = False
                is_counting = calls and calls[-1] in self.counting_functions
                if is_counting and _THRESHOLD.match(text, match.start()):
                    continue
                if token in declared or not (word in _CONSTANTS or word in self.constants):
                    found.append(token if token in declared else _input(token, declared))
        if wants_operand or calls:
            raise RuleError("it ends too early" if wants_operand else "a bracket is not closed")
        return found

    def named_in(self, source: Source, rule: Rule, declared: Collection[str]) -> list[str]:
        try:
            return self.variables(rule.text, declared)
        except RuleError as error:
            cause = f"the rule for {shown(rule.target)} is malformed: {error}"
            raise source.error(cause, rule.line) from None


def _input(name: str, declared: Collection[str]) -> str:
    """``Ca2+`` and ``IL-2`` are names, but ``a+b`` must not hide the variables in it."""
    parts = re.findall(r"[\w.]+", name)
    if not parts or re.fullmatch(r"[\d.+-]+", name) or any(part in declared for part in parts):
        raise RuleError(f"{shown(name)} is neither a variable nor a constant")
    return name


def statements(source: Source) -> Iterator[tuple[int, str]]:
    """The number and the trimmed text of each line that holds more than a comment."""
    line, counted = 1, 0
    for match in _STATEMENT.finditer(source.text):
        line += source.text.count("\n", counted, match.start())
        counted = match.start()
        yield line, match[1].rstrip()


def first_statement(source: Source) -> str:
    return next(statements(source), (0, ""))[1]


def regulation_graph(
    source: Source, options: Options, syntax: Syntax, rules: list[Rule], others: Iterable[str] = ()
) -> nx.Graph:
    """An arc from each variable in a rule to its target. ``others`` are declared without rules."""
    declared = dict.fromkeys([*(rule.target for rule in rules), *others])
    if not declared:
        raise source.error("the model has no rules", 1)
    spellings = {name.lower(): name for name in declared}
    arcs = []
    for rule in rules:
        for name in syntax.named_in(source, rule, declared):
            arcs.append((name, rule.target))
            if name not in declared and (twin := spellings.pop(name.lower(), None)):
                cause = f"{shown(name)} has no rule, and is not taken to be {shown(twin)}"
                source.warn(cause, rule.line)
    return dependency_graph(options, declared, arcs)


def dependency_graph(
    options: Options, names: Iterable[str], arcs: Iterable[tuple[str, str]]
) -> nx.Graph:
    """To depend on something twice is to depend on it once, so there are no parallel arcs."""
    distinct = dict.fromkeys(arcs)
    nodes = labels.typed(dict.fromkeys([*names, *(name for arc in distinct for name in arc)]))
    return options.graph(nodes.values(), ((nodes[u], nodes[v]) for u, v in distinct), directed=True)
