"""High and low alarms, with hysteresis, and the LED and buzzer that announce them."""

from drivers import const
from instrument.ticks import IDLE_MS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board
    from instrument.measure.reading import Reading
    from instrument.storage.settings import Settings

SLOTS = ("alarm1_", "alarm2_")  # the settings' prefixes
_BEEP_EVERY_MS = const(1024)  # a power of two, so the beat carries on across the wrap of the ticks
_BEEP_MS = const(128)
_BEYOND = 1e9  # past any limit


class Alarms:
    def __init__(self, board: "Board", settings: "Settings") -> None:
        self._board = board
        self._settings = settings
        self.active: dict[str, tuple[str, str]] = {}  # slot: the key, and "high" or "low"
        self._silenced = False
        self._signalling = False

    def armed(self) -> bool:
        """Whether one is set."""
        return (
            self._settings["alarm1_quantity"] != "off" or self._settings["alarm2_quantity"] != "off"
        )

    def check(self, reading: "Reading") -> str | None:
        """Describes the alarm that has just begun, if one has."""
        if not (self.active or self.armed()):
            return None
        begun = None
        for slot in SLOTS:
            key = self._settings[slot + "quantity"]
            was = self.active.pop(slot, None)
            side = self._side(slot, reading, key, was[1] if was and was[0] == key else None)
            if side:
                self.active[slot] = (key, side)
                if was != (key, side):
                    begun, self._silenced = _describe(key, side), False
        return begun

    def descriptions(self) -> list[str]:
        return [_describe(key, side) for key, side in self.active.values()]

    def silence(self) -> None:
        self._silenced = True

    def drop_unset(self) -> None:
        """Switching the alarms off ends them at once, not at the next reading."""
        if not self.armed():
            self.active.clear()

    def step(self, now_ms: int) -> int:
        if not self.active and not self._signalling:
            return IDLE_MS
        self._signalling = bool(self.active)
        phase_ms = now_ms % _BEEP_EVERY_MS
        on = self._signalling and phase_ms < _BEEP_MS
        self._board.set_led(on)
        self._board.set_buzzer(on and not self._silenced and self._settings["buzzer"] == "on")
        return (_BEEP_MS if on else _BEEP_EVERY_MS) - phase_ms

    def _side(self, slot: str, reading: "Reading", key: str, was: str | None) -> str | None:
        if key not in reading.keys:
            return None
        settings = self._settings
        high, low = settings[slot + "high"], settings[slot + "low"]
        value = reading.value(key)
        if value is None:
            value = _beyond_range(reading, key)
        if value is None:
            # A lost sensor does not mean that the air is fine again.
            return was if was and settings[slot + was] is not None else None
        band = settings[slot + "hysteresis"]
        if band is None:
            # A quarter of the ± is above the noise, whatever the quantity and its unit.
            band = (was and reading.uncertainty(key) or 0) / 4
        if high is not None and value > high - (band if was == "high" else 0):
            return "high"
        if low is not None and value < low + (band if was == "low" else 0):
            return "low"
        return None


def _beyond_range(reading: "Reading", key: str) -> float | None:
    """A stand-in for a quantity that is missing because the air has gone off one end of it."""
    if key == "t_c" and reading.inputs.off_scale:
        return reading.inputs.off_scale / 1000
    if key == "rh_pct" and "below_dew_point" in reading.flags:
        return 100
    if not reading.result.has_state:
        return None
    if key == "heat_index_c":
        return _BEYOND
    dew_point_c = reading.value("dew_point_c")
    if key in ("dew_point_c", "frost_point_c"):  # too dry for either, or too damp for frost
        return -_BEYOND if dew_point_c is None else dew_point_c
    return None


def _describe(key: str, side: str) -> str:
    from humidair.quantities import quantity

    return f"ALARM: {quantity(key).symbol} {side}"
