"""The command ``nx-fvs``: its exit statuses, signals and error messages."""

from __future__ import annotations

import signal
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import networkx as nx

from nx_fvs.api.edge_translation import NEGATIVE_EDGES
from nx_fvs.cli import arguments, commands, output
from nx_fvs.errors import InternalError
from nx_fvs.native.system import STOP_SIGNALS

_BAD_INPUT = 2
_BUG = 3
_NO_SET_IN_TIME = 4


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    try:
        args = arguments.parser().parse_args(argv)
    except SystemExit as stop:
        return int(stop.code or 0)
    with _interruptible() as received, warnings.catch_warnings():
        warnings.simplefilter("default", UserWarning)
        warnings.filterwarnings("ignore", NEGATIVE_EDGES)  # The command has a wider one.
        warnings.showwarning = lambda message, *_, **__: output.say(f"nx-fvs: warning: {message}")
        try:
            return commands.COMMANDS[args.command](args)
        except KeyboardInterrupt as interrupt:
            output.say(" ".join(["nx-fvs: interrupted", *getattr(interrupt, "__notes__", ())]))
            return 128 + (received[0] if received else signal.SIGINT)
        except nx.NetworkXUnfeasible as error:
            output.say(f"nx-fvs: no solution: {error}")
            return 1
        except InternalError as error:
            output.say(f"nx-fvs: internal error: {str(error).removeprefix('nx_fvs: ')}")
            return _BUG
        except OSError as error:
            if isinstance(error, TimeoutError) and error.errno is None:  # The system's have one.
                output.say("nx-fvs: time ran out before any set was found; raise --time-limit")
                return _NO_SET_IN_TIME
            cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
        except MemoryError as error:
            cause = str(error) if hasattr(error, "result") else "out of memory"
        except (ValueError, TypeError, ImportError, nx.NetworkXException) as error:
            cause = str(error)
    output.say(f"nx-fvs: error: {cause}")
    return _BAD_INPUT


@contextmanager
def _interruptible() -> Iterator[list[int]]:
    """Make SIGTERM and Ctrl-Break act as Ctrl-C does, and yield the signals that arrive."""
    received: list[int] = []

    def interrupt(number: int, _: object) -> None:
        received.append(number)
        # `timeout` signals the process and then its group, which must not cut the output short.
        if len(received) != 2:
            raise KeyboardInterrupt

    is_main = threading.current_thread() is threading.main_thread()
    numbers = STOP_SIGNALS if is_main else ()
    before = {number: signal.signal(number, interrupt) for number in numbers}
    try:
        yield received
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
