"""A Linux on Arm in a folder: Debian's Python and lp_solve for arm64, which qemu runs.

apt keeps its lists and downloads in that folder too, so the system gains no architecture.
"""

from __future__ import annotations

import os
import shlex
import shutil
import sys
import sysconfig
import tomllib

from tools.platforms.common import KEPT, install_packages, make_once
from tools.sources import PIP, PREFIX_VARIABLE, ROOT, run

HOME = KEPT / "arm"
TREE = HOME / "tree"
VENV = HOME / "venv"
VERSION = "3.11"
PYTHON = VENV / "bin" / "python"
LIBRARIES = VENV / "lib" / f"python{VERSION}" / "site-packages"
PACKAGE = HOME / "package"

TOOLS = "qemu-user", "gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross"
DEBS = f"python{VERSION}", f"libpython{VERSION}-dev", "liblpsolve55-dev", "lp-solve", "libstdc++6"
FOR_TESTS = "pytest", "igraph"
# pip does not infer the older tags from the newest, which is that of Debian 12's glibc.
WHEEL_TAGS = ["manylinux2014_aarch64", *(f"manylinux_2_{n}_aarch64" for n in range(17, 37))]

_COMPILER = shlex.join(
    ["aarch64-linux-gnu-gcc", f"--sysroot={TREE}", f"-B{TREE}/usr/lib/aarch64-linux-gnu"]
)
CROSS_BUILD = {
    "CC": _COMPILER,
    "LDSHARED": f"{_COMPILER} -shared",
    # These headers come before those of the Python that runs the build.
    "CFLAGS": shlex.join(["-g1", f"-I{TREE}/usr/include/python{VERSION}"]),
    "CPPFLAGS": "",
    "LDFLAGS": "",
    "NX_FVS_OBJECTS": str(HOME / "objects"),
    "NX_FVS_STRICT": "1",
    PREFIX_VARIABLE: str(TREE / "usr"),
}


def unpack_debs() -> None:
    apt = HOME / "apt"
    for folder in "lists", "archives":
        (apt / folder / "partial").mkdir(parents=True)
    (apt / "status").touch()  # With nothing installed, apt fetches every dependency.
    settings = {
        "APT::Architecture": "arm64",
        "APT::Architectures": "arm64",
        "Dir::State": apt,
        "Dir::State::Lists": apt / "lists",
        "Dir::State::Status": apt / "status",
        "Dir::Cache": apt,
        "Dir::Cache::Archives": apt / "archives",
        "Debug::NoLocking": "true",
    }
    apt_get = ["apt-get", "-qq", *(f"-o{name}={value}" for name, value in settings.items())]
    run(*apt_get, "update")
    run(*apt_get, "install", "--download-only", "--no-install-recommends", *DEBS)
    for deb in sorted((apt / "archives").glob("*.deb")):
        run("dpkg-deb", "--extract", deb, TREE)
    shutil.rmtree(apt)
    # An absolute link would lead out of the tree.
    for link in [path for path in TREE.rglob("*") if path.is_symlink()]:
        if (target := link.readlink()).is_absolute():
            link.unlink()
            link.symlink_to(os.path.relpath(TREE / target.relative_to("/"), link.parent))


def write_launchers() -> None:
    """Scripts, since without binfmt_misc the kernel cannot start an arm64 program. Python takes
    its script for ``sys.executable``, so its child processes go through qemu as well."""
    PYTHON.parent.mkdir(parents=True)
    (VENV / "pyvenv.cfg").write_text(f"home = {TREE}/usr/bin\n")
    # qemu's default processor signs pointers, which is very slow to emulate.
    qemu = shlex.join(["qemu-aarch64", "-cpu", "cortex-a72", "-L", str(TREE)])
    for name, program in ("python", f"python{VERSION}"), ("lp_solve", "lp_solve"):
        launcher, real = PYTHON.with_name(name), shlex.quote(f"{TREE}/usr/bin/{program}")
        launcher.write_text(f'#!/bin/sh\nexec {qemu} -0 "$0" {real} "$@"\n')
        launcher.chmod(0o755)


def install_wheels(requirements: list[str]) -> None:
    target = ["--python-version", VERSION, *(f"--platform={tag}" for tag in WHEEL_TAGS)]
    run(*PIP, "install", "--only-binary=:all:", *target, "--target", LIBRARIES, *requirements)
    # Bytecode is portable, and slow to make under qemu.
    if sysconfig.get_python_version() == VERSION:
        folders = LIBRARIES, TREE / "usr" / "lib" / f"python{VERSION}"
        run(sys.executable, "-m", "compileall", "-q", "-j0", "-x", "/tests?/", *folders)


def prepare() -> None:
    """Downloads only once for each list of packages."""
    install_packages(*TOOLS)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    requirements = [*project["dependencies"], *FOR_TESTS]

    def download() -> None:
        print(f"Downloading Python {VERSION}, lp_solve and the dependencies for arm64", flush=True)
        shutil.rmtree(HOME, ignore_errors=True)
        unpack_debs()
        write_launchers()
        install_wheels(requirements)
        (LIBRARIES / "nx_fvs.pth").write_text(f"{PACKAGE}\n")

    make_once(HOME, [str(HOME), DEBS, requirements], download)
