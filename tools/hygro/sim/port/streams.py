"""`sys.stdin`, `sys.stdout` and the `select` module, on the simulated serial line."""

import io

from hygro.sim.port.core import NEVER, POLL
from hygro.sim.port.hardware import Hardware

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

POLLIN, POLLOUT, POLLERR, POLLHUP = 1, 4, 8, 16
_PRINT_MS = 0.3

_console = Hardware.current.console
_core = Hardware.current.core


class _BinaryStream(io.IOBase):
    def read(self, count: int) -> "Any":
        while _console.waiting_bytes < count:  # a board would wait for the rest, for ever
            _core.spend(_core.give_up_at_ms - _core.clock.ms)
        return _console.read(count)

    def write(self, data: "Any", *span: int) -> "int | None":
        """As with any MicroPython stream, a length, or an offset and a length, may follow."""
        if span:
            start = span[0] if len(span) == 2 else 0
            data = data[start : start + span[-1]]
        _core.glance()
        return _console.write(data.encode() if isinstance(data, str) else data) or None


class _TextStream(_BinaryStream):
    buffer = _BinaryStream()

    def read(self, count: int) -> str:
        return super().read(count).decode().replace("\r", "\n")

    def readline(self) -> str:  # pyright: ignore[reportIncompatibleMethodOverride]
        line = b""
        while line[-1:] not in (b"\r", b"\n"):
            line += self.buffer.read(1)
        return line[:-1].decode() + "\n"

    def write(self, data: "Any", *span: int) -> int:
        _core.glance(_PRINT_MS)
        _console.write_text(data if isinstance(data, str) else bytes(data).decode())
        return len(data)


stdin = _TextStream()
stdout = _TextStream()


class poll:
    def __init__(self) -> None:
        self._masks: "dict[Any, int]" = {}

    def register(self, stream: "Any", mask: int = POLLIN | POLLOUT) -> None:
        if not isinstance(stream, _BinaryStream):
            raise OSError("stream operation not supported")
        self._masks[stream] = mask

    modify = register

    def unregister(self, stream: "Any") -> None:
        self._masks.pop(stream, None)

    def poll(self, timeout_ms: int = -1) -> "list[tuple[Any, int]]":
        _core.glance()
        events = (POLLIN if _console.waiting_bytes else 0) | (
            POLLOUT if _console.claims_room() else 0
        )
        masks = self._masks
        ready = [(stream, masks[stream] & events) for stream in masks if masks[stream] & events]
        if timeout_ms and not ready:
            forever_ms = min(NEVER, _core.give_up_at_ms - _core.clock.ms)
            _core.sleep(forever_ms if timeout_ms < 0 else timeout_ms, POLL)
        return ready

    ipoll = poll
