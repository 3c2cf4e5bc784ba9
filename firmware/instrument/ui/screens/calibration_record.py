"""The stored calibration: what it says, and erasing it."""

from instrument.measure.calibrated import VALID_MONTHS, age_months, is_doubtful
from instrument.measure.setup import ANY
from instrument.ui.widgets.page import Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.calibration import Calibration
    from instrument.ui.navigator import Navigator

_KINDS = (("rh", "RH", "%"), ("t", "Temp.", "°C"), ("probe", "Probe", "°C"))


def show(ui: "Navigator", setup: dict, today: str | None) -> None:
    ui.push(Page(ui, "Calibration", _record_text(setup, today)))


def _record_text(setup: dict, today: str | None) -> str:
    lines = ["Sensor " + (setup["serial"] or "not found")]
    if (setup["serial"] or "").startswith(ANY):
        lines.append("No serial number: this record is not tied to one sensor.")
    for kind, name, unit in _KINDS:
        record = setup["calibration"].get(kind)
        if not record:
            lines.append(name + ": none")
            continue
        lines.append(name + ": " + (record["date"] or "undated")[:10])
        for point in record["points"]:
            true, offset = point["true"] / 1000, (point["true"] - point["measured"]) / 1000
            lines.append(f"{point['source']} {true:.1f} {unit}: {offset:+.2f}")
        lines.append(_age_text(age_months(record, today)))
        if is_doubtful(kind, setup):
            lines.append("Doubtful: do it again")
    return "\n".join(lines)


def _age_text(months: int | None) -> str:
    if months is None:
        return "Age unknown"
    left = VALID_MONTHS - months
    return f"{months} mo old; " + (f"due in {left} mo" if left > 0 else "due now")


def offer_reset(ui: "Navigator", calibration: "Calibration", setup: dict) -> None:
    serial = setup["serial"]
    if serial not in calibration.records:
        serial = None  # nothing of this sensor's: what is left belongs to others

    def reset() -> None:
        try:
            calibration.reset(serial)
            ui.notify("Calibration reset.")
        except OSError:
            ui.notify("Not reset. Is the flash full? Delete a run.")
        ui.home()

    if not calibration.records:
        ui.push(Page(ui, "Reset", "There is no calibration to reset."))
    elif serial:
        ui.push(Page(ui, "Reset", f"Erase the calibration of sensor {serial}?", "erase", reset))
    else:
        text = "This sensor has no calibration. Erase those of all other sensors?"
        ui.push(Page(ui, "Reset", text, "erase", reset))
