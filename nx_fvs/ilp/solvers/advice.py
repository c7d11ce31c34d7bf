"""The commands that would give this installation lp_solve."""

from __future__ import annotations

import json
import shlex
import sys
from pathlib import Path

from nx_fvs.native import system

_UNKNOWN = "PATH_OF_THE_SOURCE"


def lp_solve_advice() -> str:
    if system.IS_WINDOWS:
        return (
            "The wheel for Windows contains lp_solve. To install it, run:\n"
            f'    "{sys.executable}" -m pip install --force-reinstall --no-deps PATH_OF_THE_WHEEL'
        )
    pip = [sys.executable, "-m", "pip", "install", "--force-reinstall", "--no-cache-dir"]
    build = shlex.join([*pip, "--no-deps", *_source()])
    if not (install := system.lp_solve_command()):
        where = str(Path.home() / "lp_solve")
        install = shlex.join(["conda", "create", "-p", where, "-c", "conda-forge", "lp_solve"])
        build = f"NX_FVS_LP_SOLVE_PREFIX={shlex.quote(where)} {build}"
    return f"To get lp_solve, run:\n    {install}\n    {build}"


def _source() -> list[str]:
    """What pip was given, which it records for a path or a URL (PEP 610)."""
    from importlib.metadata import PackageNotFoundError, distribution

    try:
        origin = json.loads(distribution("nx-fvs").read_text("direct_url.json") or "")
        url = origin["url"]
    except (PackageNotFoundError, ValueError, KeyError):
        return [_UNKNOWN]
    if vcs := origin.get("vcs_info"):
        return [f"{vcs['vcs']}+{url}@{vcs['commit_id']}"]
    if url.endswith(".whl"):  # That wheel would lack lp_solve again.
        return [_UNKNOWN]
    return ["-e", url] if origin.get("dir_info", {}).get("editable") else [url]
