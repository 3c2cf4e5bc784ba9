"""The board's /lib: the files that a student has put there, laid over the firmware's own."""

import vfs  # pyright: ignore[reportMissingImports]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from hygro.sim.port.flash import Flash

_LIB = "/lib"


class Library:
    """An object for `vfs.mount`. MicroPython prefers a changed x.py to the original x.mpy."""

    def __init__(self, flash: "Flash") -> None:
        self._flash = flash
        self._original: "Any" = vfs.VfsPosix(_LIB)
        vfs.umount(_LIB)
        vfs.mount(self, _LIB)

    def mount(self, read_only: bool, make: bool) -> None:
        pass

    def stat(self, path: str) -> tuple:
        if self._flash.has(_LIB + path):
            return self._flash.stat(_LIB + path)
        return self._original.stat(path)

    def open(self, path: str, mode: str) -> "Any":
        if self._flash.has(_LIB + path):
            return self._flash.open(_LIB + path, mode)
        if "r" in mode:
            return self._original.open(path, mode.replace("+", ""))
        self._flash.put(_LIB + path, b"")
        return self._flash.open(_LIB + path, mode)

    def ilistdir(self, path: str) -> "Iterator[tuple]":
        if not self._flash.has(_LIB + path):
            return self._original.ilistdir(path)
        entries = {entry[0]: entry for entry in self._flash.ilistdir(_LIB + path)}
        try:
            entries.update({entry[0]: entry for entry in self._original.ilistdir(path)})
        except OSError:
            pass  # the folder is the student's alone
        return iter(entries.values())

    def mkdir(self, path: str) -> None:
        self._flash.make_folders(_LIB + path + "/")

    def remove(self, path: str) -> None:
        self._flash.remove(_LIB + path)

    rmdir = remove
