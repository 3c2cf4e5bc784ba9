"""The modes. The list wraps and opens on the current one. Also the choice of a mode's pages."""

from instrument.ui.figures import pages
from instrument.ui.formats import quantity
from instrument.ui.widgets.menu import CURRENT, Menu, pick

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.measure.meter import Meter
    from instrument.measure.reading import Reading
    from instrument.ui.navigator import Navigator
    from instrument.ui.widgets.menu import Row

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

    modes = settings.declaration("mode").choices
    pick(ui, "Mode", modes + ("calculator",), settings["mode"], enter, name)


def show_pages(ui: "Navigator", reading: "Reading") -> None:
    settings = ui.settings
    setting = settings["mode"] + "_pages"

    def store(chosen: str) -> None:
        settings.set(setting, chosen)
        if settings["quantity"] not in pages(reading, settings):
            settings.set("quantity", "auto")

    def toggle(key: str) -> None:
        keys = list(pages(reading, settings))
        if key not in keys:
            keys.append(key)
        elif len(keys) > 1:  # the reading needs one
            keys.remove(key)
        store(",".join(keys))

    def row(item: str) -> "Row":
        if item in ("auto", "all"):
            label = "The mode's own" if item == "auto" else "All"
            return label, CURRENT if settings[setting] == item else "", lambda: store(item)
        mark = CURRENT if item in pages(reading, settings) else ""
        return quantity(item).label, mark, lambda: toggle(item)

    ui.push(Menu(ui, "Pages for UP and DOWN", ("auto", "all") + reading.keys, row))
