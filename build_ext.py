"""Builds the two cffi extensions. ``python build_ext.py [core|lp_solve]`` builds in place.

NX_FVS_LP_SOLVE_PREFIX   where lp_solve is installed, or ``none`` to build without it
NX_FVS_STRICT=1          treat compiler warnings in our own C as errors
NX_FVS_OBJECTS           where compiled files are kept between builds, instead of build/objects
NX_FVS_WINDOWS_PYTHON    the folder of a Python for Windows, to cross-compile for with CC
"""

from __future__ import annotations

import argparse
import hashlib
import os
import re
import shlex
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, redirect_stdout
from copy import copy
from functools import cache
from pathlib import Path

from cffi import FFI
from setuptools import Distribution, Extension
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError, LinkError

NATIVE = Path("nx_fvs/native")
SOURCES = Path("csrc")
BRIDGE = SOURCES / "lp_solve"
PREFIX_VARIABLE = "NX_FVS_LP_SOLVE_PREFIX"
HAS_STABLE_ABI = not sysconfig.get_config_var("Py_GIL_DISABLED")
WINDOWS_PYTHON = os.environ.get("NX_FVS_WINDOWS_PYTHON") or (
    sys.base_prefix if sys.platform == "win32" else ""
)

# Fused multiply-adds would make the search path depend on the processor.
FLAGS = ["-std=c11", "-D_POSIX_C_SOURCE=200809L", "-ffp-contract=off"]
# Windows cannot pick a function's version at load time, so all code there may count bits.
# Before 3.12, Python's headers take only Microsoft's compiler for a 64-bit one.
WINDOWS_FLAGS = ["-O2", "-march=x86-64-v2", "-DMS_WIN64="]
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wstrict-prototypes", "-Wvla"]
NO_MINGW = (
    "Building nx-fvs on Windows needs MinGW-w64's gcc on PATH; Microsoft's compiler cannot build "
    "it. The wheel for Windows needs no compiler. See docs/install.md."
)
PROBE = '#include "lp_lib.h"\nint main(void) { delete_lp(make_lp(0, 0)); return 0; }\n'


class CffiExtension(Extension):
    """C files, and what Python sees of them: a header of plain declarations, the functions that
    other headers mark ``EXPORT``, and the engines and problems whose names begin with ``fvs_``."""

    def __init__(
        self, name: str, header: Path, files: list[Path], flags: list[str], link: list[str]
    ) -> None:
        super().__init__(
            name,
            sources=sorted(path.as_posix() for path in files if path.suffix == ".c"),
            depends=sorted(map(str, SOURCES.rglob("*.h"))),
            extra_compile_args=["-fvisibility=hidden", *flags],
            extra_link_args=[*link, "-lm"],
            py_limited_api=HAS_STABLE_ABI,
        )
        self.header, self.files = header, sorted(files)

    def write_wrapper(self, directory: Path) -> str:
        text = "".join(path.read_text(encoding="utf-8") for path in self.files)
        declared = re.findall(r"^EXPORT ([^;]+;)", text, re.MULTILINE)
        defined = declared.copy()
        for kind, name in re.findall(r"^const (Engine|Problem) (fvs_\w+) =", text, re.MULTILINE):
            pointer = f"static const {kind} *const at_{name}"
            declared.append(f"{pointer};")
            defined.append(f"extern const {kind} {name}; {pointer} = &{name};")
        plain = re.sub(r"^#.*", "", self.header.read_text(encoding="utf-8"), flags=re.MULTILINE)
        include = f'#include "{self.header.relative_to(SOURCES).as_posix()}"'
        ffi = FFI()
        ffi.cdef("\n".join([plain, *declared]))
        ffi.set_source(self.name, "\n".join([include, *defined]))
        wrapper = (directory / f"{self.name}.c").as_posix()
        with redirect_stdout(None):  # cffi announces the file, changed or not.
            ffi.emit_c_code(wrapper)
        return wrapper


class Objects:
    """Compiled files. Each is kept until its command, its source or a header it read changes."""

    def __init__(self, directory: Path, compiler: list[str]) -> None:
        self.directory, self.compiler = directory, compiler
        self.version = call([*compiler, "--version"]).stdout
        self.contents = cache(lambda path: path.read_bytes() if path.is_file() else b"")
        # Read first, so that an edit made during this build is noticed by the next.
        for path in SOURCES.rglob("*.[ch]"):
            self.contents(path)

    def digest(self, command: list[str], rule: Path) -> str:
        """Of the command, and of the files in the make rule that the compiler wrote."""
        words = re.findall(r"(?:\\ |[^\s\\])+", rule.read_text(errors="replace"))
        digest = hashlib.sha256(repr([self.version, command]).encode())
        for word in words[1:]:
            digest.update(self.contents(Path(word.replace("\\ ", " "))))
        return digest.hexdigest()

    def get(self, source: str, flags: list[str], *, strict: bool = False) -> str:
        name = source.removeprefix(f"{self.directory.as_posix()}/")
        name = name.replace("/", ".").removesuffix(".c")
        built, rule, stamp = (self.directory / f"{name}.{end}" for end in ("o", "d", "sha256"))
        command = [*self.compiler, *flags, "-c", source]
        is_kept = all(map(Path.is_file, (built, rule, stamp)))
        if is_kept and stamp.read_text() == self.digest(command, rule):
            return str(built)
        stamp.unlink(missing_ok=True)
        outputs = ["-MD", "-MT", "object", "-MF", str(rule), "-o", str(built)]
        done = call([*command, *outputs, *(["-Werror"] if strict else [])])
        sys.stderr.write(done.stderr)
        if done.returncode:
            raise CompileError(f"{shlex.join(command)} failed")
        if not done.stderr:  # Only a file without warnings is kept, so a strict build can use it.
            stamp.write_text(self.digest(command, rule))
        return str(built)


class BuildExt(build_ext):
    """Compiles what has changed, on all cores. setuptools links, except for Windows."""

    def finalize_options(self) -> None:
        super().finalize_options()
        if sys.platform == "win32":
            if call([*c_compiler(), "--version"]).returncode:
                raise SystemExit(NO_MINGW)
            self.compiler = "mingw32"  # type: ignore[assignment]

    def get_ext_filename(self, fullname: str) -> str:
        """From 3.15 on, Python would choose a suffix that older ones do not import."""
        stem = os.path.join(*fullname.split("."))
        if WINDOWS_PYTHON:
            return f"{stem}.pyd"
        return f"{stem}.abi3.so" if HAS_STABLE_ABI else super().get_ext_filename(fullname)

    def build_extension(self, ext: Extension) -> None:
        assert isinstance(ext, CffiExtension)
        directory = Path(os.environ.get("NX_FVS_OBJECTS") or "build/objects")
        directory.mkdir(parents=True, exist_ok=True)
        strict = os.environ.get("NX_FVS_STRICT") == "1"
        # Python's own -g makes the build a quarter slower, and line numbers need only -g1.
        shared = [f"-I{SOURCES}", *ext.extra_compile_args]
        shared += [] if os.environ.get("CFLAGS") else ["-g1"]
        ours = [*shared, *FLAGS, *optimisation(), *WARNINGS]
        includes = [f"{WINDOWS_PYTHON}/include"] if WINDOWS_PYTHON else self.include_dirs
        cffis = [*shared, *(f"-I{path}" for path in includes)]
        compiler = [*c_compiler(), *WINDOWS_FLAGS] if WINDOWS_PYTHON else self.compiler.compiler_so
        with locked(directory), ThreadPoolExecutor(os.cpu_count()) as pool:
            objects = Objects(directory, compiler)
            wrapper = pool.submit(objects.get, ext.write_wrapper(directory), cffis)
            compiled = pool.map(lambda path: objects.get(path, ours, strict=strict), ext.sources)
            whole = copy(ext)
            whole.sources, whole.extra_objects = [], [*compiled, wrapper.result()]
            self.force = True  # Linking is quick, and timestamps miss a changed library.
            (self.link_for_windows if WINDOWS_PYTHON else super().build_extension)(whole)

    def link_for_windows(self, ext: Extension) -> None:
        """Statically, so that the module needs only Python's library and those of Windows."""
        python = "python3.dll" if HAS_STABLE_ABI else f"python3{sys.version_info.minor}t.dll"
        module = Path(self.get_ext_fullpath(ext.name))
        module.parent.mkdir(parents=True, exist_ok=True)
        inputs = [*ext.extra_objects, f"{WINDOWS_PYTHON}/{python}", *ext.extra_link_args]
        done = call([*c_compiler(), "-shared", "-static", "-s", *inputs, "-o", str(module)])
        if done.returncode:
            raise LinkError(done.stderr)


@contextmanager
def locked(directory: Path) -> Iterator[None]:
    """Another build may be using the directory. On Windows, builds must not overlap."""
    with open(directory / "lock", "w") as lock:
        if sys.platform != "win32":
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def c_compiler() -> list[str]:
    named = os.environ.get("CC") or sysconfig.get_config_var("CC") or "gcc"
    return shlex.split(named, posix=sys.platform != "win32")


def call(command: list[str]) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(command, capture_output=True, text=True, errors="replace")
    except OSError as error:
        return subprocess.CompletedProcess(command, 1, "", f"{error}\n")


def optimisation() -> list[str]:
    """-O3, which Python's own flags may lack, unless CFLAGS names a level."""
    named = any(flag.startswith("-O") for flag in os.environ.get("CFLAGS", "").split())
    return [] if named else ["-O3"]


def usual_prefixes() -> list[str]:
    if WINDOWS_PYTHON:
        return []
    brew = os.environ.get("HOMEBREW_PREFIX", "/opt/homebrew")
    conda = os.environ.get("CONDA_PREFIX", sys.prefix)
    kegs = [f"{root}/opt/lp_solve" for root in (brew, "/usr/local")]
    return list(dict.fromkeys([conda, sys.prefix, *kegs, "/usr/local", "/usr"]))


def layouts(prefix: Path) -> Iterator[tuple[list[str], list[str]]]:
    """The compile and link flags of each lp_solve that seems to be under ``prefix``."""
    includes = [prefix / d for d in ("include/lpsolve", "include/lp_solve", "include", ".")]
    include = next((d for d in includes if (d / "lp_lib.h").is_file()), None)
    if include is None:
        return
    flags = ["-isystem", str(include)]
    multiarch = sysconfig.get_config_var("MULTIARCH") or ""
    for name in dict.fromkeys(["lib", "lib64", f"lib/{multiarch}", "lib/lp_solve", "."]):
        lib = prefix / name
        if WINDOWS_PYTHON:
            if (lib / "liblpsolve55.a").is_file():
                yield [*flags, "-DWIN32"], [str(lib / "liblpsolve55.a")]
            continue
        if (lib / "liblpsolve55_pic.a").is_file():  # Debian, whose static colamd is not PIC
            archive = str(lib / "liblpsolve55_pic.a")
            yield flags, [archive, "-Wl,--exclude-libs,ALL", "-lcolamd", "-ldl"]
        if any((lib / f"liblpsolve55.{suffix}").is_file() for suffix in ("so", "dylib")):
            yield flags, [f"-L{lib}", f"-Wl,-rpath,{lib}", "-llpsolve55"]


def trial_build(flags: list[str], link: list[str]) -> str | None:
    """The compiler's complaint about a tiny lp_solve program, or None if it builds."""
    user = [os.environ.get(name, "") for name in ("CPPFLAGS", "CFLAGS", "LDFLAGS")]
    command = [*c_compiler(), *shlex.split(" ".join(user))]
    with tempfile.TemporaryDirectory() as directory:
        source = Path(directory, "probe.c")
        source.write_text(PROBE)
        command += [*flags, str(source), "-o", str(source.with_suffix("")), *link, "-lm"]
        done = call(command)
    return done.stderr if done.returncode else None


def find_lp_solve() -> tuple[list[str], list[str]] | None:
    """Compile and link flags for lp_solve. A prefix that the user names has to work."""
    named = os.environ.get(PREFIX_VARIABLE, "")
    if named.lower() == "none":
        return None
    complaint = "no lp_lib.h with a liblpsolve55 was found"
    for prefix in [named] if named else usual_prefixes():
        for layout in layouts(Path(prefix).expanduser().absolute()):
            failure = trial_build(*layout)
            if failure is None:
                return layout
            complaint = failure
    if named:
        raise SystemExit(f"{PREFIX_VARIABLE}={named} holds no usable lp_solve 5.5: {complaint}")
    print(f"Building without lp_solve (see docs/install.md): {complaint}", file=sys.stderr)
    return None


def core() -> CffiExtension:
    files = [path for path in SOURCES.rglob("*.[ch]") if BRIDGE not in path.parents]
    return CffiExtension("nx_fvs.native._core", SOURCES / "base/types.h", files, [], [])


def bridge(flags: list[str], link: list[str]) -> CffiExtension:
    files = list(BRIDGE.glob("*.[ch]"))
    return CffiExtension("nx_fvs.native._lp_solve", BRIDGE / "bridge.h", files, flags, link)


def extensions(only: str | None = None) -> list[Extension]:
    found: list[Extension] = []
    if only != "lp_solve":
        found.append(core())
    if only != "core" and (layout := find_lp_solve()):
        found.append(bridge(*layout))
    elif only is None:
        # A bridge left by an earlier build would otherwise be packaged.
        for stale in Path("build").glob(f"lib*/{NATIVE}/_lp_solve.*"):
            stale.unlink()
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description="Build the extensions in place.")
    parser.add_argument("only", nargs="?", choices=["core", "lp_solve"])
    only = parser.parse_args().only
    os.chdir(Path(__file__).parent)
    wanted = extensions(only)
    if only != "core" and not any(ext.name.endswith("_lp_solve") for ext in wanted):
        if only == "lp_solve":
            raise SystemExit("lp_solve was not found; docs/install.md says how to get it")
        for stale in NATIVE.glob("_lp_solve.*"):
            stale.unlink()
    command = BuildExt(Distribution({"ext_modules": wanted}))
    command.inplace = True
    command.ensure_finalized()
    try:
        command.run()
    except (CompileError, LinkError) as error:
        raise SystemExit(str(error)) from None


if __name__ == "__main__":
    main()
