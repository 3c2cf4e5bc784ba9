"""Takes the place of `instrument.modules` on a board, where code comes from one file of parts.

tools/hygro/build/linking/pack.py describes the file.
"""

import struct
import sys
from binascii import crc32

import vfs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_PATH = __file__[: __file__.rfind("/")] + "/parts.bin"
_MOUNT = "/_"
_MODULE = "/_/_"
_REGULAR_FILE = 0x8000
_INDEX_BYTES = 384
_TABLE_OF_LINES = -1
_LINKED_LINE = '  File "<linked>", line '

loaded: "dict[str, Any]" = {}


class _Window:
    """A filesystem of one file, which begins where a part does.

    Only `import` can run compiled code, and it keeps the module's name and path in RAM for good.
    This way all parts have the same ones.
    """

    def __init__(self, part: str | int) -> None:
        self._part = part

    def mount(self, *options: bool) -> None:
        pass

    def umount(self) -> None:
        pass

    def stat(self, path: str) -> tuple:
        if not path.endswith(".mpy"):
            raise OSError
        return (_REGULAR_FILE,) * 10

    def open(self, path: str, mode: str) -> "Any":
        return _open(self._part)


def load(name: str) -> "Any":
    if name not in loaded:
        loaded[name] = _run(name)
    return loaded[name]


def forget(name: str) -> None:
    loaded.pop(name, None)


def fetch(number: int) -> "Callable":
    """A function that is marked `# compile: on demand`."""
    return getattr(_run(number), "function")  # noqa: B009 - as a string, the name is not changed


def deferred(number: int) -> "Callable":
    """Stands in for one, where the linker cannot see all its callers."""
    return lambda *arguments, **keywords: fetch(number)(*arguments, **keywords)


def readable(traceback: str) -> str:
    """With the source's modules and lines, where it has those of parts."""
    lines = traceback.split("\n")
    for index, line in enumerate(lines):
        if line.startswith(_LINKED_LINE):
            with _open(_TABLE_OF_LINES) as file:
                file.seek(4 * int(line[len(_LINKED_LINE) :].split(",")[0]) - 4, 1)
                name_at, number = struct.unpack("<HH", file.read(4))
                file.seek(name_at)
                lines[index] = '  File "%s", line %d' % (file.readline().decode()[:-1], number)
    return "\n".join(lines)


def _open(part: str | int) -> "Any":
    file = open(_PATH, "rb")
    if isinstance(part, str):
        at = file.read(_INDEX_BYTES).index(struct.pack("<I", crc32(part.encode())))
    else:
        at = 4 * part
    file.seek(_INDEX_BYTES + 4 + at)
    file.seek(struct.unpack("<I", file.read(4))[0])
    return file


def _run(part: str | int) -> "Any":
    _clear()  # a part may load others as it starts
    try:
        vfs.mount(_Window(part), _MOUNT)
        return __import__(_MODULE)
    finally:
        _clear()


def _clear() -> None:
    sys.modules.pop(_MODULE, None)
    try:
        vfs.umount(_MOUNT)
    except OSError:
        pass
