"""Builds the sdist and, from it, a wheel that contains lp_solve. Both go to dist/."""

from __future__ import annotations

import argparse
import os
import platform
import shutil
import sys
import tempfile
import zipfile
from pathlib import Path

from tools.sources import PREFIX_VARIABLE, ROOT, StepError, build_sdist, build_wheel, run, snapshot

LP_SOLVE = "liblpsolve55-dev"
DOCS = Path("/usr/share/doc")
TEXTS = Path("/usr/share/common-licenses")
# lp_solve is under version 2.1. Debian's file points to version 3, which extends the GPL.
LICENCE_TEXTS = ("LGPL-2.1", "LGPL-3", "GPL-3")
OWN_LICENCE = "License-Expression: BSD-3-Clause\n"
WHEEL_LICENCE = "License-Expression: BSD-3-Clause AND LGPL-2.1-or-later"
# WHEEL_LICENCE covers these. Read the terms of another library before adding it.
KNOWN_LIBRARIES = ("libcolamd", "libsuitesparseconfig")

NOTICE = """\
nx-fvs is under the BSD-3-Clause licence (LICENSE). This wheel also contains:

lp_solve, under the GNU Lesser General Public License (LGPL-2.1), linked statically into
nx_fvs/native/_lp_solve.abi3.so. Its code is unchanged, but its calls for random numbers go to
csrc/lp_solve/random.c. It comes with no warranty.

The libraries in nx_fvs.libs/, which lp_solve needs, renamed by auditwheel. COLAMD is by
Timothy A. Davis and others.

They come from these packages of {system}:

{packages}
To use another or a changed lp_solve 5.5, put its headers in DIR/include and liblpsolve55.so in
DIR/lib. Then rebuild and relink from {sdist}, the complete source of nx-fvs, which is
distributed with this wheel:

    NX_FVS_LP_SOLVE_PREFIX=DIR pip install --force-reinstall --no-cache-dir --no-deps ./{sdist}

`make wheel` in the unpacked source builds this wheel again from the system's packages.
"""
PACKAGE = """\
${Package} ${Version}
    terms:   ${Package}.copyright
    project: ${Homepage}
    source:  apt-get source ${source:Package}=${source:Version}
"""


def obstacle() -> str | None:
    """Why this machine cannot build the wheel, if it cannot."""
    if (named := os.environ.get(PREFIX_VARIABLE, "")) not in ("", "/usr"):
        return f"the wheel contains the system's lp_solve, but {PREFIX_VARIABLE}={named} is set"
    if not shutil.which("dpkg-query"):
        return "the wheel takes lp_solve and its licence from a Debian or Ubuntu package"
    return None


def build_settings() -> dict[str, str]:
    """A named prefix makes the build fail without lp_solve. -S drops the debugging data."""
    return {PREFIX_VARIABLE: "/usr", "LDFLAGS": f"{os.environ.get('LDFLAGS', '')} -Wl,-S"}


def package_of(bundled: Path) -> str:
    """The package that a library came from. auditwheel names it ``libx-HASH.so.VERSION``."""
    name, _, rest = bundled.name.partition("-")
    if name not in KNOWN_LIBRARIES:
        raise StepError(f"auditwheel bundled {bundled.name}, whose licence is not known here")
    return run("dpkg-query", "--search", f"*/{name}.{rest.partition('.')[2]}").partition(":")[0]


def declare_licences(info: Path, texts: dict[str, Path], notice: str, *more_terms: str) -> None:
    """Put ``texts`` and ``notice`` in the .dist-info folder ``info``, and name them in METADATA."""
    for name, source in texts.items():
        if not source.is_file():
            raise StepError(f"the wheel must carry {source}, which is missing")
        shutil.copyfile(source, info / "licenses" / name)
    (info / "licenses" / "NOTICE").write_text(notice, encoding="utf-8")

    metadata = (info / "METADATA").read_text(encoding="utf-8")
    if OWN_LICENCE not in metadata:
        raise StepError("the project's licence has changed: update WHEEL_LICENCE")
    fields = " AND ".join([WHEEL_LICENCE, *more_terms]) + "\n"
    fields += "".join(f"License-File: {name}\n" for name in ["NOTICE", *texts])
    (info / "METADATA").write_text(metadata.replace(OWN_LICENCE, fields, 1), encoding="utf-8")


def add_notices(tree: Path, sdist: Path) -> None:
    packages = [LP_SOLVE, *sorted({package_of(path) for path in tree.glob("*.libs/*")})]
    (info,) = tree.glob("*.dist-info")
    texts = {f"{package}.copyright": DOCS / package / "copyright" for package in packages}
    texts |= {name: TEXTS / name for name in LICENCE_TEXTS}
    notice = NOTICE.format(
        system=platform.freedesktop_os_release()["PRETTY_NAME"],
        packages=run("dpkg-query", "--show", "--showformat", PACKAGE, *packages),
        sdist=sdist.name,
    )
    declare_licences(info, texts, notice)


def repair(plain: Path, sdist: Path, work: Path) -> Path:
    """``plain`` with the libraries that it needs, and their licences."""
    with zipfile.ZipFile(plain) as archive:
        if "nx_fvs/native/_lp_solve.abi3.so" not in archive.namelist():
            raise StepError(f"{plain.name} was built without lp_solve: install {LP_SOLVE}")
    run(sys.executable, "-m", "auditwheel", "repair", "--wheel-dir", work / "repaired", plain)
    (wheel,) = (work / "repaired").iterdir()
    run(sys.executable, "-m", "wheel", "unpack", "--dest", work / "unpacked", wheel)
    (tree,) = (work / "unpacked").iterdir()
    for extension in tree.rglob("*.abi3.so"):
        # Some Pythons link with their own directory, and auditwheel leaves that in.
        if "$ORIGIN" not in run("patchelf", "--print-rpath", extension):
            run("patchelf", "--remove-rpath", extension)
    add_notices(tree, sdist)
    wheel.unlink()
    run(sys.executable, "-m", "wheel", "pack", "--dest-dir", work / "repaired", tree)
    (wheel,) = (work / "repaired").iterdir()
    return wheel


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    if reason := obstacle():
        raise SystemExit(f"Cannot build the wheel: {reason}.")
    with tempfile.TemporaryDirectory() as directory:
        work = Path(directory)
        try:
            sdist = build_sdist(snapshot(work), work, build_settings())
            wheel = repair(build_wheel(sdist, work, build_settings()), sdist, work)
        except StepError as error:
            raise SystemExit(f"Cannot build the wheel: {error}") from None
        (ROOT / "dist").mkdir(exist_ok=True)
        for product in (sdist, wheel):
            print(shutil.copy(product, ROOT / "dist"))


if __name__ == "__main__":
    main()
