"""The data folder: the only code in the instrument that touches the filesystem.

On littlefs every change made here is atomic, with one exception: a power cut while a file is
being created can leave it empty. Callers therefore treat an empty file as an absent one.
"""

import errno
import os

from drivers import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

_SPARES = const(2)  # the file that was closed last may not have been collected yet
_FILE_BYTES = const(144)  # of an open file, besides its cache


class Flash:
    """Names are relative to `path`. A change that fails raises OSError and changes nothing.

    `inline_bytes` is the largest file that littlefs keeps inside its directory, where it can be
    rewritten without erasing a block. `vfs` is a filesystem object to use in place of `os`.
    """

    def __init__(self, path: str, inline_bytes: int = 512, vfs: "Any" = None) -> None:
        self.inline_bytes = inline_bytes
        self._path = path
        self._os: "Any" = vfs or os
        self._open_file = vfs.open if vfs else open
        self._free_bytes: int | None = None
        self._spares: list[bytearray] = []

    def keep_room(self) -> None:
        """Set RAM aside for open files. Each needs one long piece, which a heap may lack."""
        try:
            while len(self._spares) < _SPARES:
                self._spares.append(bytearray(2 * self.inline_bytes + _FILE_BYTES))
        except MemoryError:
            pass  # there will be room again when a screen has closed

    def read(self, name: str, offset: int = 0, size: int = -1) -> bytes:
        """An absent file reads as an empty one."""
        try:
            return self._with_spares(self._get, self._path + "/" + name, offset, size)
        except OSError as error:
            _allow(error, errno.ENOENT)
            return b""

    def size(self, name: str) -> int:
        try:
            return self._os.stat(self._path + "/" + name)[6]
        except OSError as error:
            _allow(error, errno.ENOENT)
            return 0

    def names(self, folder: str) -> "Iterator[str]":
        """What a folder holds, in no order. Change nothing until the last name has been taken."""
        path = self._path + "/" + folder
        try:
            if hasattr(self._os, "ilistdir"):
                for entry in self._os.ilistdir(path):
                    yield entry[0]
            else:
                yield from self._os.listdir(path)
        except OSError as error:
            _allow(error, errno.ENOENT)

    def write(self, name: str, data: bytes, mode: str = "wb") -> None:
        self._free_bytes = None
        path = self._path + "/" + name
        try:
            self._put(path, data, mode)
        except OSError as error:
            _allow(error, errno.ENOENT)
            self._make_folder(self._path)
            self._make_folder(path[: path.rfind("/")])
            self._put(path, data, mode)

    def append(self, name: str, data: bytes) -> None:
        self.write(name, data, "ab")

    def rename(self, name: str, new_name: str) -> None:
        self._os.rename(self._path + "/" + name, self._path + "/" + new_name)

    def remove(self, name: str) -> None:
        self._free_bytes = None
        try:
            self._os.remove(self._path + "/" + name)
        except OSError as error:
            _allow(error, errno.ENOENT)

    def free_bytes(self) -> int:
        # Remembered, because littlefs visits every block in use to find it.
        free_bytes = self._free_bytes
        if free_bytes is None:
            self._make_folder(self._path)
            status = self._os.statvfs(self._path)
            free_bytes = self._free_bytes = status[1] * status[4]
        return free_bytes

    def _with_spares(self, operation: "Callable", *arguments: "Any") -> "Any":
        while True:
            try:
                return operation(*arguments)
            except MemoryError:
                if not self._spares:
                    raise
                self._spares[-1:] = []  # `del` leaves a stray pointer to it on MicroPython's stack

    def _get(self, path: str, offset: int, size: int) -> bytes:
        with self._open_file(path, "rb") as file:
            file.seek(offset)
            return file.read(size)

    def _put(self, path: str, data: bytes, mode: str) -> None:
        # MicroPython takes Ctrl-C at a jump, even the one that ends a `try`, so none may follow
        # the opening. A file left open is emptied when it is collected, whatever it holds by then.
        with self._with_spares(self._open_file, path, mode) as file:
            file.write(data)

    def _make_folder(self, path: str) -> None:
        try:
            self._os.mkdir(path)
        except OSError as error:
            _allow(error, errno.EEXIST)


def _allow(error: OSError, number: int) -> None:
    if error.errno != number:
        raise error
