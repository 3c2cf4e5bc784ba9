"""Opens the views and the menus' screens, and hands each the parts that it uses."""

from instrument.ui.views.home import Home, Status
from instrument.ui.widgets import menu  # noqa: F401 - so that all open menus share one copy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from instrument.log.recorder import Recorder
    from instrument.measure.alarms import Alarms
    from instrument.measure.calibration import Calibration
    from instrument.measure.history import History
    from instrument.measure.meter import Meter
    from instrument.sensing.battery import Battery
    from instrument.sensing.clock import Clock
    from instrument.sensing.sensors import Sensors
    from instrument.ui.navigator import Navigator


class Directory:
    def __init__(
        self,
        ui: "Navigator",
        ticks_ms: "Callable[[], int]",
        clock: "Clock",
        sensors: "Sensors",
        battery: "Battery",
        calibration: "Calibration",
        meter: "Meter",
        history: "History",
        alarms: "Alarms",
        recorder: "Recorder",
        self_test: "Callable[[], list]",
        radios: "Callable[[], Any]",
    ) -> None:
        self._ui = ui
        self._ticks_ms = ticks_ms
        self._clock = clock
        self._sensors = sensors
        self._battery = battery
        self._calibration = calibration
        self._meter = meter
        self._history = history
        self._recorder = recorder
        self._self_test = self_test
        self._radios = radios
        self._status = Status(alarms, sensors, battery, recorder, radios)

    def view(self, mode: str) -> None:
        kind = Home
        if mode not in ("air", "process"):
            kind = __import__("instrument.ui.views." + mode, None, None, ("View",)).View
        self._ui.set_view(kind(self._ui, self._meter, self._status, self))

    def main_menu(self) -> None:
        from instrument.ui.screens import main_menu

        main_menu.show(self._ui, self._meter, self._recorder, self)

    def modes(self) -> None:
        from instrument.ui.screens import mode_menu

        mode_menu.show(self._ui, self._meter, self.calculator, self.match)

    def pages(self) -> None:
        from instrument.ui.screens import mode_menu

        mode_menu.show_pages(self._ui, self._meter.reading)

    def log(self) -> None:
        from instrument.ui.screens import log_menu

        log_menu.show(self._ui, self._recorder, self._ticks_ms)

    def extremes(self) -> None:
        from instrument.ui.screens.extremes import Extremes

        self._ui.push(Extremes(self._ui, self._meter.reading, self._history))

    def trend(self) -> None:
        from instrument.ui.screens.trend import Trend

        self._ui.push(Trend(self._ui, self._meter.reading, self._history))

    def chart(self) -> None:
        from instrument.ui.screens.chart import Chart

        self._ui.push(Chart(self._ui, self._meter.reading))

    def calculator(self) -> None:
        from instrument.ui.screens import calculator

        calculator.show(self._ui, self._meter.reading)

    def alarms(self) -> None:
        from instrument.ui.screens import alarm_menu

        alarm_menu.show(self._ui, self._meter.reading)

    def calibration(self) -> None:
        from instrument.ui.screens import calibration_menu

        calibration_menu.show(self._ui, self._meter, self._calibration, self._clock)

    def match(self) -> None:
        from instrument.ui.screens.calibrate import Procedure

        Procedure(self._ui, self._meter, self._calibration, self._clock, "match").begin_point()

    def drying(self) -> None:
        from instrument.ui.screens import drying

        drying.show(self._ui, self._sensors, self._battery, self._ticks_ms)

    def self_test(self) -> None:
        from instrument.ui.screens import self_test

        self_test.show(self._ui, self._self_test())

    def settings(self) -> None:
        from instrument.ui.screens import settings_menu

        settings_menu.show(self._ui, self._clock, self.radio)

    def radio(self) -> None:
        from instrument.ui.screens import radio

        radio.show(self._ui, self._radios)

    def bluetooth_question(self, guard: "Any") -> None:
        from instrument.ui.screens.radio import Question

        self._ui.push(Question(self._ui, guard))
        self._ui.stale = True

    def mode_settings(self) -> None:
        from instrument.ui.screens import settings_menu

        settings_menu.show_list(self._ui, "Mode settings", self._meter.reading.mode.SETTINGS)
