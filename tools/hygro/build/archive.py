"""Puts the compiled modules into one file, which `instrument/archive.py` reads on the board.

The file begins with an index of 64 buckets of 128 bytes. A path's CRC-32, modulo 64, is its bucket,
which holds that CRC and the member's offset (0 for a folder), both as little-endian words. Then
come the members, each an ordinary .mpy.
"""

import struct
import zlib
from collections.abc import Mapping
from pathlib import PurePosixPath

from hygro.build.compact import compacted
from hygro.build.compiler import compile_texts, prepared_texts
from hygro.build.record import ARCHIVE
from hygro.build.source import PACKAGES
from hygro.errors import UserError

_BUCKETS = 64
_BUCKET_BYTES = 128
_READER = "instrument/archive.py"


def archived_files(
    sources: Mapping[str, str], architecture: str | None, compact: bool
) -> dict[str, bytes]:
    """What goes under lib/: the archive, its reader, and the top of each package."""
    texts = prepared_texts(sources, architecture)
    if compact and architecture == "armv6m":  # a Pico W needs the 9 kB of heap for its radio
        texts |= prepared_texts({p: sources[p] for p in sources if p.startswith("humidair/")}, None)
    members = bytearray(_BUCKETS * _BUCKET_BYTES)
    if compact:
        texts = compacted(texts, lambda *part: _append(members, *compile_texts([part], None, True)))
    tops = {f"{package}/__init__.py": package for package in PACKAGES}
    texts |= {path: _redirected(package, texts.get(path, "")) for path, package in tops.items()}
    files, index = {}, {}
    for path, mpy in zip(texts, compile_texts(texts.items(), architecture, compact)):
        compiled = path.removesuffix(".py") + ".mpy"
        if path in tops or path == _READER:
            files[f"lib/{compiled}"] = mpy
        else:
            index[f"/{compiled}"] = _append(members, mpy)
    index |= {str(folder): 0 for path in sources for folder in PurePosixPath("/", path).parents}
    members[: _BUCKETS * _BUCKET_BYTES] = _index(index)
    return files | {ARCHIVE: bytes(members)}


def _redirected(package: str, text: str) -> str:
    """A package's top, made to look for its modules in the archive. No line moves."""
    look = f'__path__ = "/_/{package}"'.replace("/instrument", "")
    if package == "instrument":
        return f"{text}\nimport instrument.archive; archive.mount(); del instrument; {look}\n"
    return f'__import__("instrument"); {look}' + ("; " if text.startswith('"""') else "\n") + text


def _append(members: bytearray, mpy: bytes) -> int:
    members += mpy
    return len(members) - len(mpy)


def _index(offsets: Mapping[str, int]) -> bytes:
    buckets = [b""] * _BUCKETS
    for path, offset in offsets.items():
        key = zlib.crc32(path.replace("/instrument", "", 1).encode() or b"/") & 0x3FFFFFFF
        buckets[key % _BUCKETS] += struct.pack("<II", key, offset)
    if max(map(len, buckets)) > _BUCKET_BYTES:
        raise UserError("the firmware has too many modules for its archive; use --editable")
    return b"".join(bucket.ljust(_BUCKET_BYTES, b"\0") for bucket in buckets)
