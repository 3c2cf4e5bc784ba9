"""Setting the two alarms."""

from instrument.measure.alarms import SLOTS
from instrument.ui.formats import quantity
from instrument.ui.widgets.menu import MORE, Menu, pick
from instrument.ui.widgets.number import NumberEditor
from instrument.ui.widgets.scale import Scale, entry_limits
from instrument.ui.widgets.setting_rows import optional_row, setting_row

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.reading import Reading
    from instrument.ui.navigator import Navigator
    from instrument.ui.widgets.menu import Row

_LIMITS = {"high": "High", "low": "Low", "hysteresis": "Hysteresis"}


def show(ui: "Navigator", reading: "Reading") -> None:
    settings = ui.settings

    def row(slot: str) -> "Row":
        if slot not in SLOTS:
            return setting_row(ui, slot)
        title = f"Alarm {SLOTS.index(slot) + 1}"
        return (
            title,
            _symbol(settings[slot + "quantity"]) + " " + MORE,
            lambda: _edit(ui, reading, slot, title),
        )

    ui.push(Menu(ui, "Alarms", SLOTS + ("buzzer",), row))


def _symbol(key: str) -> str:
    return key if key == "off" else quantity(key).symbol


def _edit(ui: "Navigator", reading: "Reading", slot: str, title: str) -> None:
    settings = ui.settings

    def items() -> tuple:
        if settings[slot + "quantity"] == "off":
            return ("quantity",)
        return ("quantity", "high", "low", "hysteresis")

    def pick_quantity() -> None:
        pick(
            ui,
            "Alarm on",
            ("off",) + reading.keys,
            settings[slot + "quantity"],
            lambda key: settings.set(slot + "quantity", key),
            lambda key: "Off" if key == "off" else quantity(key).label,
        )

    def row(item: str) -> "Row":
        key = settings[slot + "quantity"]
        if item == "quantity":
            return "Quantity", _symbol(key), pick_quantity
        return _limit_row(ui, reading, slot, item, key)

    ui.push(Menu(ui, title, items, row))


def _limit_row(ui: "Navigator", reading: "Reading", slot: str, item: str, key: str) -> "Row":
    settings, kind, label = ui.settings, quantity(key).kind, _LIMITS[item]
    is_band = item == "hysteresis"
    scale = Scale(kind, settings, relative=is_band)
    value, unset = settings[slot + item], "auto" if is_band else "off"

    def store(new: float | None) -> None:
        settings.set(slot + item, new)

    def enter() -> None:
        lowest, highest = entry_limits(kind)
        if key.startswith("delta_"):
            lowest = -highest
        start = value
        if start is None:
            start = 0 if is_band else reading.value(key) or 0
        limits = (0 if is_band else lowest, highest)
        ui.push(NumberEditor(ui, label, scale, start, limits, store))

    text = None if value is None else scale.text(value)
    return optional_row(ui, label, text, unset, enter, lambda: store(None))
