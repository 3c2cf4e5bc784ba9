"""The settings, in groups."""

from instrument.ui.widgets.menu import MORE, Menu
from instrument.ui.widgets.setting_rows import setting_row

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.ui.navigator import Navigator
    from instrument.ui.widgets.menu import Row

# Capitals name a group or a screen; the rest are settings.
_GROUPS = {
    "Settings": ("Units", "Pressure", "Clock", "contrast", "display_off_s", "Hardware", "stream"),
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


def show(ui: "Navigator", group: str) -> None:
    def row(item: str) -> "Row":
        if item in _GROUPS:
            return item, MORE, lambda: ui.open("settings_menu", item)
        if item == "Clock":
            return item, MORE, lambda: ui.open("set_clock")
        return setting_row(ui, item)

    items = _GROUPS.get(group) or ui.instrument.reading.mode.SETTINGS
    ui.push(Menu(ui, group, items or ("mode",), row))
