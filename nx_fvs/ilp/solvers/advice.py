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
            "The wheel for Windows contains lp_solve. With its path at the end, run:\n"
            f'    "{sys.executable}" -m pip install --force-reinstall --no-deps PATH_OF_THE_WHEEL'
        )
    pip = [sys.executable, "-m", "pip", "install", "--force-reinstall", "--no-cache-dir"]
    source, lead = _source(), "To get lp_solve, run"
    build = shlex.join([*pip, "--no-deps", *source])
    if not (install := system.lp_solve_command()):
        where, lead = str(Path.home() / "lp_solve"), "To get lp_solve, install conda and run"
        install = shlex.join(["conda", "create", "-p", where, "-c", "conda-forge", "lp_solve"])
        build = f"NX_FVS_LP_SOLVE_PREFIX={shlex.quote(where)} {build}"
    gloss = f"\n{_UNKNOWN} is a checkout of nx-fvs, or its sdist." * (source == [_UNKNOWN])
    return f"{lead}:\n    {install}\n    {build}{gloss}"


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
