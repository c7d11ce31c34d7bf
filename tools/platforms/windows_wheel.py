"""Cross-compiles a wheel for Windows that contains lp_solve. It and the sdist go to dist/."""

from __future__ import annotations

import argparse
import os
import platform
import re
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tools import make_wheel
from tools.platforms.common import KEPT, conda_environment, install_packages, make_once, report
from tools.sources import PREFIX_VARIABLE, ROOT, build_sdist, build_wheel, run, snapshot

HOME = KEPT / "windows"
COMPILER, ARCHIVER = "x86_64-w64-mingw32-gcc-win32", "x86_64-w64-mingw32-ar"
RUNTIME = ("mingw-w64-common", "gcc-mingw-w64-base")
"""The packages whose terms cover the compiler's own code in the modules."""

LP_SOLVE_FILES = """
    lp_MDO lp_MPS lp_Hash lp_SOS lp_crash lp_lib lp_matrix lp_mipbb lp_params lp_presolve lp_price
    lp_pricePSE lp_report lp_rlp lp_scale lp_simplex lp_utils lp_wlp ini yacc_read colamd/colamd
    shared/commonlib shared/mmio shared/myblas bfp/bfp_LUSOL/lp_LUSOL bfp/bfp_LUSOL/LUSOL/lusol
""".split()  # noqa: SIM905
LP_SOLVE_FOLDERS = [".", "shared", "bfp", "bfp/bfp_LUSOL", "bfp/bfp_LUSOL/LUSOL", "colamd"]
# With a loadable BLAS, it would run any myBLAS.dll that lies in the user's folder.
LP_SOLVE_MACROS = ["WIN32", "LoadableBlasLib=0", "INLINE=static", "YY_NEVER_INTERACTIVE"]
LP_SOLVE_MACROS += ["PARSER_LP", "INVERSE_ACTIVE=INVERSE_LUSOL", "RoleIsExternalInvEngine"]
LP_SOLVE_FLAGS = ["-O2", "-std=gnu11", "-w", *(f"-I{folder}" for folder in LP_SOLVE_FOLDERS)]
LP_SOLVE_FLAGS += [f"-D{macro}" for macro in LP_SOLVE_MACROS]

NOTICE = """\
nx-fvs is under the BSD-3-Clause licence (LICENSE). This wheel also contains:

lp_solve, under the GNU Lesser General Public License (LGPL-2.1), linked statically into
nx_fvs/native/_lp_solve.pyd. Its code is unchanged, but its calls for random numbers go to
csrc/lp_solve/random.c. It comes with no warranty. Its source is that of this package of {system}:

{package}
COLAMD, as part of lp_solve. It is by Stefan I. Larimore and Timothy A. Davis, and is copyright
1998-2001 by the University of Florida. Used by permission; colamd.h has the terms.

The start-up and support code of MinGW-w64 and GCC, whose terms are in {runtime}.

To use another or a changed lp_solve 5.5, compile it with MinGW-w64, and put its headers in
DIR/include and liblpsolve55.a in DIR/lib. Then set NX_FVS_LP_SOLVE_PREFIX to DIR, and rebuild and
relink from {sdist}, the complete source of nx-fvs, which is distributed with this wheel.
`make wheel-windows` in the unpacked source builds this wheel again.
"""


def windows_python() -> Path:
    return conda_environment(HOME / "python", "--platform", "win-64", "python=3.11")


def lp_solve_source() -> Path:
    """From the system's own mirrors. Lists of sources are kept apart from the system's lists."""
    home = HOME / "source"
    if not any(home.glob("lp-solve-*/lp_lib.h")):
        (home / "lists" / "partial").mkdir(parents=True, exist_ok=True)
        release = platform.freedesktop_os_release()["VERSION_CODENAME"]
        entry = "deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)"
        entries = run("apt-get", "indextargets", "--format", entry, f"Release: {release}")
        (home / "sources.list").write_text("".join(sorted(set(entries.splitlines(True)))))
        places = {"Etc::SourceList": home / "sources.list", "Etc::SourceParts": "-"}
        places |= {"State::Lists": home / "lists", "Cache": home}
        apt = ["apt-get", "-qq", *(f"-oDir::{name}={path}" for name, path in places.items())]
        run(*apt, "update")
        run(*apt, "source", "lp-solve", cwd=home)
    (header,) = home.glob("lp-solve-*/lp_lib.h")
    return header.parent


def compile_lp_solve(source: Path) -> None:
    """The library lands beside the headers, so the source is then a prefix to build against."""

    def compiled(name: str) -> str:
        run(COMPILER, *LP_SOLVE_FLAGS, "-c", f"{name}.c", "-o", f"{name}.o", cwd=source)
        return f"{name}.o"

    def archive() -> None:
        (source / "liblpsolve55.a").unlink(missing_ok=True)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            objects = list(pool.map(compiled, LP_SOLVE_FILES))
        run(ARCHIVER, "rcs", "liblpsolve55.a", *objects, cwd=source)

    make_once(source, [run(COMPILER, "--version"), LP_SOLVE_FLAGS, LP_SOLVE_FILES], archive)


def add_notices(tree: Path, source: Path, sdist: Path) -> None:
    texts = {"lp-solve.copyright": source / "debian/copyright"}
    texts |= {"colamd.h": source / "colamd/colamd.h"}
    texts |= {name: make_wheel.TEXTS / name for name in make_wheel.LICENCE_TEXTS}
    texts |= {f"{name}.copyright": make_wheel.DOCS / name / "copyright" for name in RUNTIME}
    version = re.split("[()]", (source / "debian/changelog").read_text("utf-8"))[1]
    notice = NOTICE.format(
        system=platform.freedesktop_os_release()["PRETTY_NAME"],
        package=f"    lp-solve {version}: https://snapshot.debian.org/package/lp-solve/{version}/\n",
        runtime=" and\n".join(f"{name}.copyright" for name in RUNTIME),
        sdist=sdist.name,
    )
    (info,) = tree.glob("*.dist-info")
    make_wheel.declare_licences(info, texts, notice, "LicenseRef-COLAMD", "LicenseRef-MinGW-w64")


def build(repository: Path, work: Path) -> tuple[Path, Path]:
    """The sdist and the wheel."""
    install_packages("gcc-mingw-w64-x86-64-win32", "dpkg-dev")
    source = lp_solve_source()
    compile_lp_solve(source)
    settings = {
        "CC": COMPILER,
        "NX_FVS_WINDOWS_PYTHON": str(windows_python()),
        PREFIX_VARIABLE: str(source),
        "NX_FVS_OBJECTS": str(HOME / "objects"),
        "NX_FVS_STRICT": "1",
    }
    sdist = build_sdist(repository, work, settings)
    plain = build_wheel(sdist, work, settings)
    name = run(sys.executable, "-m", "wheel", "tags", "--platform-tag", "win_amd64", plain)
    plain = plain.with_name(name.strip())
    run(sys.executable, "-m", "wheel", "unpack", "--dest", work / "unpacked", plain)
    (tree,) = (work / "unpacked").iterdir()
    add_notices(tree, source, sdist)
    run(sys.executable, "-m", "wheel", "pack", "--dest-dir", work, tree)
    return sdist, work / plain.name


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    with tempfile.TemporaryDirectory() as directory:
        work = Path(directory)
        (ROOT / "dist").mkdir(exist_ok=True)
        for product in build(snapshot(work), work):
            print(shutil.copy(product, ROOT / "dist"))


if __name__ == "__main__":
    report(main)
