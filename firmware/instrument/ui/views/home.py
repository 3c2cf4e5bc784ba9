"""The live reading: one large value, two small ones, and whatever casts doubt on them.

A mode that shows more has a subclass called `View`, in a module of its name beside this one.
"""

from drivers import const
from instrument.ui.canvas import HEIGHT, LINE, WIDTH
from instrument.ui.figures import Figures, draw_figure, large_key, pages
from instrument.ui.fonts import LARGE, MEDIUM
from instrument.ui.formats import DASHES, duration
from instrument.ui.screen import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from instrument.log.recorder import Recorder
    from instrument.measure.alarms import Alarms
    from instrument.measure.meter import Meter
    from instrument.measure.reading import Reading
    from instrument.sensing.battery import Battery
    from instrument.sensing.sensors import Sensors
    from instrument.ui.canvas import Canvas
    from instrument.ui.directory import Directory
    from instrument.ui.figures import Figure
    from instrument.ui.navigator import Navigator

LABEL_Y = 11
_LARGE_Y = const(21)
UPPER_Y = 47
_LOWER_Y = const(56)


class Status:
    """What the other parts have to say on the reading's screen."""

    def __init__(
        self,
        alarms: "Alarms",
        sensors: "Sensors",
        battery: "Battery",
        recorder: "Recorder",
        radios: "Callable[[], Any]",
    ) -> None:
        self.alarms = alarms
        self.sensors = sensors
        self.battery = battery
        self.recorder = recorder
        self.radios = radios  # which gives None while the radio is off


class Home(Screen):
    title = ""  # if not the mode's name
    right = WIDTH  # of the large value and its label

    def __init__(
        self, ui: "Navigator", meter: "Meter", status: Status, directory: "Directory"
    ) -> None:
        super().__init__(ui)
        self.meter = meter
        self.status = status
        self.directory = directory
        self.figures = Figures(self.settings)
        self._title = self.title or self.settings["mode"].upper()

    def large_key(self) -> str:
        return large_key(self.meter.reading, self.settings)

    def move(self, step: int) -> None:
        keys, large = pages(self.meter.reading, self.settings), self.large_key()
        index = (keys.index(large) + step) % len(keys) if large in keys else 0
        self.settings.update({"quantity": keys[index]})

    def choose(self) -> None:
        self.directory.main_menu()

    def back(self) -> None:
        if not self.ui.held:
            self.directory.modes()
        self.ui.held = None

    def draw(self, canvas: "Canvas") -> None:
        reading = self.ui.held or self.meter.reading
        shown = self.figures.of(reading, self.keys(reading))
        self.draw_status(canvas, reading)
        canvas.write(shown[0][0].label, 0, LABEL_Y)
        if "calibration_due" in reading.flags and (
            self.meter.count & 2 or reading.inputs.pressure_measured
        ):
            canvas.write_right("cal!", LABEL_Y, self.right)
        elif "pressure_assumed" in reading.flags and "starting" not in reading.flags:
            canvas.write_right("p set", LABEL_Y, self.right)
        self.draw_large(canvas, shown[0])
        self.draw_upper(canvas, reading, shown[1])
        if not self.draw_warning(canvas, self.warnings(reading, shown[0])):
            draw_figure(canvas, shown[2], _LOWER_Y)

    def keys(self, reading: "Reading") -> tuple[str, ...]:
        """The large quantity, then the two small ones."""
        key, (first, second, third) = self.large_key(), reading.mode.SHOWN[:3]
        return key, second if key == first else first, third if key in (first, second) else second

    def steadiness(self, reading: "Reading") -> str:
        return "stable" if "steady" in reading.flags else ""

    def draw_upper(self, canvas: "Canvas", reading: "Reading", figure: "Figure") -> None:
        draw_figure(canvas, figure, UPPER_Y)

    def draw_warning(self, canvas: "Canvas", warnings: list[str]) -> bool:
        if warnings:
            canvas.banner(warnings[self.meter.count // 2 % len(warnings)], HEIGHT - LINE)
        return bool(warnings)

    def warnings(self, reading: "Reading", large: "Figure") -> list[str]:
        """They take turns in the bottom line."""
        status, flags = self.status, reading.flags
        warnings = status.alarms.descriptions()
        if "heated" in flags:
            return ["Warm: ready in " + duration(status.sensors.drying_left_s)]
        if reading.fault:
            return [reading.fault]
        if large[1] == DASHES:
            warnings.append("No probe" if large[0].key == "probe_c" else "None in this air")
        elif reading.is_bound(large[0].key):
            warnings.append("Too dry: only a bound")
        if "soaked" in flags:
            warnings.append("Soaked: dry the sensor")
        elif "clipped" in flags:
            warnings.append("Saturated")
        if "barometer_lost" in flags:
            warnings.append("Barometer lost")
        if status.recorder.gave_up:
            warnings.append("Logging has stopped")
        radios = status.radios()
        if radios and radios.guard:  # anyone can connect, so the user must know
            warnings.append("Bluetooth " + radios.status("bluetooth")["state"])
        if status.battery.low:
            warnings.append("Battery low")
        return warnings

    def draw_status(self, canvas: "Canvas", reading: "Reading") -> None:
        x = canvas.write(self._title, 0, 0) + 6
        if self.ui.held:
            canvas.fill_rect(x, 0, 28, 8, 1)
            canvas.write("HOLD", x + 3, 0)
        else:
            canvas.write(self.steadiness(reading), x, 0)
        right = WIDTH
        percent = self.status.battery.percent
        if percent is not None:
            canvas.rect(WIDTH - 14, 0, 13, 7, 1)
            canvas.vline(WIDTH - 1, 2, 3, 1)
            canvas.fill_rect(WIDTH - 12, 2, (percent * 9 + 50) // 100, 3, 1)
            right -= 18
        if self.status.recorder.running:
            canvas.write_right("REC", 0, right)
        canvas.hline(0, 9, WIDTH, 1)

    def draw_large(self, canvas: "Canvas", figure: "Figure") -> None:
        form, number, spread = figure
        room = self.right - 4 - max(canvas.measure(form.unit), canvas.measure(spread))
        if canvas.measure(number, LARGE) <= room:
            x = canvas.write(number, 0, _LARGE_Y, LARGE) + 2
        else:
            x = canvas.write(number, 0, _LARGE_Y + 5, MEDIUM) + 2
        canvas.write(form.unit, x, _LARGE_Y + 1)
        canvas.write(spread, x, _LARGE_Y + 16)
