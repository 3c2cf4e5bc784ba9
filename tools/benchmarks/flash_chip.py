"""A board's flash chip under real littlefs, configured as MicroPython configures it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from littlefs import LittleFS, LittleFSError, UserContext, lfs

import boards
from instrument.storage.flash import Flash

# From MicroPython's extmod/vfs_lfs.c and vfs_lfsx.c.
_READ_BYTES = 32
_LOOKAHEAD_BYTES = 32
_BLOCK_CYCLES = 100
_FLAG: Any = lfs.LFSFileFlag  # its stub lists no members
_OPEN_FLAGS = {
    "rb": _FLAG.rdonly,
    "wb": _FLAG.wronly | _FLAG.creat | _FLAG.trunc,
    "ab": _FLAG.wronly | _FLAG.creat | _FLAG.append,
}


class Chip(UserContext):
    """NOR flash: erasing sets a block's bits, and programming can only clear some."""

    def __init__(self, board: str, blocks: list[bytes] | None = None) -> None:
        declared = boards.declaration(board)
        self.board = board
        self.block_bytes: int = declared["FLASH_BLOCK_BYTES"]
        self.program_bytes: int = declared["FLASH_PROGRAM_BYTES"]
        self.blocks = list(blocks or [b"\xff" * self.block_bytes] * declared["FLASH_BLOCKS"])
        self.erases = [0] * len(self.blocks)
        # Told of each program and erase before it happens: the block, and what it will hold.
        self.before_change: Callable[[int, bytes], None] | None = None

    def read(self, cfg: Any, block: int, off: int, size: int) -> bytearray:
        return bytearray(self.blocks[block][off : off + size])

    def prog(self, cfg: Any, block: int, off: int, data: bytes) -> int:
        old, end = self.blocks[block], off + len(data)
        cleared = int.from_bytes(old[off:end]) & int.from_bytes(data)
        return self._change(block, old[:off] + cleared.to_bytes(len(data)) + old[end:])

    def erase(self, cfg: Any, block: int) -> int:
        self.erases[block] += 1
        return self._change(block, b"\xff" * self.block_bytes)

    def _change(self, block: int, content: bytes) -> int:
        if self.before_change:
            self.before_change(block, content)
        self.blocks[block] = content
        return 0


class Vfs:
    """The methods of MicroPython's VfsLfs2 that `Flash` uses. Never formats unless told to."""

    def __init__(self, chip: Chip, blank: bool = False) -> None:
        self.chip = chip
        self._folders: int | None = None
        cache_bytes = 4 * max(_READ_BYTES, chip.program_bytes)
        self.inline_bytes = min(cache_bytes, chip.block_bytes // 8)
        self._littlefs = LittleFS(
            chip,
            mount=False,
            block_size=chip.block_bytes,
            block_count=len(chip.blocks),
            read_size=_READ_BYTES,
            prog_size=chip.program_bytes,
            cache_size=cache_bytes,
            lookahead_size=_LOOKAHEAD_BYTES,
            block_cycles=_BLOCK_CYCLES,
        )
        if blank:
            self._littlefs.format()
        self._littlefs.mount()

    def flash(self) -> Flash:
        return Flash("/data", self.inline_bytes, self)

    def occupy(self, name: str, blocks: int) -> None:
        """Take up blocks, as the firmware or a user's own files do."""
        self.install(name, bytes(blocks * (self.chip.block_bytes - 8)))  # 8: littlefs's pointers

    def install(self, path: str, content: bytes) -> None:
        self._littlefs.makedirs(path.rpartition("/")[0], exist_ok=True)
        self._folders = None
        with self.open(path, "wb") as file:
            file.write(content)

    def free_blocks(self) -> int:
        return len(self.chip.blocks) - self._littlefs.used_block_count

    def files(self, folder: str = "/data") -> dict[str, bytes]:
        found = {}
        for entry in list(self._littlefs.scandir(folder)):
            path = f"{folder}/{entry.name}"
            if entry.type == entry.TYPE_DIR:
                found |= self.files(path)
            else:
                with self.open(path, "rb") as file:
                    found[path] = file.read()
        return found

    def open(self, path: str, mode: str) -> "_File":
        return _File(self._littlefs.fs, path, mode)

    def stat(self, path: str) -> tuple[int, ...]:
        with _as_micropython():
            return (0,) * 6 + (self._littlefs.stat(path).size,)

    def statvfs(self, path: str) -> tuple[int, ...]:
        # MicroPython's count includes orphans, and so meets each folder's two blocks twice.
        if self._folders is None:
            self._folders = sum(len(folders) for _, folders, _ in self._littlefs.walk("/"))
        free = self.free_blocks() - 2 * self._folders
        return self.chip.block_bytes, self.chip.block_bytes, len(self.chip.blocks), free, free

    def ilistdir(self, path: str) -> Iterator[tuple[str]]:
        with _as_micropython():
            return iter([(name,) for name in self._littlefs.listdir(path)])

    def mkdir(self, path: str) -> None:
        with _as_micropython():
            self._littlefs.mkdir(path)
        self._folders = None

    def remove(self, path: str) -> None:
        with _as_micropython():
            self._littlefs.remove(path)

    def rename(self, path: str, new_path: str) -> None:
        with _as_micropython():
            self._littlefs.rename(path, new_path)


class _File:
    def __init__(self, filesystem: lfs.LFSFilesystem, path: str, mode: str) -> None:
        self._filesystem = filesystem
        with _as_micropython():
            self._file = lfs.file_open(filesystem, path, _OPEN_FLAGS[mode])

    def seek(self, offset: int) -> None:
        lfs.file_seek(self._filesystem, self._file, offset, 0)

    def read(self, size: int = -1) -> bytes:
        with _as_micropython():
            size = lfs.file_size(self._filesystem, self._file) if size < 0 else size
            return lfs.file_read(self._filesystem, self._file, size)

    def write(self, data: bytes) -> None:
        with _as_micropython():
            lfs.file_write(self._filesystem, self._file, data)

    def __enter__(self) -> "_File":
        return self

    def __exit__(self, *_: object) -> None:
        with _as_micropython():
            lfs.file_close(self._filesystem, self._file)


@contextmanager
def _as_micropython() -> Iterator[None]:
    """MicroPython raises OSError with littlefs's code, which is an errno made negative."""
    try:
        yield
    except LittleFSError as error:
        raise OSError(-error.code, error.name) from error
    except OSError as error:
        cause = error.__cause__
        if isinstance(cause, LittleFSError):
            raise OSError(-cause.code, cause.name) from error
        raise
