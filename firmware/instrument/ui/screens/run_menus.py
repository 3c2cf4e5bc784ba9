"""The stored runs, newest first: what each holds, and deleting it."""

from instrument.log import runs
from instrument.sensing.clock import time_text
from instrument.ui.widgets.menu import MORE, Menu

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.log.recorder import Recorder
    from instrument.ui.navigator import Navigator
    from instrument.ui.widgets.menu import Row


def show(ui: "Navigator", recorder: "Recorder") -> None:
    recorder.flush()
    try:
        numbers = runs.numbers(recorder.flash)
    except OSError:
        _tell(ui, "Runs", "The flash cannot be read.")
        return
    numbers.reverse()

    def row(number: int) -> "Row":
        name = f"Run {number}" if number else "Single readings"
        return name, MORE, lambda: _show_run(ui, recorder, number, name)

    if numbers:
        ui.push(Menu(ui, "Runs", numbers, row))
    else:
        _tell(ui, "Runs", "Nothing is logged.")


def _show_run(ui: "Navigator", recorder: "Recorder", number: int, name: str) -> None:
    try:
        run = runs.Run(recorder.flash, number)
    except OSError:
        _tell(ui, name, "The flash cannot be read.")
        return

    readings = f"{run.count} reading" + ("" if run.count == 1 else "s")

    def look_through() -> None:
        from instrument.ui.screens.run_readings import RunReadings

        ui.push(RunReadings(ui, run))

    def graph() -> None:
        from instrument.ui.screens.run_graph import RunGraph

        ui.push(RunGraph(ui, run))

    def delete() -> None:
        refusal = runs.delete(recorder.flash, recorder, number)
        ui.notify(refusal or name + " deleted.")
        ui.home()

    def offer_delete() -> None:
        _tell(ui, name, f"Delete its {readings} for good?", "delete", delete)

    rows: list["Row"] = [
        (readings, MORE, look_through),
        ("Graph", MORE, graph),
        ("Delete", MORE, offer_delete),
        ("From", (time_text(run.start) or "time unknown")[:16].replace("T", " "), None),
    ]
    if not run.spot:
        rows.append(("Interval", f"{run.interval_s} s", None))
    if run.damaged or run.newer:
        rows.append(("Needs newer firmware" if run.newer else "Partly damaged", "", None))
    ui.push(Menu(ui, name, rows, lambda row: row))


def _tell(
    ui: "Navigator", title: str, text: str, prompt: str = "", done: "Callable | None" = None
) -> None:
    from instrument.ui.widgets.page import Page

    ui.push(Page(ui, title, text, prompt, done))
