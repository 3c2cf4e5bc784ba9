"""The modes. The list wraps and opens on the current one, so each is three moves away at most."""

from instrument.storage.settings_table import MODES
from instrument.ui.widgets.menu import pick

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.measure.meter import Meter
    from instrument.ui.navigator import Navigator

_UNMATCHED = "The probe is not matched to the SHT, so RH may be 5 % out. BACK goes on without."


def name(mode: str) -> str:
    return "Compressed air" if mode == "compressed" else mode[0].upper() + mode[1:]


def show(
    ui: "Navigator", meter: "Meter", calculator: "Callable[[], None]", match: "Callable[[], None]"
) -> None:
    settings = ui.settings

    def enter(mode: str) -> None:
        ui.home()
        if mode == "calculator":
            calculator()
            return
        settings.set("mode", mode)
        matched = meter.reading.inputs.matched
        if mode == "psychrometer" and meter.setup["probe"] and not matched:
            from instrument.ui.widgets.page import Page

            ui.push(Page(ui, "Psychrometer", _UNMATCHED, "match it now", match))

    pick(ui, "Mode", MODES + ("calculator",), settings["mode"], enter, name)
