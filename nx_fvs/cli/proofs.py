"""The flag --proof, of solve and of check."""

from __future__ import annotations

import os
from argparse import Namespace
from fractions import Fraction
from typing import Any

import networkx as nx

from nx_fvs.api.edge_translation import EdgeQuestion
from nx_fvs.api.proofs import bound_and_weight, is_proven
from nx_fvs.api.question import NodeQuestion
from nx_fvs.cli import inputs, output, rules


def _refuse_others(args: Namespace) -> None:
    rules.refuse(args, "--proof", "a proof is about all cycles and no limits", limits_too=True)
    if args.proof in ("", "-"):
        raise ValueError("--proof takes the name of a file")


def check_target(args: Namespace) -> None:
    """For solve."""
    if args.proof is None:
        return
    _refuse_others(args)
    read = [name for name in (args.file, args.weights, args.start) if name and os.path.exists(name)]
    if os.path.exists(args.proof) and any(os.path.samefile(args.proof, name) for name in read):
        raise ValueError(f"--proof {args.proof}: the proof would replace this input")


def check_flags(args: Namespace) -> None:
    """For check."""
    if args.proof is not None:
        _refuse_others(args)
        if args.baseline:
            raise ValueError("--proof cannot be combined with --baseline")
    elif args.set is None:
        raise ValueError("check needs a SET, or --proof FILE")
    elif args.keep or args.remove:
        raise ValueError("check takes --keep and --remove only with --proof")


def check(G: nx.Graph, members: set[Any] | None, args: Namespace) -> int:
    """Compare the bound with ``members``, which leave no cycle, or else with the proof's set."""
    question = (EdgeQuestion if args.arcs else NodeQuestion)(G, **inputs.question(G, args))
    costs, whose = question.costs, "the proof's set" if members is None else "the set"
    try:
        bound, weight = bound_and_weight(G, question, args.proof)
    except ValueError as error:
        output.write(f"invalid: {error}\n")
        return 1
    if members is not None:
        chosen = question.labels.mask(members, "SET")
        if (wrong := (chosen & question.kept) | (question.removed & ~chosen)).any():
            output.write(f"invalid: {question.first_of(wrong)} goes against --keep or --remove\n")
            return 1
        weight = sum(map(Fraction, costs.values[chosen].tolist()), Fraction(0))
    if weight == bound:
        verdict = "is optimal"
    elif is_proven(question, weight, bound):
        verdict = "is optimal to within 1e-9"
    else:
        verdict = "may be too heavy"
    text = f"no set weighs less than {costs.plain_bound(bound)}"
    output.write(f"valid proof: {text}, so {whose} of weight {costs.plain(weight)} {verdict}\n")
    return 0
