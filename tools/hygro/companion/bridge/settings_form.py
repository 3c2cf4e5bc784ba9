"""The table of settings as a form, in the units that the user has chosen."""

from humidair.quantities import AIR_KEYS, KEYS, quantity
from hygro.companion.bridge.live import as_settings
from instrument.measure.setup import mode_named
from instrument.storage.settings_table import MODES, declaration, keys
from instrument.ui.widgets.scale import Scale, entry_limits
from instrument.ui.widgets.setting_rows import choice_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from instrument.storage.settings_table import Setting

# Each group begins at its key in the table, so a new setting joins its neighbours.
_GROUPS = {
    "mode": "Mode and units",
    "barometer": "Pressure",
    "ventilation": "This mode",
    "alarm1_quantity": "Alarm 1",
    "alarm2_quantity": "Alarm 2",
    "buzzer": "Sound",
    "log_interval_s": "Log",
    "bluetooth": "Radio",
    "contrast": "Hardware",
    MODES[0] + "_pages": "What UP and DOWN page through in this mode",
}
_EXTRA_PLACES = 2  # a computer may have set more digits than the buttons can


def groups(values: dict) -> list[dict]:
    """The settings that apply at present, from the reply to `get`."""
    idle = {key for mode in MODES for key in mode_named(mode).SETTINGS}
    idle |= {mode + "_pages" for mode in MODES}
    if values["mode"] in MODES:
        idle -= set(mode_named(values["mode"]).SETTINGS + (values["mode"] + "_pages",))
    found: list[dict] = []
    for key in keys():
        setting = declaration(key)
        if key in _GROUPS:
            found.append({"title": _GROUPS[key], "fields": []})
        unwatched = setting.kind == "limit" and _watched(key, values) not in KEYS
        if key in values and key not in idle and not unwatched:
            found[-1]["fields"].append(_field(setting, values))
    return [group for group in found if group["fields"]]


def word(key: str, number: float | None, values: dict) -> str:
    """What follows `set KEY` for a number in the form's unit. None is for an empty field."""
    setting = declaration(key)
    if number is None and setting.default is None:
        return "off"
    scale, lowest, highest = _scale(setting, values)
    count = None if number is None else round(number * 10**scale.places)
    if count is None or not scale.count(lowest) <= count <= scale.count(highest):
        span = _digits(scale, lowest), _digits(scale, highest), scale.unit
        raise ValueError(("give a number from %s to %s %s" % span).strip())
    if not scale.places and count != number:
        raise ValueError("give a whole number")
    value = min(max(scale.value(count), lowest), highest)
    return str(round(value) if isinstance(setting.default, int) else round(value, 3))


def _field(setting: "Setting", values: dict) -> dict:
    value = values[setting.key]
    field: "dict[str, Any]" = {"key": setting.key, "label": setting.label}
    if setting.choices:
        choices = setting.choices + (() if value in setting.choices else (value,))
        field.update(text=str(value), choices=[(str(one), _name(one)) for one in choices])
    elif setting.kind == "keys":
        mode = mode_named(values["mode"])
        offered = AIR_KEYS + ("probe_c",) + mode.KEYS
        offered = mode.PAGES + tuple(key for key in offered if key not in mode.PAGES)
        text = {"auto": ",".join(mode.PAGES), "all": ",".join(offered)}.get(value, value)
        field.update(text=text, ticks=[(key, _name(key)) for key in offered])
    else:
        scale = _scale(setting, values)[0]
        field.update(text="" if value is None else _digits(scale, value), unit=scale.unit)
        if setting.default is None:
            field["empty"] = "auto" if setting.key.endswith("hysteresis") else "off"
    return field


def _name(choice: "Any") -> str:
    return quantity(choice).label if choice in KEYS else choice_name(choice)


def _watched(limit_key: str, values: dict) -> str:
    return values[limit_key.split("_")[0] + "_quantity"]


def _scale(setting: "Setting", values: dict) -> tuple[Scale, float, float]:
    """And the lowest and highest value, in the key's unit."""
    settings = as_settings(values)
    if setting.kind != "limit":
        return Scale(setting.kind, settings, _EXTRA_PLACES), setting.lowest, setting.highest
    kind, is_band = quantity(_watched(setting.key, values)).kind, setting.lowest == 0
    lowest, highest = entry_limits(kind)
    return Scale(kind, settings, _EXTRA_PLACES, is_band), 0 if is_band else lowest, highest


def _digits(scale: Scale, value: float) -> str:
    digits = scale.text(value).split(" ")[0]
    return digits.rstrip("0").rstrip(".") if "." in digits else digits
