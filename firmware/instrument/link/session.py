"""Turns serial bytes into lines and lines into bytes, and never waits for the host."""

from drivers import const
from instrument.ticks import IDLE_MS, after, between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from boards.console import Console
    from boards.peripheral import Central
    from instrument.link.guard import Guard
    from instrument.sensing.sensors import Sensors
    from instrument.storage.settings import Settings

PROTOCOL = 1
LONGEST_LINE = 1024
LONGEST_LIST_LINE = 4096  # for `places set`
_WAITING_LINES = const(16)
_BACKLOG_BYTES = const(1024)  # unsent output beyond this takes nothing more
_STALL_MS = const(1000)  # a host that takes nothing for this long is not waited for
_RETRY_MS = const(5)
_ACTIVE_MS = const(15_000)
_CANCEL = const(0x15)  # Ctrl-U
_NUMBER_DIGITS = const(9)  # keeps it a small integer


def is_number(word: str) -> bool:
    return word.isdigit() and len(word) <= _NUMBER_DIGITS


class Session:
    def __init__(
        self,
        carrier: "Console | Central",
        ticks_ms: "Callable[[], int]",
        settings: "Settings",
        sensors: "Sensors",
        reading_json: "Callable[[], str]",
        answer: "Callable[[Session, bytes | None], None]",
    ) -> None:
        self.active = False  # the host has spoken lately
        self._stream: bool | None = None  # the host's word, which overrules the setting
        self._stream_ends_ms: int | None = None
        self.awaited: bytes | None = None  # a command that is waiting for the next reading
        self.guard: "Guard | None" = None  # over Bluetooth
        self.reading_json = reading_json
        self._carrier = carrier
        self._ticks_ms = ticks_ms
        self._settings = settings
        self._sensors = sensors
        self._answer = answer
        self._typed = bytearray()
        self._lines: list[bytes | None] = []  # None stands for input that had to be dropped
        self._unsent = b""
        self._heard_ms = self._taken_ms = 0
        self._stalled = self._begun_before = False

    def wants_readings(self) -> bool:
        return self.awaited is not None or (self._stream_is_on() and not self._stalled)

    def set_stream(self, stream: bool | None, seconds: int | None = None) -> None:
        self._stream = stream
        self._stream_ends_ms = None if seconds is None else after(self._ticks_ms(), seconds * 1000)

    def await_reading(self, line: bytes | None) -> None:
        """Answer this command again once a reading has been taken wholly after it."""
        self.awaited, self._begun_before = line, self._sensors.busy

    def publish(self) -> None:
        if self._begun_before:
            self._begun_before = False
        elif self.awaited is not None:
            self._answer(self, self.awaited)
            self.awaited = None
        if self._stream_is_on() and not self._stalled:
            self.send(self.reading_json())

    def send(self, line: str) -> None:
        """A line goes out whole or not at all."""
        now_ms = self._ticks_ms()
        if not self._unsent:
            self._taken_ms = now_ms
        if len(self._unsent) < _BACKLOG_BYTES:
            self._unsent += line.encode() + b"\r\n"
        self._transmit(now_ms)

    def step(self, data: bytes, now_ms: int) -> int:
        if data:
            self.active, self._heard_ms = True, now_ms
            self._receive(data)
        if self._stream_ends_ms is not None and between(self._stream_ends_ms, now_ms) >= 0:
            self.set_stream(None)
        self._transmit(now_ms)
        if self._unsent and not self._stalled:
            return _RETRY_MS
        if self._lines and self.awaited is None:
            self._answer(self, self._lines.pop(0))
            return 0  # one command a step, so that measuring goes on in between
        if not self.active:
            return IDLE_MS
        wait_ms = _ACTIVE_MS - between(self._heard_ms, now_ms)
        if wait_ms > 0:
            return min(wait_ms, _STALL_MS) if self._unsent else wait_ms
        self.active = False
        return IDLE_MS

    def is_over(self) -> bool:
        """True if nothing is left to do or to remember, and the session may be dropped."""
        if self.active or self._typed or self._lines or self._unsent or self.wants_readings():
            return False
        return not (self._stream is False and self._settings["stream"] == "on")

    def _stream_is_on(self) -> bool:
        if self._stream is None:
            return self._settings["stream"] == "on" and not self.guard  # the setting is for USB
        return self._stream

    def _receive(self, data: bytes) -> None:
        for byte in data:
            if byte in (10, 13, _CANCEL):
                if self._typed and byte != _CANCEL:
                    self._queue(bytes(self._typed))
                self._typed = bytearray()
            elif len(self._typed) > LONGEST_LIST_LINE:
                pass  # the whole line will be refused when it ends
            elif byte in (8, 127):  # backspace, as terminals send it
                self._typed = self._typed[:-1]
            else:
                self._typed.append(byte)

    def _queue(self, line: bytes) -> None:
        lines = self._lines
        held_bytes = len(line) + sum(len(other) for other in lines if other)
        if not lines or (len(lines) < _WAITING_LINES and held_bytes <= LONGEST_LIST_LINE):
            lines.append(line)
        elif lines[-1] is not None:
            lines.append(None)

    def _transmit(self, now_ms: int) -> None:
        if self._unsent:
            taken = self._carrier.transmit(self._unsent)
            if taken:
                self._unsent, self._taken_ms, self._stalled = self._unsent[taken:], now_ms, False
            elif between(self._taken_ms, now_ms) >= _STALL_MS:
                self._stalled = True
