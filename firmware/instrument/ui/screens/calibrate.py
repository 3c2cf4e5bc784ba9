"""The guided calibrations: say what to do, wait for steadiness, take the point, check and save."""

from instrument.measure.calibration_rules import SALTS, check_record, salt_rh
from instrument.ui.screens.settling import Settling
from instrument.ui.widgets.menu import pick
from instrument.ui.widgets.number import NumberEditor
from instrument.ui.widgets.page import Page
from instrument.ui.widgets.scale import Scale

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.calibration import Calibration
    from instrument.measure.meter import Meter
    from instrument.sensing.clock import Clock
    from instrument.ui.navigator import Navigator

# The kind of record, the title, and what the user must do.
_METHODS = {
    "salts": (
        "rh",
        "",
        "Seal the sensor in the jar, above the wet salt. Keep it from sun and hands.",
    ),
    "rh": ("rh", "RH by reference", "Put the sensor beside the reference, in still, steady air."),
    "t": ("t", "Temperature", "Put the sensor beside the reference, in still, steady air."),
    "ice": ("probe", "Probe in ice", "Put the thermocouple deep in crushed ice and water. Stir."),
    "match": (
        "probe",
        "Match probe, dry",
        "Take the wick off. Put the dry tip right beside the SHT.",
    ),
}
_ICE_BATH = 50  # m°C, 95 %
_MATCH = 30  # m°C between two sensors side by side
_SAVE = "Save this point alone"


class Procedure:
    def __init__(
        self,
        ui: "Navigator",
        meter: "Meter",
        calibration: "Calibration",
        clock: "Clock",
        method: str,
    ) -> None:
        self._ui = ui
        self._meter = meter
        self._calibration = calibration
        self._clock = clock
        self._method = method
        self._kind, self._title, self._instructions = _METHODS[method]
        self._points: list[dict] = []
        self._chips: tuple = ()

    def begin_point(self) -> None:
        if self._method == "salts":
            pick(self._ui, "Which salt?", [salt[0] for salt in SALTS], None, self._instruct)
        else:
            self._instruct(self._title)

    def _instruct(self, title: str) -> None:
        self._title = title
        ui = self._ui
        settling = Settling(ui, self._meter, title, self._kind, self._take)
        ui.push(Page(ui, title, self._instructions, "ready", lambda: ui.push(settling)))

    def _take(self, t: int, rh: int, probe: int) -> None:
        """The steady means, before any calibration."""
        setup = self._meter.setup
        if not self._points:
            self._chips = (setup["serial"], setup["probe"])
        measured = {"rh": rh, "t": t, "probe": probe}[self._kind]
        point = {"source": self._method, "measured": measured, "t": t}
        if self._method == "ice":
            self._add(point, 0, _ICE_BATH)
        elif self._method == "match":
            self._add(point, t, _MATCH)
        elif self._method == "salts":
            point["source"] = self._title
            try:
                true, uncertainty = salt_rh(self._title, self._meter.reading.inputs.t)
            except ValueError as error:
                self._refuse(str(error))
                return
            self._add(point, true, uncertainty)
        else:
            point["source"] = "reference"
            self._ask_reference(point)

    def _ask_reference(self, point: dict) -> None:
        ui, settings, is_rh = self._ui, self._ui.settings, self._kind == "rh"
        kind, extra_places = ("percent", 0) if is_rh else ("temperature", 1)

        def ask_uncertainty(true: float) -> None:
            def add(uncertainty: float) -> None:
                self._add(point, round(true * 1000), round(uncertainty * 1000))

            scale = Scale(kind, settings, extra_places, relative=True)
            usual, limits = (1.0, (0.1, 5.0)) if is_rh else (0.1, (0.01, 2.0))
            ui.push(NumberEditor(ui, "Reference's own ±", scale, usual, limits, add))

        scale, limits = Scale(kind, settings, extra_places), (0, 100) if is_rh else (-45, 130)
        value = point["measured"] / 1000
        ui.push(NumberEditor(ui, "Reference reads", scale, value, limits, ask_uncertainty))

    def _add(self, point: dict, true: int, uncertainty: int) -> None:
        point["true"], point["uncertainty"] = true, uncertainty
        setup = self._meter.setup
        record = {"date": self._clock.text(), "points": self._points + [point]}
        if self._kind == "probe":
            record["probe"] = self._chips[1]
        if not setup["serial"] or setup["serial"] != self._chips[0]:
            self._points = []
            self._refuse("The sensor was changed on the way.")
            return
        try:
            check_record(self._kind, record)
        except ValueError as error:
            self._refuse(str(error))
            return
        self._points.append(point)
        if self._kind == "rh" and len(self._points) == 1:
            self._offer_second_point()
        else:
            self._save(record)

    def _offer_second_point(self) -> None:
        point = self._points[0]
        record = {"date": self._clock.text(), "points": [point]}

        def chosen(choice: str) -> None:
            if choice == _SAVE:
                self._save(record)
            else:
                self.begin_point()

        title = f"Correction {(point['true'] - point['measured']) / 1000:+.1f} %RH"
        pick(self._ui, title, (_SAVE, "Add a second point"), None, chosen)

    def _refuse(self, reason: str) -> None:
        if self._points:
            self._offer_second_point()  # the first point, which took long, is still good
        self._ui.push(Page(self._ui, "Refused", reason))

    def _save(self, record: dict) -> None:
        try:
            self._calibration.add(self._chips[0], self._kind, record)
        except ValueError as error:
            self._ui.push(Page(self._ui, "Not saved", str(error)))
        except OSError:
            self._ui.push(Page(self._ui, "Not saved", "Is the flash full? Delete a run."))
        else:
            self._ui.notify("Calibration saved.")
            self._ui.home()
