"""Local wall time, with no zone, and a count of seconds that setting the time never disturbs.

Unix seconds are big integers on the board, and every sum of them allocates. So the running count
is `uptime_s`, a small integer made from the ticks, and the time is `origin` plus that.
"""

from drivers import const
from drivers.civil import civil_from_unix
from instrument.ticks import after, between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board
    from drivers.ds3231 import DS3231

_DS3231_ADDRESS = const(0x68)
_CHECK_MS = const(300_000)
_SLEW_MS = const(250)  # the most that one check moves the count: too little to skip a logged second
_JUMP_MS = const(2000)  # a larger difference is not drift, and moves the origin instead
EARLIEST = 1_704_067_200  # 2024: boards that have lost the time say 2000 or 2021
_LATEST = const(4_102_444_799)  # the end of 2099, which is the DS3231's last year


class Clock:
    def __init__(self, board: "Board") -> None:
        self.origin = board.read_clock()  # Unix seconds when the uptime was 0, if known
        self.source: str | None = None  # "DS3231" or "board"; None while the time is unknown
        self._board = board
        # One moment, as uptime and as ticks. It moves on at each check, long before ticks wrap.
        self._anchor_s = 0
        self._anchor_ms = self._checked_ms = board.ticks_ms()
        self._check()

    def uptime_s(self, now_ms: int) -> int:
        return self._anchor_s + between(self._anchor_ms, now_ms) // 1000

    def ms_until(self, uptime_s: int, now_ms: int) -> int:
        return (uptime_s - self._anchor_s) * 1000 - between(self._anchor_ms, now_ms)

    def now(self) -> int | None:
        """Unix seconds, or None while the time is unknown."""
        if self.origin is None:
            return None
        return self.origin + self.uptime_s(self._board.ticks_ms())

    def text(self) -> str | None:
        return time_text(self.now())

    def set(self, unix_s: int) -> None:
        """Raises ValueError for a year that cannot be right."""
        if not EARLIEST <= unix_s <= _LATEST:
            raise ValueError("the year must be from 2024 to 2099")
        self._board.set_clock(unix_s)
        try:
            open_chip(self._board).write(unix_s)
            self.source = "DS3231"
        except OSError:
            self.source = "board"
        self.origin = unix_s - self.uptime_s(self._board.ticks_ms())

    def flush(self) -> None:
        """Correct the board's clock, which a restart goes by. A Pico's stops in light sleep."""
        unix_s = self.now()
        if unix_s is not None and abs(unix_s - (self._board.read_clock() or 0)) > 1:
            self._board.set_clock(unix_s)

    def step(self, now_ms: int) -> int:
        wait_ms = _CHECK_MS - between(self._checked_ms, now_ms)
        if wait_ms > 0:
            return wait_ms
        self._checked_ms = now_ms
        seconds = between(self._anchor_ms, now_ms) // 1000
        self._anchor_s += seconds
        self._anchor_ms = after(self._anchor_ms, seconds * 1000)
        self._check()
        return _CHECK_MS

    def _check(self) -> None:
        self.source = None if self.origin is None else "board"
        chip_s = self._read_chip()
        if chip_s is not None:
            self._follow(chip_s)
        self.flush()

    def _follow(self, chip_s: int) -> None:
        """Keep within a second of the DS3231, whose oscillator is far better than the board's."""
        now_ms = self._board.ticks_ms()
        if self.origin is not None:
            self.source = "DS3231"
            # The chip tells whole seconds, so being up to 999 ms past its time is no error.
            ahead_ms = -self.ms_until(chip_s - self.origin, now_ms)
            error_ms = ahead_ms - max(0, min(ahead_ms, 999))
            if abs(error_ms) < _JUMP_MS:
                self._anchor_ms = after(self._anchor_ms, max(-_SLEW_MS, min(error_ms, _SLEW_MS)))
                return
        # Its data has no checksum, so a jump needs a second opinion.
        if self._read_chip() in (chip_s, chip_s + 1):
            self.origin, self.source = chip_s - self.uptime_s(now_ms), "DS3231"

    def _read_chip(self) -> int | None:
        try:
            unix_s = open_chip(self._board).read()
        except OSError:
            return None
        return unix_s if unix_s is not None and unix_s >= EARLIEST else None


def open_chip(board: "Board") -> "DS3231":
    """Raises OSError if none answers."""
    if not board.i2c_ready():
        raise OSError("the bus is stuck")
    board.i2c.readfrom_mem(_DS3231_ADDRESS, 0, 1)
    from drivers.ds3231 import DS3231

    return DS3231(board.i2c)


def time_text(unix_s: int | None) -> str | None:
    """ISO 8601, or None for an unknown time."""
    if unix_s is None:
        return None
    return "%04d-%02d-%02dT%02d:%02d:%02d" % civil_from_unix(unix_s)
