"""The battery: its charge, estimated from its voltage under a light load, and the two warnings."""

from drivers import const
from instrument.ticks import IDLE_MS, between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board
    from instrument.storage.settings import Settings

# Typical millivolts of one cell at 0, 10, 25, 50, 75 and 100 % of its charge.
_PERCENTS = (0, 10, 25, 50, 75, 100)
_LITHIUM = (3100, 3400, 3550, 3720, 3940, 4170)  # an 18650; a flat pouch cell has less left
_ALKALINE = (1000, 1100, 1190, 1270, 1370, 1560)
_NICKEL = (1050, 1170, 1220, 1250, 1280, 1380)

# The curve and the number of cells, for each choice of the `battery` setting that names one.
KINDS = {
    "lipo": (_LITHIUM, 1),
    "aa2": (_ALKALINE, 2),
    "aa3": (_ALKALINE, 3),
    "nimh2": (_NICKEL, 2),
    "nimh3": (_NICKEL, 3),
}

_NOISE_MV = const(15)  # a smaller change leaves the gauge as it is
_LOW_PCT = const(15)
_CRITICAL_PCT = const(4)
_RECOVERY_PCT = const(10)  # a rested battery recovers a little, which must not end the warning
_FRESH_MS = const(5000)
_LONGEST_GAP_MS = const(60_000)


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


def percent_left(kind: str, battery_mv: int, lowest_mv: int) -> int:
    """Of the usable charge: what remains at `lowest_mv`, where the board stops, does not count."""
    curve, cells = KINDS[kind]
    unusable = _percent(curve, lowest_mv // cells)
    usable = max(0, _percent(curve, battery_mv // cells) - unusable)
    return usable * 100 // max(1, 100 - unusable)


def _percent(curve: tuple[int, ...], cell_mv: int) -> int:
    for index in range(1, len(curve)):
        if cell_mv < curve[index]:
            rise = max(0, cell_mv - curve[index - 1]) * (_PERCENTS[index] - _PERCENTS[index - 1])
            return _PERCENTS[index - 1] + rise // (curve[index] - curve[index - 1])
    return 100
