"""The command's flags."""

from __future__ import annotations

import re
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction

from nx_fvs.api import options
from nx_fvs.api.cycle_choice import KINDS
from nx_fvs.drawing.picture import VIEWS
from nx_fvs.ilp import solvers
from nx_fvs.ilp.formulations import FORMULATIONS
from nx_fvs.io import formats


def parser() -> ArgumentParser:
    top = ArgumentParser(
        prog="nx-fvs",
        description="Find a lightest set of nodes or edges whose removal leaves no cycle.",
        epilog="Exit status: 0 for a valid set, 1 for no solution or a failed check, "
        "2 for bad input, 3 for a bug in nx-fvs, 4 if time ran out before any set was found, "
        "128 plus the signal when interrupted.",
        allow_abbrev=False,
    )
    commands = top.add_subparsers(dest="command", required=True)

    def command(name: str, text: str) -> ArgumentParser:
        added = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        _add_input(added)
        return added

    _add_search(command("solve", "print a lightest set, one node or edge a line"))
    _add_model(command("model", "write the integer program"))
    check = command("check", "verify a set, or show a cycle that survives it")
    text = "as solve prints it, or - for stdin; optional with --proof"
    # With nargs="?", argparse would not find a SET that follows a flag.
    check.add_argument("set", metavar="SET", help=text).required = False
    check.add_argument("--arcs", action="store_true", help="the set holds edges, not nodes")
    add = check.add_argument_group("a proof, in place of SET or beside it").add_argument
    add("--proof", metavar="FILE", help="as solve --proof wrote it")
    for flag in "--keep", "--remove":
        text = "as they were for solve"
        add(flag, nargs="+", action="extend", default=[], metavar="NODE", help=text)
    _add_rules(check)
    _add_gate(check)
    command("info", "print what was read: format, direction, sizes, weights and cycles")
    return top


def _add_input(command: ArgumentParser) -> None:
    command.add_argument(
        "file", metavar="FILE", help="the graph, or - for stdin; may be compressed"
    )
    add = command.add_argument_group("input").add_argument
    add(
        "--format",
        type=str.lower,
        choices=list(formats.BY_NAME),
        metavar="FORMAT",
        help=f"{', '.join(formats.NAMES)}; default: by content and extension",
    )
    add(
        "--weight",
        metavar="NAME",
        help="the node attribute, the column of --weights, or with --arcs the edge attribute",
    )
    add("--weights", metavar="FILE", help="a node,weight table")
    add("--absolute", action="store_true", help="use each weight's size, without its sign")
    add("--unweighted", action="store_true", help="use no weights: everything weighs 1")
    add("--directed", action=BooleanOptionalAction, help="default: what the file says")
    add("--multigraph", action="store_true", help="repeated edges are parallel, and so a cycle")
    add("--header", action=BooleanOptionalAction, help="whether an edge list has a header row")
    add(
        "--columns",
        nargs=2,
        metavar=("A", "B"),
        help="an edge list's two ends: header names, or numbers counted from 1",
    )
    add("--as-written", action="store_true", help="each DOT edge is one arc, whatever its dir")
    add("--ignore-loops", action="store_true", help="drop self-loops")
    add(
        "--drop",
        action="append",
        default=[],
        metavar="COLUMN=VALUE",
        help="leave out the edges with this attribute value; may be repeated",
    )
    add("--label", metavar="NAME", help="name the nodes by this attribute")
    add("--group", metavar="REGEX", help="merge nodes with the same match, or the same first group")
    add("--encoding", help="default: the byte-order mark, else UTF-8, else cp1252")


def _add_question(command: ArgumentParser) -> None:
    add = command.add_argument
    add("--arcs", action="store_true", help="cut edges, not nodes: a feedback arc set")
    for flag, rule in ("--keep", "may not"), ("--remove", "must"):
        text = f"nodes that {rule} be in the set; with --arcs edges, each as A,B; globs match"
        add(flag, nargs="+", action="extend", default=[], metavar="NODE", help=text)
    _add_rules(command)


def _add_rules(command: ArgumentParser) -> None:
    add = command.add_argument_group("your own rules").add_argument
    add("--cycles", choices=KINDS, default="all", help="the cycles to break; default: all")
    add("--sign", metavar="NAME", help="the column or attribute for --cycles negative")
    text = "break only the cycles through one of these nodes; globs match"
    add("--through", nargs="+", action="extend", default=[], metavar="NODE", help=text)
    text = "the set takes at most K of these, named as for --keep; may be repeated"
    add("--at-most", nargs="+", action="append", default=[], metavar=("K", "MEMBER"), help=text)


def _add_model(command: ArgumentParser) -> None:
    add = command.add_argument
    add("-o", "--output", required=True, help="a .lp or .mps file")
    default = "default: flow, but cycle for a directed graph if that is not too large"
    add("--method", choices=FORMULATIONS, help=default)
    add("--strengthened", action="store_true", help="the form with a tighter relaxation")
    _add_question(command)


def _add_gate(command: ArgumentParser) -> None:
    add = command.add_argument_group("the gate of a build").add_argument
    text = "list stale entries and pass; for a new cycle, print further cuts and fail"
    add("--baseline", action="store_true", help=text)
    add("--since", metavar="OLD", help="an earlier graph: point at the edges that it lacked")
    add("--time-limit", type=_amount, metavar="SECONDS", help="for the search for further cuts")
    add("--json", action="store_true", help="print the findings as JSON")


def _add_search(command: ArgumentParser) -> None:
    _add_question(command)
    add = command.add_argument
    add("--method", choices=options.METHODS, default="auto", help="default: auto, the fastest")
    add("--solver", choices=solvers.SOLVERS, help="default: lp_solve if it is installed")
    add("--no-presolve", action="store_true", help="solve the --method's model as published")
    add("--time-limit", type=_amount, metavar="SECONDS", help="then print the best set so far")
    add("--max-gap", type=_amount, default=0, metavar="GAP", help="stop at this gap; 0.01 is 1%%")
    add("--seed", type=int, default=0, help="default: 0")
    add("--workers", type=_workers, metavar="N", help="threads that search; -1 is all cores")
    add("--memory", type=_size, metavar="SIZE", help="the search's cap, such as 512M; default: 1G")
    add("--start", metavar="SET", help="a file with a set to improve on, as solve prints it")
    add("--proof", metavar="FILE", help="write a proof of the bound, for check; may end in .gz")
    add("--order", action="store_true", help="print the remaining nodes so that arcs point forward")
    add(
        "--explain", action="store_true", help="show a shortest cycle that each member alone breaks"
    )
    add("--all", action="store_true", help="print every optimal set, one a line")
    text = "print whether each node or edge is in every optimal set, in some, or in none"
    add("--classify", action="store_true", help=text)
    add("--json", action="store_true", help="print the whole result as JSON")
    add("--plot", metavar="FILE", help="draw the result, as .png, .svg, .pdf or .dot")
    add("--view", choices=VIEWS, help="what --plot draws; default: one that suits the size")


def _amount(text: str) -> float:
    try:
        return options.seconds(float(text))
    except ValueError:
        raise ArgumentTypeError(f"expected a number, 0 or more, not {text!r}") from None


def _size(text: str) -> int:
    """A bare number is refused, since some would mean bytes by it and some megabytes."""
    if not (match := re.fullmatch(r"(\d*\.?\d+) ?([kmgt])(i?b)?", text.lower())):
        rule = "expected a number and a unit K, M, G or T, such as 512M or 1.5G"
        raise ArgumentTypeError(f"{rule}, not {text!r}")
    return options.memory(float(match[1]) * 1024 ** (1 + "kmgt".index(match[2])))


def _workers(text: str) -> int:
    try:
        return options.workers(int(text))
    except ValueError:
        rule = f"expected 1 to {options.MAX_WORKERS}, or -1 for all cores"
        raise ArgumentTypeError(f"{rule}, not {text!r}") from None
