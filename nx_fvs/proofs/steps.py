"""The lines of a proof, on their way to its file."""

from __future__ import annotations

import errno
import gzip
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import IO


class Steps:
    def __init__(self, file: IO[bytes]) -> None:
        self.file, self.count = file, 0

    def write(self, rule: str, *numbers: int) -> None:
        self.file.write((rule + " %d" * len(numbers) % numbers + "\n").encode())
        self.count += 1


@contextmanager
def proof_file(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A file that takes the place of ``path`` only once it is whole."""
    target = Path(path).resolve()
    if target.exists() and not target.is_file():
        raise OSError(errno.EINVAL, "a proof must go to a regular file", os.fspath(path))
    draft = target.with_name(f".nx-fvs-{os.urandom(6).hex()}.tmp")
    try:
        file = open(draft, "xb")  # noqa: SIM115
    except OSError as error:
        raise type(error)(error.errno, error.strerror, os.fspath(path)) from None
    try:
        with file, _packed(file) if os.fspath(path).endswith(".gz") else nullcontext(file) as out:
            yield out
    except BaseException:
        draft.unlink(missing_ok=True)
        raise
    try:
        os.replace(draft, target)
    except OSError as error:  # On Windows, another program may hold either file open.
        cause = f"{error.strerror}; the whole proof is in {draft}"
        raise type(error)(error.errno, cause, os.fspath(path)) from None


def _packed(file: IO[bytes]) -> IO[bytes]:
    """Without a name and a time in it, so that equal proofs are equal files."""
    return io.BufferedWriter(gzip.GzipFile("", "wb", 1, file, mtime=0), 2**16)
