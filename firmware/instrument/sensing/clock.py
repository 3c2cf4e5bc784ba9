"""Local wall time, with no zone, and a count of seconds that setting the time never disturbs.

Unix seconds are big integers on the board, and every sum of them allocates. So the running count
is `uptime_s`, a small integer made from the ticks, and the time is `origin` plus that.
"""

from instrument.modules import forget, load
from instrument.ticks import after, between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board

_CHECK_MS = 300_000


class Clock:
    def __init__(self, board: "Board") -> None:
        self.origin = board.read_clock()  # Unix seconds when the uptime was 0, if known
        self.source: str | None = None  # "DS3231" or "board"; None while the time is unknown
        self._board = board
        # One moment, as uptime and as ticks. It moves on at each check, long before ticks wrap.
        self._anchor_s = 0
        self._anchor_ms = self._checked_ms = board.ticks_ms()
        self._keep("check")

    def uptime_s(self, now_ms: int) -> int:
        return self._anchor_s + between(self._anchor_ms, now_ms) // 1000

    def ms_until(self, uptime_s: int, now_ms: int) -> int:
        return (uptime_s - self._anchor_s) * 1000 - between(self._anchor_ms, now_ms)

    def hold_back(self, ms: int) -> None:
        self._anchor_ms = after(self._anchor_ms, ms)

    def now(self) -> int | None:
        """Unix seconds, or None while the time is unknown."""
        if self.origin is None:
            return None
        return self.origin + self.uptime_s(self._board.ticks_ms())

    def text(self) -> str | None:
        return time_text(self.now())

    def set(self, unix_s: int) -> None:
        """Raises ValueError for a year that cannot be right."""
        self._keep("set_time", unix_s)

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
        self._keep("check")
        return _CHECK_MS

    def _keep(self, function: str, *arguments: int) -> None:
        try:
            getattr(load("instrument.sensing.clock_keeping"), function)(
                self, self._board, *arguments
            )
        finally:
            forget("instrument.sensing.clock_keeping")
            forget("drivers.ds3231")


def time_text(unix_s: int | None) -> str | None:
    """ISO 8601, or None for an unknown time."""
    if unix_s is None:
        return None
    return "%04d-%02d-%02dT%02d:%02d:%02d" % load("drivers.civil").civil_from_unix(unix_s)
