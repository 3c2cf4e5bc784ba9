"""The REPL's serial line, read and written without waiting. Ctrl-C keeps its meaning."""

import select
import sys
import time

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_READ_BYTES = const(128)
_PACKET_BYTES = const(64)
_WRITE_BYTES = const(512)  # at a time: 44 ms on a UART at 115200 baud
_REPLY_MS = const(1000)
_STALL_MS = const(150)
_RETRY_MS = const(10_000)


class Console:
    """Writing more than the USB buffer has room for waits 500 ms if the computer is not reading.

    rp2 can say whether there is room for one byte (`reports_room`), so it is sent single bytes,
    except in replies, for which the computer is waiting. esp32 always claims to have room.
    After a write that did stall, nothing is written for a while.
    """

    def __init__(self, reports_room: bool) -> None:
        self._unasked_bytes = 1 if reports_room else _PACKET_BYTES
        self._input = select.poll()
        self._input.register(sys.stdin, select.POLLIN)
        self._output = select.poll()
        self._output.register(sys.stdout, select.POLLOUT)
        self._heard_at = None
        self._stalled_at = None

    def wait(self, ms: int) -> bool:
        """Wait up to `ms` for input, and say whether there is some."""
        for _ in self._input.ipoll(ms):  # unlike poll, it allocates nothing
            return True
        return False

    def read(self) -> bytes:
        if not self.wait(0):
            return b""
        data = bytearray()
        while len(data) < _READ_BYTES and self.wait(0):
            data += sys.stdin.buffer.read(1)
        self._heard_at = time.ticks_ms()
        self._stalled_at = None
        return bytes(data)

    def transmit(self, data: bytes) -> int:
        """Send as much as can go at once, and return how many bytes that was."""
        if _within(self._stalled_at, _RETRY_MS):
            return 0
        piece = _PACKET_BYTES if _within(self._heard_at, _REPLY_MS) else self._unasked_bytes
        write = sys.stdout.buffer.write
        poll = self._output.ipoll
        start = time.ticks_ms()
        end = min(len(data), _WRITE_BYTES)
        taken = 0
        while taken < end:
            for _ in poll(0):
                break
            else:
                break
            # MicroPython's streams take an offset and a length, which saves a copy.
            count = write(data, taken, piece) or 0  # pyright: ignore[reportCallIssue]
            taken += count
            if piece > 1 and not _within(start, _STALL_MS):
                self._stalled_at = time.ticks_ms()
                break
            if not count:
                break
        return taken


def _within(moment: "Any", ms: int) -> bool:
    return moment is not None and 0 <= time.ticks_diff(time.ticks_ms(), moment) < ms
