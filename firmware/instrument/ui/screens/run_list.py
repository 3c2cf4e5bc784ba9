"""The stored runs, newest first."""

from instrument.log import runs
from instrument.ui.widgets.menu import MORE, Menu
from instrument.ui.widgets.page import Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.ui.navigator import Navigator
    from instrument.ui.widgets.menu import Row


def show(ui: "Navigator") -> None:
    ui.instrument.recorder.flush()
    try:
        numbers = runs.numbers(ui.instrument.flash)
    except OSError:
        ui.push(Page(ui, "Runs", "The flash cannot be read."))
        return
    numbers.reverse()

    def row(number: int) -> "Row":
        name = f"Run {number}" if number else "Single readings"
        return name, MORE, lambda: ui.open("run_menu", number, name)

    ui.push(Menu(ui, "Runs", numbers, row) if numbers else Page(ui, "Runs", "Nothing is logged."))
