"""The stored runs: what each holds, and deleting one."""

from instrument.clock import time_text
from instrument.log import runs
from instrument.ui.menu import MORE, Menu
from instrument.ui.page import Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.ui.menu import Row
    from instrument.ui.navigator import Navigator


def show(ui: "Navigator") -> None:
    ui.instrument.recorder.flush()
    try:
        numbers = runs.numbers(ui.instrument.flash)
    except OSError:
        ui.push(Page(ui, "Runs", "The flash cannot be read."))
        return
    numbers.reverse()

    def row(number: int) -> "Row":
        return _name(number), MORE, lambda: _open(ui, number)

    ui.push(Menu(ui, "Runs", numbers, row) if numbers else Page(ui, "Runs", "Nothing is logged."))


def _name(number: int) -> str:
    return f"Run {number}" if number else "Single readings"


def _open(ui: "Navigator", number: int) -> None:
    instrument, name = ui.instrument, _name(number)
    try:
        run = runs.Run(instrument.flash, number)
    except OSError:
        ui.push(Page(ui, name, "The flash cannot be read."))
        return

    def delete() -> None:
        refusal = runs.delete(instrument.flash, instrument.recorder, number)
        instrument.notify(refusal or name + " deleted.")
        ui.home()

    def offer_delete() -> None:
        text = f"Delete its {run.count} readings for good?"
        ui.push(Page(ui, name, text, "delete", delete))

    rows: list["Row"] = [
        (f"{run.count} readings", MORE, lambda: ui.open("run_review", run, False)),
        ("Graph", MORE, lambda: ui.open("run_review", run, True)),
        ("Delete", MORE, offer_delete),
        ("From", (time_text(run.start) or "time unknown")[:16].replace("T", " "), None),
    ]
    if not run.spot:
        rows.append(("Interval", f"{run.interval_s} s", None))
    if run.damaged or run.newer:
        rows.append(("Needs newer firmware" if run.newer else "Partly damaged", "", None))
    ui.push(Menu(ui, name, rows, lambda row: row))
