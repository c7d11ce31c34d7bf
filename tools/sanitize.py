"""Runs the native tests with C's assertions, AddressSanitizer and UndefinedBehaviorSanitizer.

It builds a copy of the package in a temporary folder. With arguments it runs that module there
instead, as in ``python -m tools.sanitize tools.soak --graphs 3000``. If the first
argument is ``--threads``, it uses ThreadSanitizer, by default on the soak of workers.
"""

from __future__ import annotations

import importlib
import os
import runpy
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from tools.sources import PREFIX_VARIABLE, ROOT, StepError, run

TESTS = [
    "tests/native",
    "tests/problems",
    "tests/proofs/test_writing.py",
    "tests/rules/test_exhaustive.py",
    *(
        f"tests/search/test_{name}.py"
        for name in ("engines", "subtrees", "decomposition", "memory")
    ),
    "tests/api/test_explanations.py",
    "tests/ilp/solvers/test_sessions.py",
]
LEFT_OUT = [
    # These spend their time in other people's code,
    *("highs", "every_method", "published_model", "linear_program", "outgrows", "the_models_take"),
    # and these repeat at a larger size what others cover.
    *("engines_agree_on_medium", "hubs", "a_large", "a_wide_bag", "193"),
]
SELECTION = f"not ({' or '.join(LEFT_OUT)})"
# A report ends the process, so pytest must not hold on to standard error.
PYTEST = ["pytest", "-q", "--capture=sys", "--assert=plain", "-k", SELECTION, *TESTS]

WORKERS = ["tools.soak", "--family", "workers", "--graphs", "60"]
_ALLOWED = "tools/allowed_races.txt"


@dataclass(frozen=True)
class Sanitizer:
    flags: str
    library: str
    symbols: tuple[bytes, ...]
    """A module that was built with it calls these."""
    options: dict[str, str]
    default: list[str]
    """The module to run, and its arguments."""
    launcher: tuple[str, ...] = ()


MEMORY = Sanitizer(
    flags="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
    # A check at every dereference doubles the build's time, and ASan sees bad addresses anyway.
    " -fno-sanitize=null,alignment,object-size,pointer-overflow",
    library="libasan.so",
    symbols=(b"__asan_report", b"__ubsan_handle"),
    options={
        # Python never frees everything; benchmarks/leaks.py looks for leaks.
        "ASAN_OPTIONS": "detect_leaks=0:allocator_may_return_null=1:malloc_context_size=5",
        "UBSAN_OPTIONS": "print_stacktrace=1",
    },
    default=PYTEST,
)
THREADS = Sanitizer(
    # The loader runs the code that picks a WIDE_VECTORS version before it has filled in the PLT.
    flags="-fsanitize=thread -fno-plt",
    library="libtsan.so",
    symbols=(b"__tsan_write",),
    options={
        "TSAN_OPTIONS": f"halt_on_error=1:allocator_may_return_null=1:suppressions={_ALLOWED}"
    },
    default=WORKERS,
    # Newer kernels randomise addresses into the ranges that it keeps for itself.
    launcher=("setarch", "--addr-no-randomize"),
)
_INSIDE = "--inside-the-copy"


def runtime(sanitizer: Sanitizer) -> str:
    """What to preload. ASan can only follow HiGHS's exceptions if libstdc++ is there at once."""
    names = sanitizer.library, "libstdc++.so.6"
    paths = [run("gcc", f"-print-file-name={name}").strip() for name in names]
    if not all(map(os.path.isabs, paths)):
        raise StepError(f"gcc lacks one of {', '.join(names)}: `make system` installs them")
    return " ".join(paths)


def build(copy: Path, sanitizer: Sanitizer) -> None:
    for folder in ("nx_fvs", "csrc", "_nx_fvs_info", "benchmarks", "tests", "tools"):
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("*.so"))
    for name in ("build_ext.py", "pyproject.toml"):
        shutil.copy(ROOT / name, copy)
    # Python's own -fwrapv would hide signed overflow.
    flags = f"-DCHECKED -Og -g1 -fno-wrapv -fno-omit-frame-pointer {sanitizer.flags}"
    env = {"CC": "gcc", "CFLAGS": flags, "LDFLAGS": sanitizer.flags}
    run(sys.executable, "build_ext.py", cwd=copy, env=env)


def check_loaded(sanitizer: Sanitizer) -> None:
    """An installed or editable nx_fvs could stand in for the copy, and pass unchecked."""
    names = ["nx_fvs.native._core"]
    if os.environ.get(PREFIX_VARIABLE, "").lower() != "none":
        names.append("nx_fvs.native._lp_solve")
    for name in names:
        path = Path(str(importlib.import_module(name).__file__)).resolve()
        is_sanitized = all(s in path.read_bytes() for s in sanitizer.symbols)
        if not (is_sanitized and path.is_relative_to(Path.cwd())):
            raise SystemExit(f"{path} is not the sanitized build")
    if not importlib.import_module(names[0]).lib.fvs_is_checked():
        raise SystemExit("The sanitized build does not check its assertions")
    print(f"Sanitized: {', '.join(names)}", flush=True)


def main() -> None:
    switch = [sys.argv.pop(1)] if sys.argv[1:2] == ["--threads"] else []
    sanitizer = THREADS if switch else MEMORY
    if sys.argv[1:2] == [_INSIDE]:
        check_loaded(sanitizer)
        del sys.argv[:2]
        runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
        return
    if sys.platform != "linux":
        print("Skipped, since the sanitizers are only set up for gcc on Linux")
        return
    with tempfile.TemporaryDirectory() as copy:
        try:
            preload = "env", f"LD_PRELOAD={runtime(sanitizer)}"
            build(Path(copy), sanitizer)
        except StepError as error:
            raise SystemExit(str(error)) from None
        inside = sys.executable, "-m", "tools.sanitize", *switch, _INSIDE
        command = [*sanitizer.launcher, *preload, *inside, *(sys.argv[1:] or sanitizer.default)]
        env = os.environ | sanitizer.options
        if status := subprocess.run(command, cwd=copy, env=env).returncode:
            raise SystemExit(f"The sanitized run failed with status {status}")


if __name__ == "__main__":
    main()
