"""The guided calibrations: say what to do, wait for steadiness, take the point, check and save."""

from drivers import const
from instrument.measure.calibrated import correction
from instrument.ui.screens.settling import Opening, Settling
from instrument.ui.widgets.menu import pick
from instrument.ui.widgets.page import Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.calibration import Calibration
    from instrument.measure.meter import Meter
    from instrument.sensing.clock import Clock
    from instrument.ui.navigator import Navigator

_BESIDE = "Put the sensor beside the reference, in steady, moving air."
# The kind of record, the title, and what the user must do.
_METHODS = {
    "salts": (
        "rh",
        "",
        "Seal the sensor in the jar, above the wet salt. Keep it from sun and hands.",
    ),
    "rh": ("rh", "RH by reference", _BESIDE),
    "t": ("t", "Temperature", _BESIDE),
    "ice": ("probe", "Probe in ice", "Put the probe deep in crushed ice and water. Stir."),
    "match": (
        "probe",
        "Match probe, dry",
        "Take the wick off. Put the dry tip right beside the SHT, in moving air.",
    ),
}
_ICE_BATH = const(50)  # m°C, 95 %
_MATCH = const(30)  # m°C between two sensors side by side
_SAVE = "Save this point alone"
_KEEP = "Keep, with a wider ±"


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
            from instrument.measure.calibration_rules import SALTS

            pick(self._ui, "Which salt?", [salt[0] for salt in SALTS], None, self._instruct)
        else:
            self._instruct(self._title)

    def _instruct(self, title: str) -> None:
        self._title = title
        ui = self._ui
        settling = Settling(ui, self._meter, title, self._kind, self._take, self._method == "salts")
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
            from instrument.measure.calibration_rules import salt_rh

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
        from instrument.ui.widgets.number import NumberEditor
        from instrument.ui.widgets.scale import Scale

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
        from instrument.measure.calibration_doubts import better_salt, doubts_about
        from instrument.measure.calibration_rules import check_record

        point["true"], point["uncertainty"] = true, uncertainty
        setup, inputs = self._meter.setup, self._meter.reading.inputs
        if not setup["serial"] or setup["serial"] != self._chips[0]:
            self._points = []
            self._refuse("The sensor was changed on the way.")
            return
        try:
            check_record(self._kind, self._record(self._points + [point]))
        except ValueError as error:
            salt = better_salt(point)
            self._refuse(str(error) + (f" It fits {salt}." if salt else ""))
            return
        doubts = doubts_about(self._kind, setup, point, inputs.rh, inputs.pressure)
        if doubts:
            self._ask_again(point, " ".join(doubts))
        elif self._method == "salts":
            self._await_opening(point)
        else:
            self._accept(point)

    def _await_opening(self, point: dict) -> None:
        def unchanged() -> None:
            self._ask_again(point, "The jar's air was the same as the room's. Was it sealed?")

        ui, rh = self._ui, point["measured"]
        ui.push(Opening(ui, self._meter, rh, lambda: self._accept(point), unchanged))

    def _ask_again(self, point: dict, doubt: str) -> None:
        def chosen(choice: str) -> None:
            if choice == _KEEP:
                point["doubtful"] = True
                self._accept(point)
            elif self._points:
                self._offer_second_point()

        def offer() -> None:
            pick(self._ui, "Doubtful point", ("Discard it", _KEEP), None, chosen)

        self._ui.push(Page(self._ui, self._correction(point) + "?", doubt, "decide", offer))

    def _accept(self, point: dict) -> None:
        points = self._points + [point]
        if self._kind == "rh" and len(points) == 1:
            self._points = points
            self._offer_second_point()
            return
        unit = "%" if self._kind == "rh" else "°C"
        text = "\n".join(f"At {p['true'] / 1000:.1f} {unit}: {self._amount(p)}" for p in points)
        self._ui.push(Page(self._ui, "Correction", text, "save", lambda: self._save(points)))

    def _offer_second_point(self) -> None:
        def chosen(choice: str) -> None:
            if choice == _SAVE:
                self._save(self._points)
            else:
                self.begin_point()

        title = self._correction(self._points[0])
        pick(self._ui, title, (_SAVE, "Add a second point"), None, chosen)

    def _amount(self, point: dict) -> str:
        amount = correction(point) / 1000
        return f"{amount:+.1f} %RH" if self._kind == "rh" else f"{amount:+.2f} K"

    def _correction(self, point: dict) -> str:
        return "Correction " + self._amount(point)

    def _record(self, points: list[dict]) -> dict:
        record: dict = {"date": self._clock.text(), "points": points}
        if self._kind == "probe":
            record["probe"] = self._chips[1]
        return record

    def _refuse(self, reason: str) -> None:
        if self._points:
            self._offer_second_point()  # the first point, which took long, is still good
        self._ui.push(Page(self._ui, "Refused", reason))

    def _save(self, points: list[dict]) -> None:
        try:
            self._calibration.add(self._chips[0], self._kind, self._record(points))
        except ValueError as error:
            self._ui.push(Page(self._ui, "Not saved", str(error)))
        except OSError:
            self._ui.push(Page(self._ui, "Not saved", "Is the flash full? Delete a run."))
        else:
            self._ui.notify("Calibration saved.")
            self._ui.home()
