"""The calibrations on offer."""

from instrument.ui.widgets.menu import MORE, Menu

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.calibration import Calibration
    from instrument.measure.meter import Meter
    from instrument.sensing.clock import Clock
    from instrument.ui.navigator import Navigator
    from instrument.ui.widgets.menu import Row

_ITEMS = (
    ("RH over salts", "salts"),
    ("RH by reference", "rh"),
    ("Temperature", "t"),
    ("Probe in ice", "ice"),
    ("Match probe, dry", "match"),
    ("View record", "view"),
    ("Reset", "reset"),
)


def show(ui: "Navigator", meter: "Meter", calibration: "Calibration", clock: "Clock") -> None:
    def begin(method: str) -> None:
        from instrument.ui.screens.calibrate import Procedure

        Procedure(ui, meter, calibration, clock, method).begin_point()

    def view() -> None:
        from instrument.ui.screens import calibration_record

        calibration_record.show(ui, meter.setup, clock.text())

    def reset() -> None:
        from instrument.ui.screens import calibration_record

        calibration_record.offer_reset(ui, calibration, meter.setup)

    def row(item: tuple[str, str]) -> "Row":
        label, method = item
        if method == "view":
            return label, MORE, view
        if method == "reset":
            return label, MORE, reset
        return label, MORE, lambda: begin(method)

    # A record without a date has a wider ± for good.
    ui.push(Menu(ui, "Calibrate" if clock.origin else "Calibrate: set clock first", _ITEMS, row))
