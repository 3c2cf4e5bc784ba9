"""Images of an rp2 board's littlefs, as MicroPython would have formatted it."""

from collections.abc import Mapping
from pathlib import PurePosixPath
from typing import Any

from littlefs import LittleFS, LittleFSError, UserContext

from hygro.errors import UserError

BLOCK_BYTES = 4096
_FORMAT: dict[str, Any] = {
    "block_size": BLOCK_BYTES,
    "prog_size": 256,
    "read_size": 32,
    "cache_size": 1024,
}
# Disk format 2.0 mounts on every MicroPython; a newer one upgrades it at the first write.
_DISK_VERSION = 0x00020000


def pack(files: Mapping[str, bytes], size_bytes: int) -> bytes:
    context = UserContext(size_bytes)
    filesystem = LittleFS(
        context, block_count=size_bytes // BLOCK_BYTES, disk_version=_DISK_VERSION, **_FORMAT
    )
    try:
        for name, content in files.items():
            filesystem.makedirs(str(PurePosixPath("/", name).parent), exist_ok=True)
            with filesystem.open(name, "wb") as file:
                file.write(content)
    except LittleFSError as error:
        if error.code != LittleFSError.Error.LFS_ERR_NOSPC:
            raise
        room = f"the board's {size_bytes // 1024} KiB of flash"
        raise UserError(f"the files do not fit {room}; leave out --editable") from error
    filesystem.unmount()
    return bytes(context.buffer)


def unpack(image: bytes) -> dict[str, bytes]:
    context = UserContext(buffer=bytearray(image))
    filesystem = LittleFS(context, mount=False, block_count=len(image) // BLOCK_BYTES, **_FORMAT)
    filesystem.mount()
    files = {}
    for folder, _, names in filesystem.walk("/"):
        for name in names:
            path = PurePosixPath(folder, name)
            with filesystem.open(str(path), "rb") as file:
                files[str(path).lstrip("/")] = file.read()
    return files
