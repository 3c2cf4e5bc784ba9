"""One measuring cycle over all the chips, which convert side by side while the board sleeps."""

from drivers import const
from instrument.sensing.channels import Humidity, Pressure, Probe
from instrument.sensing.sample import HEATED
from instrument.ticks import IDLE_MS, after, between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board
    from drivers.buses import Waits
    from instrument.sensing.heater import Heater
    from instrument.sensing.sample import Sample
    from instrument.storage.flash import Flash
    from instrument.storage.settings import Settings

HEATER_FILE = "heater"  # exists from before the first pulse until the sensor has cooled

_SURVEY_MS = const(2500)  # how often to look for chips that are new, or swapped


class Sensors:
    """Call `request`, then `step` until `take` gives the sample.

    The chips keep their results until asked, so all wait for the slowest: one wake-up serves all.
    """

    def __init__(self, board: "Board", settings: "Settings", flash: "Flash") -> None:
        self.busy = False
        self.humidity_chip: str | None = None
        self.probe_chip: str | None = None
        self.pressure_chip: str | None = None
        self.serial_number: str | None = None
        self.drying_left_s = 0  # until readings are the air's again
        self.humidity = Humidity(board)
        self.pressure = Pressure(board)
        self.probe = Probe(board, settings)
        self._board = board
        self._flash = flash
        self._heater: "Heater | None" = None
        self._air = None  # the driver that has measured it in this cycle, if any has
        self._heated = False  # at some time in this cycle
        self._ready = False
        self._surveyed_at = None
        self._waiting: "list[Waits]" = []
        self._due = 0
        if flash.size(HEATER_FILE):
            self._use_heater().cool()
        # The slowest chip makes its first conversion while the rest of the firmware loads.
        self._advance(self.probe.measure(True))

    def request(self, now_ms: int) -> None:
        if self.busy:
            return
        self.busy = True
        self._ready = False
        surveyed_at = self._surveyed_at
        survey = surveyed_at is None or not 0 <= between(surveyed_at, now_ms) < _SURVEY_MS
        if survey:
            self._surveyed_at = now_ms
        if not self._waiting:  # else it is that first conversion
            self._advance(self.probe.measure(survey))
        self._heated = self._heater is not None
        pulsing = self._heater and self._heater.pulsing  # when it would not answer
        if not pulsing and (survey or self.humidity_chip != "bme280"):
            self._advance(self.humidity.measure(survey))
        self._advance(self.pressure.measure(survey, self.humidity.needs_stand_in()))

    def step(self, now_ms: int) -> int:
        if self._waiting and between(now_ms, self._due) <= 0:
            self._advance_all()
        wait_ms = IDLE_MS
        if self._waiting:
            wait_ms = between(now_ms, self._due)
        elif self.busy:
            self._finish()
        heater = self._heater
        if heater:
            wait_ms = min(wait_ms, heater.step(now_ms, not self.busy))
            self.drying_left_s = heater.left_s
            if not heater.left_s:
                self._heater = None
        return wait_ms

    def take(self, sample: "Sample") -> bool:
        """Fill `sample` and return True, once a cycle. Values are rounded as the log keeps them."""
        if not self._ready:
            return False
        self._ready = False
        humidity, pressure, probe = self.humidity, self.pressure, self.probe
        sample.flags = (0 if self._air else humidity.flags) | pressure.flags | probe.flags
        sample.t = sample.rh = None
        if self._heated:
            sample.flags |= HEATED
        elif self._air:
            sample.t = _to_hundredths(self._air.t)
            sample.rh = _to_hundredths(self._air.rh)
        sample.pressure = pressure.driver.pressure if pressure.driver else None
        probe_t = probe.driver.t if probe.driver else None
        sample.probe = None if probe_t is None else _to_hundredths(probe_t)
        return True

    def start_drying(self, now_ms: int) -> str | None:
        """Drive condensation off the sensor with its heater. Returns the reason if it cannot."""
        if self._heater:
            return "Wait: still warm"
        if self.humidity_chip not in ("sht4x", None):
            return "Needs an SHT4x heater"  # an SHT3x's gives only a few degrees
        refusal = self._use_heater().dry(self.humidity, now_ms)
        if refusal:
            self._heater = None
        self.drying_left_s = self._heater.left_s if self._heater else 0
        return refusal

    def stop_drying(self) -> None:
        """No more pulses. Readings come back once the sensor has cooled."""
        if self._heater:
            self._heater.stop()
            self.drying_left_s = self._heater.left_s

    def _use_heater(self) -> "Heater":
        from instrument.sensing.heater import Heater

        self._heater = Heater(self._board, self._flash, HEATER_FILE)
        return self._heater

    def _advance_all(self) -> None:
        tasks, self._waiting = self._waiting, []
        for task in tasks:
            self._advance(task)

    def _advance(self, task: "Waits") -> None:
        """Run a channel's measurement up to its next wait, or its end."""
        for wait_ms in task:
            # Timed from now, since a redraw may have come between the caller's tick and the
            # command. The extra millisecond covers the part of this one that has passed.
            due = after(self._board.ticks_ms(), wait_ms + 1)
            if not self._waiting or between(self._due, due) > 0:
                self._due = due
            self._waiting.append(task)
            return

    def _finish(self) -> None:
        self.busy = False
        self._ready = True
        sensor, barometer = self.humidity.driver, self.pressure.driver
        self._air = None if self.humidity.flags else sensor
        if self.humidity.needs_stand_in() and barometer is self.pressure.stand_in:
            sensor = self._air = self.pressure.stand_in
        if self._air and not self._heated:
            self.probe.check_against(self._air.t)
        probe = self.probe.driver
        self.humidity_chip = sensor.name if sensor else None
        self.serial_number = sensor.serial_number if sensor else None
        self.probe_chip = probe.name if probe else None
        self.pressure_chip = barometer.name if barometer else None
        if sensor and sensor.was_heated and not self._heater:
            self._use_heater().cool()
        if self._heater:
            self._heated = True


def _to_hundredths(thousandths: int) -> int:
    return (thousandths + 5) // 10 * 10
