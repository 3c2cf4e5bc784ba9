"""One stored run: what it holds, and deleting it."""

from instrument.log import runs
from instrument.sensing.clock import time_text
from instrument.ui.widgets.menu import MORE, Menu
from instrument.ui.widgets.page import Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.ui.navigator import Navigator
    from instrument.ui.widgets.menu import Row


def show(ui: "Navigator", number: int, name: str) -> None:
    instrument = ui.instrument
    try:
        run = runs.Run(instrument.flash, number)
    except OSError:
        ui.push(Page(ui, name, "The flash cannot be read."))
        return

    readings = f"{run.count} reading" + ("" if run.count == 1 else "s")

    def delete() -> None:
        refusal = runs.delete(instrument.flash, instrument.recorder, number)
        instrument.notify(refusal or name + " deleted.")
        ui.home()

    def offer_delete() -> None:
        text = f"Delete its {readings} for good?"
        ui.push(Page(ui, name, text, "delete", delete))

    rows: list["Row"] = [
        (readings, MORE, lambda: ui.open("run_readings", run)),
        ("Graph", MORE, lambda: ui.open("run_graph", run)),
        ("Delete", MORE, offer_delete),
        ("From", (time_text(run.start) or "time unknown")[:16].replace("T", " "), None),
    ]
    if not run.spot:
        rows.append(("Interval", f"{run.interval_s} s", None))
    if run.damaged or run.newer:
        rows.append(("Needs newer firmware" if run.newer else "Partly damaged", "", None))
    ui.push(Menu(ui, name, rows, lambda row: row))
