"""The one table of settings, and what it allows. Menus, serial link and stored file all read it."""

from collections import namedtuple

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

Setting = namedtuple("Setting", ("key", "label", "default", "choices", "kind", "lowest", "highest"))


def _choice(key: str, label: str, default: str | int, choices: tuple) -> Setting:
    return Setting(key, label, default, choices, None, None, None)


def _number(key: str, label: str, default: "Any", kind: str, lowest: int, highest: int) -> Setting:
    """In its key's unit. It is whole if its default is, and may be off if that is None."""
    return Setting(key, label, default, (), kind, lowest, highest)


def _quantity(key: str, label: str, default: str) -> Setting:
    """The default or any quantity's key: `declaration` lists them as its choices."""
    return Setting(key, label, default, (), "quantity", None, None)


MODES = ("air", "psychrometer", "surface", "leaf", "process", "mirror", "compressed", "compare")
_PRESSURE_UNITS = ("Pa", "hPa", "kPa", "bar", "psia", "mmHg", "inHg")
_VENTILATIONS = ("aspirated", "natural", "tropical", "calibrated")
_SENSORS = ("sht40", "sht41", "sht45", "sht30", "sht31", "sht35", "sht85")
_PROBE_CHIPS = ("max31856", "max31855", "max6675", "ds18b20")
_BATTERIES = ("lipo", "aa2", "aa3", "nimh2", "nimh3")

SETTINGS = (
    # What is shown
    _choice("mode", "Mode", "air", MODES),
    _quantity("quantity", "Large value", "auto"),
    _choice("units", "Units", "si", ("si", "ip")),
    _choice("temperature_unit", "Temperature", "auto", ("auto", "C", "F", "K")),
    _choice("pressure_unit", "Pressure", "auto", ("auto",) + _PRESSURE_UNITS),
    # The pressure
    _choice("barometer", "Barometer", "on", ("off", "on")),
    _choice("assume", "Else go by", "altitude", ("altitude", "pressure")),
    _number("altitude_m", "Altitude", 0.0, "length", -500, 9000),
    _number("pressure_pa", "Pressure", 101_325, "pressure", 30_000, 120_000),
    # The modes' own
    _choice("ventilation", "Air flow", "aspirated", _VENTILATIONS),
    _number("coefficient_ppm_k", "A in 1e-6/K", 660, "count", 400, 1600),
    _choice("wick", "Wick below 0", "wet", ("wet", "frozen")),
    _number("margin_k", "Margin", 3.0, "difference", 0, 20),
    _number("highest_rh_pct", "Highest RH", None, "percent", 0, 100),
    _choice("mirror_deposit", "Mist below 0", "dew", ("dew", "frost")),
    _number("line_gauge_pa", "Line", 700_000, "gauge", 0, 2_000_000),
    _choice("sampled_at", "Sensor at", "line", ("line", "reduced")),
    _number("chamber_gauge_pa", "Chamber", 0, "gauge", 0, 2_000_000),
    _number("leaf_offset_k", "Leaf offset", -2.0, "difference", -10, 10),
    _number("airflow_m3_h", "Air flow", 0.0, "flow", 0, 50_000),
    # Alarms, whose numbers are in the unit of their quantity
    _quantity("alarm1_quantity", "Quantity", "off"),
    _number("alarm1_high", "High", None, "limit", -3_000_000, 3_000_000),
    _number("alarm1_low", "Low", None, "limit", -3_000_000, 3_000_000),
    _number("alarm1_hysteresis", "Hysteresis", None, "limit", 0, 3_000_000),
    _quantity("alarm2_quantity", "Quantity", "off"),
    _number("alarm2_high", "High", None, "limit", -3_000_000, 3_000_000),
    _number("alarm2_low", "Low", None, "limit", -3_000_000, 3_000_000),
    _number("alarm2_hysteresis", "Hysteresis", None, "limit", 0, 3_000_000),
    _choice("buzzer", "Buzzer", "on", ("off", "on")),
    # Log and serial port
    _number("log_interval_s", "Interval", 60, "seconds", 1, 3600),
    _choice("log_when_full", "When full", "stop", ("stop", "overwrite")),
    _number("next_place", "Next place", 1, "count", 1, 99),
    _choice("stream", "USB stream", "off", ("off", "on")),
    # The radio. Its passwords are stored apart: see link/mqtt/network_settings.py
    _choice("bluetooth", "Bluetooth", "off", ("off", "broadcast", "link")),
    _choice("mqtt", "MQTT", "off", ("off", "on")),
    # Hardware
    _number("contrast", "Contrast", 6, "count", 1, 10),
    _number("display_off_s", "Screen off", 120, "seconds", 0, 3600),
    _choice("sensor", "Sensor", "auto", ("auto",) + _SENSORS),
    _choice("probe_chip", "Amplifier", "auto", ("auto", "none") + _PROBE_CHIPS),
    _choice("probe_type", "Thermocouple", "K", ("K", "J", "T", "E", "N", "R", "S", "B")),
    _choice("mains_hz", "Mains in Hz", 50, (50, 60)),
    _choice("display_chip", "Display", "auto", ("auto", "ssd1306", "sh1106")),
    _choice("battery", "Battery", "auto", ("auto", "none") + _BATTERIES),
    _choice("watchdog", "Watchdog", "on", ("off", "on")),
) + tuple(Setting(mode + "_pages", "Pages", "auto", (), "keys", None, None) for mode in MODES)
_BY_KEY = {setting.key: setting for setting in SETTINGS}


def keys() -> list[str]:
    return [setting.key for setting in SETTINGS]


def defaults() -> dict:
    return {setting.key: setting.default for setting in SETTINGS}


def declaration(key: str) -> Setting:
    if key not in _BY_KEY:
        raise ValueError(f"there is no setting called {key}")
    setting = _BY_KEY[key]
    if setting.kind == "quantity":
        from humidair.quantities import KEYS

        return _choice(key, setting.label, setting.default, (setting.default,) + KEYS)
    return setting


def checked(key: str, value: "Any") -> "Any":
    """The value as it is stored. ValueError, with what is allowed, if it is not."""
    _, _, default, choices, kind, lowest, highest = declaration(key)
    if kind == "keys":
        from humidair.quantities import KEYS

        if value not in ("auto", "all") and not all(name in KEYS for name in str(value).split(",")):
            raise ValueError(f"{key} must be auto, all, or keys with commas, as in rh_pct,t_c")
        return value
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
    if kind == "flow":
        value = round(value, 1)  # more digits would read differently in single precision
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
