"""The board's file system: littlefs's capacity and commit rules, over the interpreter's own files.

A file's new contents count only from `flush` or `close`, so a power cut leaves the old ones.
"""

import io

import vfs  # pyright: ignore[reportMissingImports]

from hygro.sim.port.flash_file import File

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

ENOENT, EIO, EEXIST, EISDIR, ENOSPC, ENOTEMPTY = 2, 5, 17, 21, 28, 39
FAULTS = ("full", "failing")

_STORE: "Any" = vfs.VfsPosix()  # outside the heap, so that logs do not count as the firmware's
_DIRECTORY, _FILE = 0x4000, 0x8000
_BLOCK_BYTES = 4096
_POINTER_BYTES = 8  # in a block of a file, on average
_ENTRY_BYTES = 16  # in a directory, besides the name
_ERASE_MS, _COMMIT_MS = 45, 1


def _parent(path: str) -> str:
    return path[: path.rfind("/")] or "/"


def list_sizes(root: str, directory: str = "") -> "dict[str, int | None]":
    """The size of every file below `root`, and None for every directory."""
    sizes = {}
    for entry in list(_STORE.ilistdir(root + directory)):
        path = directory + "/" + entry[0]
        if entry[1] == _DIRECTORY:
            sizes[path] = None
            sizes.update(list_sizes(root, path))
        else:
            sizes[path] = _STORE.stat(root + path)[6]
    return sizes


class Flash:
    """An object for `vfs.mount`."""

    def __init__(
        self, root: str, blocks: int, inline_bytes: int, spend: "Callable[[float], None]"
    ) -> None:
        self.blocks = blocks
        self.version = 0  # counts changes
        self.on_change: "Callable[[], None]" = lambda: None
        self.session = 0  # counts resets; a file opened before the last one is dead
        self.fault: "str | None" = None
        self._root = root
        self._inline_bytes = inline_bytes
        self._spend = spend
        self._sizes = list_sizes(root)
        self._sizes["/"] = None
        self._directory = "/"
        self._filler_blocks = 0
        self._used_blocks: "int | None" = None

    def set_fault(self, kind: "str | None") -> None:
        """With "full", something else takes every free block; with "failing", no change works."""
        self.fault, self._filler_blocks = kind, 0
        if kind == "full":
            self._filler_blocks = self.free_blocks()

    def blocks_for(self, sizes: "dict[str, int | None]") -> int:
        """Files that are not inline take whole blocks, and directories half-filled pairs."""
        blocks = 0
        entry_bytes = {path: 1 for path, size in sizes.items() if size is None}
        for path, size in sizes.items():
            data_blocks = self._data_blocks(size or 0)
            blocks += data_blocks
            parent = _parent(path)
            if parent in entry_bytes:
                inline = _POINTER_BYTES if data_blocks else size or 0
                entry_bytes[parent] += _ENTRY_BYTES + len(path) - len(parent) + inline
        return blocks + sum(2 * -(-size // (_BLOCK_BYTES // 2)) for size in entry_bytes.values())

    def free_blocks(self) -> int:
        if self._used_blocks is None:
            self._used_blocks = self.blocks_for(self._sizes)
        return max(0, self.blocks - self._filler_blocks - self._used_blocks)

    def check_room(self, kept_bytes: int, new_bytes: int) -> None:
        """The old version keeps its blocks until the commit, its partly filled last one too."""
        self._check_working()
        shared_blocks = kept_bytes // (_BLOCK_BYTES - _POINTER_BYTES)
        if self._data_blocks(kept_bytes + new_bytes) - shared_blocks > self.free_blocks():
            raise OSError(ENOSPC)

    def commit(self, path: str, kept_bytes: int, data: bytes) -> None:
        with _STORE.open(self._root + path, "ab" if kept_bytes else "wb") as file:
            file.write(data)
        self._sizes[path] = size = kept_bytes + len(data)
        self._changed(_ERASE_MS if self._data_blocks(size) else 0)

    def put(self, path: str, data: bytes) -> None:
        """Write a whole file from outside, with any directories that it needs."""
        path = self._absolute(path)
        self.make_folders(path)
        self.commit(path, 0, data)

    def make_folders(self, path: str) -> None:
        """Those before the last slash."""
        for end in range(1, len(path)):
            if path[end] == "/" and path[:end] not in self._sizes:
                self.mkdir(path[:end])

    def has(self, path: str) -> bool:
        return self._absolute(path) in self._sizes

    def mount(self, read_only: bool, make: bool) -> None:
        pass

    def umount(self) -> None:
        pass

    def chdir(self, path: str) -> None:
        self._directory = self._existing(path)

    def getcwd(self) -> str:
        return self._directory

    def stat(self, path: str) -> tuple:
        size = self._sizes[self._existing(path)]
        return (_DIRECTORY if size is None else _FILE, 0, 0, 0, 0, 0, size or 0, 0, 0, 0)

    def statvfs(self, path: str) -> tuple:
        free = self.free_blocks()
        return (_BLOCK_BYTES, _BLOCK_BYTES, self.blocks, free, free, 0, 0, 0, 0, 255)

    def ilistdir(self, path: str) -> "Iterator[tuple]":
        entries = []
        for child in sorted(self._children(self._existing(path))):
            size = self._sizes[child]
            kind = _DIRECTORY if size is None else _FILE
            entries.append((child[child.rfind("/") + 1 :], kind, 0, size or 0))
        return iter(entries)

    def mkdir(self, path: str) -> None:
        path = self._absolute(path)
        if path in self._sizes:
            raise OSError(EEXIST)
        self._check_parent(path)
        if self.free_blocks() < 2:
            raise OSError(ENOSPC)
        _STORE.mkdir(self._root + path)
        self._sizes[path] = None
        self._changed(_ERASE_MS)

    def remove(self, path: str) -> None:
        path = self._existing(path)
        self._check_working()
        if self._sizes[path] is not None:
            _STORE.remove(self._root + path)
        elif self._children(path):
            raise OSError(ENOTEMPTY)
        else:
            _STORE.rmdir(self._root + path)
        del self._sizes[path]
        self._changed(0)

    rmdir = remove

    def rename(self, old: str, new: str) -> None:
        old, new = self._existing(old), self._absolute(new)
        self._check_parent(new)
        if self._sizes.get(new, 0) is None:
            raise OSError(EISDIR)
        _STORE.rename(self._root + old, self._root + new)
        for path in list(self._sizes):
            if path == old or path.startswith(old + "/"):
                self._sizes[new + path[len(old) :]] = self._sizes.pop(path)
        self._changed(0)

    def open(self, path: str, mode: str) -> "Any":
        path = self._existing(path) if "r" in mode else self._absolute(path)
        size = self._sizes.get(path, 0)
        if size is None:
            raise OSError(EISDIR)
        if "r" in mode and "+" not in mode:
            return _STORE.open(self._root + path, mode)
        if path not in self._sizes:
            self._check_parent(path)
            self.commit(path, 0, b"")  # littlefs creates it at once, empty
        elif "x" in mode:
            raise OSError(EEXIST)
        file = File(self, path, size if "a" in mode else 0, "b" not in mode)
        if "r" in mode:
            with _STORE.open(self._root + path, "rb") as stored:
                file.contents = io.BytesIO(stored.read())
        file.changed = "w" in mode and size > 0
        return file

    def _data_blocks(self, size: int) -> int:
        return 0 if size <= self._inline_bytes else -(-size // (_BLOCK_BYTES - _POINTER_BYTES))

    def _changed(self, erase_ms: float) -> None:
        self.version += 1
        self._used_blocks = None
        self.on_change()
        self._spend(erase_ms + _COMMIT_MS)

    def _children(self, directory: str) -> list[str]:
        return [path for path in self._sizes if path != "/" and _parent(path) == directory]

    def _absolute(self, path: str) -> str:
        parts = []
        for part in (path if path.startswith("/") else self._directory + "/" + path).split("/"):
            if part == "..":
                parts = parts[:-1]
            elif part not in ("", "."):
                parts.append(part)
        return "/" + "/".join(parts)

    def _existing(self, path: str) -> str:
        path = self._absolute(path)
        if path not in self._sizes:
            raise OSError(ENOENT)
        return path

    def _check_parent(self, path: str) -> None:
        if self._sizes.get(_parent(path), 0) is not None:
            raise OSError(ENOENT)
        self._check_working()

    def _check_working(self) -> None:
        if self.fault == "failing":
            raise OSError(EIO)
