"""A file open for writing, which holds what is written until it is committed."""

import io

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hygro.sim.port.flash import Flash

_EBADF = 9


class File(io.IOBase):
    def __init__(self, flash: "Flash", path: str, kept_bytes: int, text: bool) -> None:
        """`kept_bytes` of the stored file come before `contents`."""
        self.contents = io.BytesIO()
        self.changed = False
        self._flash = flash
        self._session: "int | None" = flash.session
        self._path = path
        self._kept_bytes = kept_bytes
        self._text = text
        self._failed = False

    def __enter__(self) -> "File":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def write(self, data: "Any") -> int:
        if self._session != self._flash.session:
            raise OSError(_EBADF)
        count = self.contents.write(data)
        self.changed = True
        try:
            self._flash.check_room(self._kept_bytes, self.contents.tell())
        except OSError:
            self._failed = True  # after an error littlefs commits nothing of this file
            raise
        return count

    def read(self, count: int = -1) -> "bytes | str":
        data = self.contents.read(count)
        return data.decode() if self._text else data

    def seek(self, offset: int, whence: int = 0) -> int:
        offset = offset if whence else max(0, offset - self._kept_bytes)
        return self._kept_bytes + self.contents.seek(offset, whence)

    def tell(self) -> int:
        return self.seek(0, 1)

    def flush(self) -> None:
        if self.changed and not self._failed and self._session == self._flash.session:
            self.changed = False
            data = self.contents.getvalue()
            self._flash.commit(self._path, self._kept_bytes, data)
            if self._kept_bytes:
                self._kept_bytes += len(data)
                self.contents = io.BytesIO()

    def close(self) -> None:
        self.flush()
        self._session = None
