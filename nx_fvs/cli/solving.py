"""The command solve: what its flags allow, the search, and the answer as text or JSON."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import fields, replace
from typing import Any

import networkx as nx

from nx_fvs import api
from nx_fvs.api.cycle_choice import CycleChoice
from nx_fvs.api.dispatch import memory_cap
from nx_fvs.cli import alternatives, columns, inputs, output, proofs, rules, targets
from nx_fvs.errors import InternalError
from nx_fvs.ilp.formulations import FORMULATIONS
from nx_fvs.io.labels import spelled
from nx_fvs.result import EdgeResult, Result


def solve(args: Namespace) -> int:
    _check_flags(args)
    with memory_cap(args.memory), rules.in_the_words_of_flags(args):
        return _solve(args)


def _solve(args: Namespace) -> int:
    G, format = inputs.graph(args)
    if args.order:
        inputs.require_directed(G, format, "--order")
    if args.arcs and args.no_presolve:
        inputs.require_directed(G, format, "--no-presolve with --arcs")
    if args.no_presolve and args.method not in FORMULATIONS:
        raise ValueError("--no-presolve needs --method flow or another model")
    if args.method == "subset" and (args.arcs or G.is_directed()):
        raise ValueError(
            "--method subset is for sets of nodes in undirected graphs: use --method flow"
        )
    question, choice = inputs.question(G, args), rules.choice(G, args)
    search: dict[str, Any] = {
        "method": args.method,
        "solver": args.solver,
        "presolve": not args.no_presolve,
        "time_limit": args.time_limit,
        "start": args.start and inputs.saved_set(G, args.start, args, strict=False),
        "seed": args.seed,
        "progress": bool(sys.stderr and sys.stderr.isatty()),
        "workers": args.workers,
        "max_gap": args.max_gap,
        "proof": args.proof,
        "constraints": rules.constraints(G, args),
        **vars(choice),
    }
    result: Result | EdgeResult
    try:
        result = (api.solve_fas if args.arcs else api.solve)(G, **question, **search)
    except (KeyboardInterrupt, MemoryError, InternalError, OSError) as stop:
        if (best := getattr(stop, "result", None)) is not None:
            if isinstance(stop, InternalError):  # After a failed check, no proof stands.
                best = replace(best, optimal=False, proved_by=())
            _Answer(G, best, format, args, choice).report(None)
        elif isinstance(stop, KeyboardInterrupt):
            stop.__notes__ = ["before any set was found"]
        raise
    answer = _Answer(G, result, format, args, choice)
    answer.report(question)
    if args.plot is not None:
        targets.plot(G, args.plot, args.view, choice, **answer.removed)
    return 0


def _check_flags(args: Namespace) -> None:
    rules.check_flags(args)
    alternatives.check_flags(args)
    if args.order:
        rules.refuse(args, "--order", "other cycles remain, so no order has all arcs forward")
    if args.method in FORMULATIONS and (args.method != "cycle" or args.no_presolve):
        model = f"--method {args.method}" + " --no-presolve" * args.no_presolve
        rules.refuse(args, model, "that model breaks all cycles; use auto, or cycle with presolve")
    proofs.check_target(args)
    targets.check_plot(args.plot, args.view)


class _Answer:
    def __init__(
        self,
        G: nx.Graph,
        result: Result | EdgeResult,
        format: str,
        args: Namespace,
        choice: CycleChoice,
    ) -> None:
        self._choice = choice
        self._G, self._result, self._format, self._args = G, result, format, args
        self._kind = "edges" if isinstance(result, EdgeResult) else "nodes"
        self._members = output.in_order(getattr(result, self._kind), arcs=args.arcs)
        self.removed: dict[str, Any] = {self._kind: self._members}
        self._alternatives = alternatives.Alternatives(G, result, self._members, args)

    def report(self, question: dict[str, Any] | None) -> None:
        """Without the ``question``, as after an interrupt, it looks for no other sets."""
        args, G = self._args, self._G
        order = api.acyclic_order(G, **self.removed) if args.order else None
        cycles = api.explain(G, **self.removed, **vars(self._choice)) if args.explain else None
        try:
            if args.json:
                self._write_json(order, cycles, question)
            elif args.all or args.classify:
                self._alternatives.write(question)
            else:
                output.write("".join(line + "\n" for line in self._lines(order, cycles)))
        finally:
            summary = output.summary(G, self._result, self._format) + self._alternatives.summary()
            scope = f"; it breaks every {rules.cycle_noun(args)}"
            output.say(summary + scope * (not self._choice.counts_all))

    def _lines(self, order: list[Any] | None, cycles: dict[Any, Any] | None) -> Iterator[str]:
        for member in self._members:
            name = output.member(member, arcs=self._args.arcs)
            if order is None:
                yield name
            if cycles is not None and (cycle := cycles[member]):
                yield f"# {output.cycle(self._G, cycle)}"
            elif cycles is not None:
                yield f"# no {rules.cycle_noun(self._args)} needs {name}".replace("\t", " ")
            if cycles is not None and self._args.arcs:
                yield from columns.comments(self._G, member)
        yield from map(spelled, order or ())

    def _write_json(
        self,
        order: list[Any] | None,
        cycles: dict[Any, Any] | None,
        question: dict[str, Any] | None,
    ) -> None:
        data = {field.name: getattr(self._result, field.name) for field in fields(self._result)}
        data |= self.removed
        if order is not None:
            data["order"] = order
        if cycles is not None:
            data["cycles"] = [cycles[member] for member in self._members]
            if self._args.arcs:
                data["rows"] = [columns.records(self._G, edge) for edge in self._members]
        self._alternatives.write_json(data, question)
