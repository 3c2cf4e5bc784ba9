"""Watching the battery: its charge, and the two warnings."""

from instrument.sensing.gauge import percent_left
from instrument.ticks import IDLE_MS, between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board
    from instrument.storage.settings import Settings

_NOISE_MV = 15  # a smaller change leaves the gauge as it is
_LOW_PCT = 15
_CRITICAL_PCT = 4
_RECOVERY_PCT = 10  # a rested battery recovers a little, which must not end the warning
_FRESH_MS = 5000
_LONGEST_GAP_MS = 60_000


class Battery:
    """`percent` is None without a battery, and on USB power, which hides it."""

    def __init__(self, board: "Board", settings: "Settings") -> None:
        self.percent: int | None = None
        self.low = False
        self.critical = False  # the board may stop at any moment
        self._board = board
        self._settings = settings
        self._kind = None
        self._read_at = 0
        self._gauged_mv = 0

    def step(self, now_ms: int) -> int:
        kind = self._settings["battery"]
        if kind == "auto":
            kind = self._board.wiring["BATTERY"]
        fitted = self._board.battery_fitted = kind != "none"
        # It reads whenever the board is awake anyway, and wakes it only once a minute.
        if kind != self._kind or (fitted and not 0 <= between(self._read_at, now_ms) < _FRESH_MS):
            if kind != self._kind:
                self._read(kind, None)
            self._kind = kind
            self._read_at = now_ms
            self._read(kind, self._board.battery_mv() if fitted else None)
        return _LONGEST_GAP_MS - between(self._read_at, now_ms) if fitted else IDLE_MS

    def _read(self, kind: str, battery_mv: int | None) -> None:
        if battery_mv is None:
            self.percent = None
            self.low = self.critical = False
        elif self.percent is None or abs(battery_mv - self._gauged_mv) >= _NOISE_MV:
            self._gauge(kind, battery_mv)

    def _gauge(self, kind: str, battery_mv: int) -> None:
        self._gauged_mv = battery_mv
        lowest_mv = self._board.wiring["SUPPLY_MIN_MV"] + self._board.wiring["DIODE_DROP_MV"]
        percent = self.percent = percent_left(kind, battery_mv, lowest_mv)
        self.low = percent <= _LOW_PCT + (_RECOVERY_PCT if self.low else 0)
        self.critical = percent <= _CRITICAL_PCT + (_RECOVERY_PCT if self.critical else 0)
