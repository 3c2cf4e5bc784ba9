"""The list of an editable build's sources, by which a later build knows the ones that were edited.

After a line with the format's name and version, each has a file's digest, a space and its path.
"""

import hashlib
from collections.abc import Mapping

RECORD = "lib/instrument/sources.txt"
ARCHIVE = "lib/instrument/code.bin"

_HEADING = "hygro sources 1"
_DIGITS = 12
# Files of releases that kept no such list.
_RELEASED = {("main.py", "2065d2c89d66")}
LINKED_PARTS = "lib/instrument/parts.bin"


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def write_record(files: Mapping[str, bytes]) -> bytes:
    lines = [f"{sha256(content)[:_DIGITS]} {path}" for path, content in files.items()]
    return "\n".join([_HEADING, *lines, ""]).encode()


class Record:
    """One that is missing, damaged or newer vouches for fewer files, so more are kept."""

    def __init__(self, content: bytes) -> None:
        heading, *lines = content.decode(errors="replace").splitlines() or [""]
        listed = {(line[_DIGITS + 1 :], line[:_DIGITS]) for line in lines}
        self._unedited = _RELEASED | (listed if heading == _HEADING else set())

    def is_from_a_build(self, path: str, digest: str) -> bool:
        """Whether a file in the firmware's folders holds nobody's work, and so may be replaced."""
        return (
            path.endswith(".mpy")
            or path in (RECORD, ARCHIVE, LINKED_PARTS)
            or digest == sha256(b"")  # what an interrupted copy leaves
            or (path, digest[:_DIGITS]) in self._unedited
        )
