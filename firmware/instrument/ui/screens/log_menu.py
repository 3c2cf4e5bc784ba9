"""Starting and stopping the log."""

from instrument.ui.formats import duration
from instrument.ui.widgets.menu import MORE, Menu

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.log.recorder import Recorder
    from instrument.ui.navigator import Navigator
    from instrument.ui.widgets.menu import Row

_ITEMS = ("run", "log_interval_s", "log_when_full", "left", "runs")


def show(ui: "Navigator", recorder: "Recorder", ticks_ms: "Callable[[], int]") -> None:
    def finish(notice: str | None) -> None:
        if notice:
            ui.notify(notice)
        ui.home()

    def start() -> None:
        finish(recorder.start(ticks_ms()))

    def stop() -> None:
        stopped = f"Run {recorder.run_number} stopped, with {recorder.count} readings."
        finish(recorder.stop() or stopped)

    def runs() -> None:
        from instrument.ui.screens import run_menus

        run_menus.show(ui, recorder)

    left = {}  # by interval: it is slow to work out, and hardly changes

    def time_left() -> str:
        interval_s = ui.settings["log_interval_s"]
        if interval_s not in left:
            left[interval_s] = duration(recorder.seconds_left())
        return left[interval_s]

    def row(item: str) -> "Row":
        if item == "run" and recorder.running:
            return f"Stop run {recorder.run_number}", str(recorder.count), stop
        if item == "run":
            return "Start a run", "", start
        if item == "left":
            return "Time left", time_left(), None
        if item == "runs":
            return "Runs", MORE, runs
        if item == "log_interval_s" and recorder.running:
            return "Interval", f"{recorder.interval_s} s", None  # a run keeps its interval
        from instrument.ui.widgets.setting_rows import setting_row

        return setting_row(ui, item)

    ui.push(Menu(ui, "Log", _ITEMS, row))
