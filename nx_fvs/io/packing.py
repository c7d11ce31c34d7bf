"""Opening gzip, bzip2, xz and zip data, which are told by their first bytes."""

from __future__ import annotations

import bz2
import gzip
import lzma
import re
import zipfile
import zlib
from io import BufferedIOBase, BytesIO
from typing import IO

DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
)
"""What unpacking raises on bad data. A password or an unknown method gives ``RuntimeError``."""

_MAGIC = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh\d(1AY|\x17rE)",
    "xz": rb"\xfd7zXZ",
    "zip": rb"PK(\x03\x04|\x05\x06)",
}
_OTHER = re.compile(
    rb"\x28\xb5\x2f\xfd|\xd0\xcf\x11\xe0|7z\xbc\xaf|Rar!\x1a|.{257}ustar[\0 ]", re.S
)


def kind(data: bytes) -> str | None:
    return next((name for name, magic in _MAGIC.items() if re.match(magic, data)), None)


def is_packed(data: bytes) -> bool:
    """Whether in a way that is read or not."""
    return bool(kind(data) or _OTHER.match(data))


def opened(data: bytes) -> tuple[IO[bytes] | BufferedIOBase, zipfile.ZipInfo | None]:
    """The unpacked stream, and a zip archive's entry for it."""
    packed, name = BytesIO(data), kind(data)
    if name == "gzip":
        return gzip.GzipFile(fileobj=packed), None
    if name != "zip":
        return (bz2.BZ2File if name == "bzip2" else lzma.LZMAFile)(packed), None
    archive = zipfile.ZipFile(packed)
    files = [
        entry
        for entry in archive.infolist()
        if not re.search(r"/$|^__MACOSX/|(^|/)\.DS_Store$", entry.filename)
    ]
    if len(files) != 1:
        raise ValueError(f"it holds {len(files)} files: unpack one, or save a workbook as CSV")
    if files[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # zipfile unpacks the other methods without a bound on each step.
        raise ValueError("only deflate is read: unpack it first")
    return archive.open(files[0]), files[0]
