"""What OK opens on the reading."""

from instrument.measure.reading import Reading
from instrument.ui.widgets.menu import MORE, Menu

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.ui.navigator import Navigator
    from instrument.ui.widgets.menu import Row

# The label, the module of `screens`, and its arguments.
_ITEMS = (
    ("Hold",),
    ("Units",),
    ("Log", "log_menu"),
    ("Min, max, mean", "extremes"),
    ("Trend", "trend"),
    ("Chart", "chart"),
    ("Alarms", "alarm_menu"),
    ("Mode", "mode_menu"),
    ("Mode settings", "settings_menu", "Mode settings"),
    ("Calibrate", "calibration_menu"),
    ("Dry the sensor", "drying"),
    ("Self-test", "self_test"),
    ("Settings", "settings_menu", "Settings"),
)


def show(ui: "Navigator") -> None:
    instrument = ui.instrument
    settings = instrument.settings
    metric = settings["units"] == "si"

    def hold() -> None:
        ui.home()
        held = ui.held = Reading()
        held.update(instrument.sample, instrument.setup)

    def switch_units() -> None:
        units = "ip" if metric else "si"
        settings.update({"units": units, "temperature_unit": "auto", "pressure_unit": "auto"})
        ui.home()

    def row(item: tuple) -> "Row":
        if item[0] == "Hold":
            return "Hold", "", hold
        if item[0] == "Units":
            return "Switch to " + ("°F, inch-pound" if metric else "°C, metric"), "", switch_units
        return item[0], MORE, lambda: ui.open(*item[1:])

    has_settings = instrument.reading.mode.SETTINGS
    items = [item for item in _ITEMS if has_settings or item[0] != "Mode settings"]
    ui.push(Menu(ui, "Menu", items, row))
