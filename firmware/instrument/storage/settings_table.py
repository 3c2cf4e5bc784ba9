"""The one table of settings, and what it allows. Menus, serial link and stored file all read it."""

from collections import namedtuple

from humidair.quantities import KEYS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

# A setting has `choices`, or else it is a number of a `kind` of unit, from `lowest` to `highest`.
Setting = namedtuple("Setting", ("key", "label", "default", "choices", "kind", "lowest", "highest"))

# Key | default | label | choices, with * for any quantity; or a kind, lowest, highest.
# A number is in its key's unit, and whole if its default is. An alarm's are in its quantity's.
_TABLE = b"""
mode|air|Mode|air psychrometer surface process mirror compressed
quantity|auto|Large value|auto *
units|si|Units|si ip
temperature_unit|auto|Temperature|auto C F K
pressure_unit|auto|Pressure|auto Pa hPa kPa bar psia mmHg inHg
barometer|on|Barometer|off on
assume|altitude|Else go by|altitude pressure
altitude_m|0.0|Altitude|length,-500,9000
pressure_pa|101325|Pressure|pressure,30000,120000
ventilation|aspirated|Air flow|aspirated natural tropical calibrated
coefficient_ppm_k|660|A in 1e-6/K|count,400,1600
wick|wet|Wick below 0|wet frozen
margin_k|3.0|Margin|difference,0,20
mirror_deposit|dew|Mist below 0|dew frost
line_gauge_pa|700000|Line|gauge,0,2000000
sampled_at|line|Sensor at|line reduced
chamber_gauge_pa|0|Chamber|gauge,0,2000000
alarm1_quantity|off|Quantity|off *
alarm1_high|off|High|limit,-300,3000000
alarm1_low|off|Low|limit,-300,3000000
alarm1_hysteresis|off|Hysteresis|limit,0,3000000
alarm2_quantity|off|Quantity|off *
alarm2_high|off|High|limit,-300,3000000
alarm2_low|off|Low|limit,-300,3000000
alarm2_hysteresis|off|Hysteresis|limit,0,3000000
buzzer|on|Buzzer|off on
log_interval_s|60|Interval|seconds,1,3600
log_when_full|stop|When full|stop overwrite
stream|off|USB stream|off on
contrast|6|Contrast|count,1,10
display_off_s|120|Screen off|seconds,0,3600
sensor|auto|Sensor|auto sht40 sht41 sht45 sht30 sht31 sht35 sht85
probe_chip|auto|Amplifier|auto none max31856 max31855 max6675
probe_type|K|Thermocouple|K J T E N R S B
mains_hz|50|Mains in Hz|50 60
display_chip|auto|Display|auto ssd1306 sh1106
battery|auto|Battery|auto none lipo aa2 aa3 nimh2 nimh3
watchdog|on|Watchdog|off on
"""


def keys() -> list[str]:
    return [row[0].decode() for row in _rows()]


def defaults() -> dict:
    return {row[0].decode(): _value(row[1], row[3]) for row in _rows()}


def changed_only(values: dict) -> dict:
    """Those that are not at their defaults."""
    changed = dict(values)
    for row in _rows():
        key = row[0].decode()
        if changed[key] == _value(row[1], row[3]):
            del changed[key]
    return changed


def declaration(key: str) -> Setting:
    start = _TABLE.find(b"\n" + key.encode() + b"|") + 1
    if not start or "|" in key:
        raise ValueError(f"there is no setting called {key}")
    _, default, label, allowed = _TABLE[start : _TABLE.index(b"\n", start)].split(b"|")
    known = key, label.decode(), _value(default, allowed)
    if b"," in allowed:
        kind, lowest, highest = allowed.split(b",")
        return Setting(*known + ((), kind.decode(), int(lowest), int(highest)))
    choices = tuple(_value(word, allowed) for word in allowed.split() if word != b"*")
    return Setting(*known + (choices + (KEYS if b"*" in allowed else ()), None, None, None))


def checked(key: str, value: "Any") -> "Any":
    """The value as it is stored. ValueError, with what is allowed, if it is not."""
    _, _, default, choices, _, lowest, highest = declaration(key)
    if choices:
        if value not in choices:
            raise ValueError(f"{key} must be one of " + ", ".join(map(str, choices)))
        return choices[choices.index(value)]
    if value is None and default is None:
        return None
    if not isinstance(value, (int, float)) or not lowest <= value <= highest:
        raise ValueError(f"{key} must be a number from {lowest} to {highest}")
    if isinstance(default, int) and value != int(value):
        raise ValueError(f"{key} must be a whole number")
    return int(value) if isinstance(default, int) else float(value)


def parsed(key: str, text: str) -> "Any":
    """The value that typed text stands for."""
    for choice in declaration(key).choices:
        if str(choice).lower() == text.lower():
            return choice
    try:
        value = None if text in ("off", "null") else float(text)
    except ValueError:
        value = text
    return checked(key, value)


def changes(key: str, value: "Any", old_value: "Any") -> dict:
    """The checked change, with those that follow from it."""
    new = {key: checked(key, value)}
    if key in ("altitude_m", "pressure_pa"):
        new["assume"] = key.split("_")[0]  # whoever enters one means it to be used
    elif value != old_value and key == "mode":
        new["quantity"] = "auto"
    elif value != old_value and key.endswith("_quantity"):
        for name in ("high", "low", "hysteresis"):  # they were in another quantity's unit
            new[key.replace("quantity", name)] = None
    return new


def _rows() -> "Iterator[list[bytes]]":
    """One at a time: all at once, they would take twice the table's RAM."""
    start = 1
    while start < len(_TABLE):
        end = _TABLE.index(b"\n", start)
        yield _TABLE[start:end].split(b"|")
        start = end + 1


def _value(word: bytes, allowed: bytes) -> "Any":
    text = word.decode()
    if text[0].isdigit():
        return float(text) if "." in text else int(text)
    return None if b"," in allowed else text


MODES = declaration("mode").choices
