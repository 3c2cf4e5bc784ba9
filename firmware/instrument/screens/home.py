"""The live reading: one large value, two small ones, and whatever casts doubt on them."""

from instrument.measure.reading import Reading
from instrument.ui.canvas import HEIGHT, LINE, WIDTH
from instrument.ui.fonts import LARGE, MEDIUM
from instrument.ui.formats import DASHES, draw_figure, duration, figures
from instrument.ui.screen import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.ui.canvas import Canvas
    from instrument.ui.formats import Figure
    from instrument.ui.navigator import Navigator

_LABEL_Y = 11
_LARGE_Y = 21
_UPPER_Y = 47
_LOWER_Y = 56
_TITLES = {"psychrometer": "PSYCH", "compressed": "COMP"}
# The first presses of DOWN, after the mode's own quantities. The rest follow in the table's order.
_FAVOURITES = ("rh_pct", "t_c", "dew_point_c", "wet_bulb_c")
_WARNINGS = (
    ("wick_drying", "Wick drying? Wet it"),
    ("unmatched", "Match the probe dry"),
    ("wick_may_freeze", "Below 0: wick frozen?"),
    ("sample_too_cold", "Sample at its dew point"),
    ("method_range", "Outside method's range"),
    ("clipped", "Saturated"),
    ("barometer_lost", "Barometer lost"),
)


class Home(Screen):
    def __init__(self, ui: "Navigator") -> None:
        super().__init__(ui)
        self.held: Reading | None = None

    def hold(self) -> None:
        self.held = Reading()
        self.held.update(self.instrument.sample, self.instrument.setup)

    @property
    def keeps_awake(self) -> bool:  # pyright: ignore[reportIncompatibleVariableOverride]
        return len(self.instrument.meter.marks()) == 1

    def move(self, step: int) -> None:
        reading = self.instrument.reading
        pages = []
        for key in reading.mode.SHOWN + _FAVOURITES + reading.keys:
            if key not in pages:
                pages.append(key)
        key = pages[(pages.index(self.instrument.large_key()) + step) % len(pages)]
        self.settings.set("quantity", key)

    def choose(self) -> None:
        if self.held:
            self.held = None
        elif self._marking():
            self.instrument.meter.mark()
        else:
            self.ui.open("main_menu")

    def choose_held(self) -> None:
        if self._marking():
            self.instrument.meter.undo_mark()
            self.ui.open("main_menu")

    def back(self) -> None:
        if self.held:
            self.held = None
        elif len(self.instrument.meter.marks()) == 1:
            self.instrument.meter.undo_mark()
        else:
            self.ui.open("mode_menu")

    def draw(self, canvas: "Canvas") -> None:
        if self.held and self.held.mode is not self.instrument.reading.mode:
            self.held = None  # the mode was changed over the serial link
        reading = self.held or self.instrument.reading
        key = self.instrument.large_key()
        if self._marking() and len(self.instrument.meter.marks()) < 2:
            key = "probe_c"
        small = tuple(other for other in reading.mode.SHOWN if other != key)[:2]
        large, upper, lower = figures(reading, (key,) + small, self.settings)

        self._draw_status(canvas, reading)
        canvas.write(large[0].label, 0, _LABEL_Y)
        if "pressure_assumed" in reading.flags:
            canvas.write_right("p set", _LABEL_Y)
        self._draw_large(canvas, reading, large)
        if reading.setup["mode"] == "compressed" and not reading.fault:
            self._draw_class(canvas, reading)
            lower = upper
        else:
            draw_figure(canvas, upper, _UPPER_Y)
        warnings = self._warnings(reading, large)
        if warnings:
            turn = self.instrument.readings // 2 % len(warnings)
            canvas.banner(warnings[turn], HEIGHT - LINE)
        else:
            draw_figure(canvas, lower, _LOWER_Y)

    def _marking(self) -> bool:
        """In mirror mode, OK on the first page marks the mist."""
        return self.settings["mode"] == "mirror" and self.instrument.large_key() == "dew_point_c"

    def _draw_status(self, canvas: "Canvas", reading: Reading) -> None:
        instrument, mode = self.instrument, reading.setup["mode"]
        canvas.write(_TITLES.get(mode, mode.upper()), 0, 0)
        if self.held:
            canvas.fill_rect(45, 0, 29, 8, 1)
            canvas.write("HOLD", 48, 0)
        elif mode == "compressed" and not reading.fault:
            minutes = instrument.meter.steady_state.minutes_left
            waiting = f"wait {minutes} min" if minutes else "drifting"
            canvas.write("steady" if "steady_state" in reading.flags else waiting, 32, 0)
        elif "steady" in reading.flags:
            canvas.write("stable", 47, 0)
        right = WIDTH
        percent = instrument.battery.percent
        if percent is not None:
            canvas.rect(WIDTH - 14, 0, 13, 7, 1)
            canvas.vline(WIDTH - 1, 2, 3, 1)
            canvas.fill_rect(WIDTH - 12, 2, (percent * 9 + 50) // 100, 3, 1)
            right -= 18
        if instrument.recorder.running:
            canvas.write_right("REC", 0, right)
        canvas.hline(0, 9, WIDTH, 1)

    def _draw_large(self, canvas: "Canvas", reading: Reading, figure: "Figure") -> None:
        form, number, spread = figure
        verdict = None
        if form.key == "dew_margin_k" and not reading.fault:
            verdict = "GO" if "go" in reading.flags else "NO GO"
        aside = form.unit + " " + spread if verdict else spread
        room = WIDTH - 4 - max(canvas.measure(form.unit), canvas.measure(aside))
        if verdict:
            room = min(room, WIDTH - 53)
        if canvas.measure(number, LARGE) <= room:
            x = canvas.write(number, 0, _LARGE_Y, LARGE) + 2
        else:
            x = canvas.write(number, 0, _LARGE_Y + 5, MEDIUM) + 2
        if verdict:
            (canvas.rect if verdict == "GO" else canvas.fill_rect)(WIDTH - 50, 19, 50, 19, 1)
            width = canvas.measure(verdict, MEDIUM)
            canvas.write(verdict, WIDTH - 25 - width // 2, 21, MEDIUM)
            canvas.write_right(aside, 39)
        else:
            canvas.write(form.unit, x, _LARGE_Y + 1)
            canvas.write(spread, x, _LARGE_Y + 16)

    def _draw_class(self, canvas: "Canvas", reading: Reading) -> None:
        form, number, _ = figures(reading, ("line_pressure_pa",), self.settings)[0]
        canvas.write(number + " " + form.unit, 0, _UPPER_Y)
        grade = "No class"
        for flag in reading.flags:
            if flag.startswith("class_"):
                grade = ("Class ≤" if "upper_bound" in reading.flags else "Class ") + flag[-1]
        canvas.write_right(grade, _UPPER_Y)

    def _warnings(self, reading: Reading, large: "Figure") -> list[str]:
        instrument, flags = self.instrument, reading.flags
        if "heated" in flags:
            left_s = instrument.sensors.drying_left_s
            return ["Drying, " + duration(left_s) + " left" if left_s else "Sensor cooling"]
        if "unmarked" in flags and self._marking():
            return ["OK when mist " + ("clears" if instrument.meter.marks() else "appears")]
        if reading.fault:
            return [reading.fault]
        warnings = [text for flag, text in _WARNINGS if flag in flags]
        key = large[0].key
        if large[1] == DASHES:
            warnings.append("No thermocouple" if key == "probe_c" else "Not defined in this air")
        elif reading.is_bound(key):
            warnings.append("Too dry: only a bound")
        if "no_go" in flags and key != "dew_margin_k":
            warnings.append("NO GO")
        if instrument.alarms.active and not self.held:
            warnings += instrument.alarms.descriptions()
        if instrument.battery.low:
            warnings.append("Battery low")
        return warnings
