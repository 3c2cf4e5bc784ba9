"""The settings, in groups."""

from instrument.ui.widgets.menu import MORE, Menu
from instrument.ui.widgets.setting_rows import setting_row

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.sensing.clock import Clock
    from instrument.ui.navigator import Navigator
    from instrument.ui.widgets.menu import Row

# Capitals name a group or a screen; the rest are settings.
_ITEMS = ("Units", "Pressure", "Clock", "contrast", "display_off_s", "Hardware", "Radio", "stream")
_GROUPS = {
    "Units": ("units", "temperature_unit", "pressure_unit"),
    "Pressure": ("barometer", "assume", "altitude_m", "pressure_pa"),
    "Hardware": (
        "sensor",
        "probe_chip",
        "probe_type",
        "mains_hz",
        "display_chip",
        "battery",
        "watchdog",
    ),
}


def show(ui: "Navigator", clock: "Clock", show_radio: "Callable[[], None]") -> None:
    def set_clock() -> None:
        from instrument.ui.screens.set_clock import ClockEditor

        ui.push(ClockEditor(ui, clock))

    def row(item: str) -> "Row":
        if item in _GROUPS:
            return item, MORE, lambda: show_list(ui, item, _GROUPS[item])
        if item == "Radio":
            return item, MORE, show_radio
        return (item, MORE, set_clock) if item == "Clock" else setting_row(ui, item)

    ui.push(Menu(ui, "Settings", _ITEMS, row))


def show_list(ui: "Navigator", title: str, keys: tuple[str, ...]) -> None:
    ui.push(Menu(ui, title, keys, lambda key: setting_row(ui, key)))
