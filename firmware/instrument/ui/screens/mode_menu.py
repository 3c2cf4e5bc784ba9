"""The modes. The list wraps and opens on the current one, so each is three moves away at most."""

from instrument.storage.settings_table import MODES
from instrument.ui.widgets.menu import pick

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.ui.navigator import Navigator


def name(mode: str) -> str:
    return "Compressed air" if mode == "compressed" else mode[0].upper() + mode[1:]


def show(ui: "Navigator") -> None:
    settings = ui.instrument.settings

    def enter(mode: str) -> None:
        ui.home()
        if mode == "calculator":
            ui.open("calculator")
            return
        settings.set("mode", mode)
        matched = ui.instrument.reading.inputs.matched
        if mode == "psychrometer" and ui.instrument.setup["probe"] and not matched:
            ui.open("match_offer")

    pick(ui, "Mode", MODES + ("calculator",), settings["mode"], enter, name)
