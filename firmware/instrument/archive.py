"""Lets `import` read a built firmware, whose modules are members of one file.

As a file of its own, each module would take a 4 KiB block of the flash, and twice as long to find.
tools/hygro/build/archive.py describes the file. Sources, and the simulator, do without it.
"""

import io
import struct
import sys
from binascii import crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_BUCKETS = 64
_BUCKET_BYTES = 128
_FOLDER = (0x4000,) * 10  # as `os.stat` tells them
_FILE = (0x8000,) * 10
_ASK_BUFFER_SIZE = 11
_PART = "/_/_"  # the name of them all, since MicroPython keeps each module's name in RAM for good

# Functions that stay in the archive until they are called, by the offsets of their modules.
fetched: "dict[int, Any]" = {}
before_loading: "Callable[[], None] | None" = None


class _Member(io.IOBase):
    """`import` stops at a module's last byte, so it need not be told where that is."""

    def __init__(self, offset: int) -> None:
        self._offset = offset

    def readinto(self, buffer: bytearray) -> int:
        _archive.file.seek(self._offset)
        self._offset += len(buffer)
        return _archive.file.readinto(buffer)

    def ioctl(self, request: int, argument: int) -> int:
        return 255 if request == _ASK_BUFFER_SIZE else 0


class _Archive:
    """As much of a filesystem as `import` needs."""

    file: "Any" = None
    offset = 0  # of the member that is being loaded
    bucket = bytearray(_BUCKET_BYTES)

    def mount(self, *options: bool) -> None:
        pass

    umount = mount

    def ilistdir(self, path: str) -> "Any":
        return iter(())  # for a tool that walks the board's folders

    def stat(self, path: str) -> tuple:
        if path != "/_.mpy":  # which is whatever `fetch` wants
            self.offset = self._find(path)
            if not self.offset:
                return _FOLDER
        return _FILE

    def open(self, path: str, mode: str) -> _Member:
        """`import` opens the path that it has just asked about."""
        if before_loading:
            before_loading()
        return _Member(self.offset)

    def _find(self, path: str) -> int:
        """A member's offset, or 0 for a folder."""
        if not (path.endswith(".py") or path == "/_"):
            key = crc32(path.encode()) & 0x3FFFFFFF
            self.file.seek(key % _BUCKETS * _BUCKET_BYTES)
            self.file.readinto(self.bucket)
            index = self.bucket.find(struct.pack("<I", key))
            if index >= 0:
                return struct.unpack_from("<I", self.bucket, index + 4)[0]
        raise OSError(2)


_archive = _Archive()


def mount() -> None:
    """Makes the archive the folder /_, where each package's `__path__` then points."""
    import vfs

    _archive.file = open(__file__[: __file__.rfind("/")] + "/code.bin", "rb")
    try:
        vfs.umount("/_")
    except OSError:
        pass  # only the simulator keeps its mounts over a reset
    vfs.mount(_archive, "/_")


def is_mounted() -> bool:
    return _archive.file is not None


def fetch(offset: int, owner: dict) -> "Callable":
    """The function there, which takes `owner` for its globals."""
    function = fetched.get(offset)
    if function is None or function.__globals__["__owner__"] is not owner:
        _archive.offset = offset
        sys.modules.pop(_PART, None)  # if Ctrl-C left it there
        part: "Any" = __import__(_PART)
        del sys.modules[_PART]
        part.__owner__ = owner
        function = fetched[offset] = part.__function__
        del part.__function__  # or any lambda that it makes would keep it
    return function
