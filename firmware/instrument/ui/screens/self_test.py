"""Which part works, and for one that does not, which wire to look at."""

from instrument import VERSION
from instrument.ui.widgets.menu import Menu
from instrument.ui.widgets.page import Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.ui.navigator import Navigator
    from instrument.ui.widgets.menu import Row


def show(ui: "Navigator", findings: list[tuple[str, str, str]]) -> None:
    def row(finding: tuple[str, str, str]) -> "Row":
        part, status, advice = finding
        shown = status.upper() if status == "fault" else status
        return part, shown, lambda: ui.push(Page(ui, part, advice or "It works."))

    faults = [index for index, finding in enumerate(findings) if finding[1] == "fault"]
    ui.push(Menu(ui, "Self-test, v" + VERSION, findings, row, faults[0] if faults else 0))
