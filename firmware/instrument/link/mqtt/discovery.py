"""The messages by which Home Assistant finds the instrument's quantities."""

import json

from drivers import const
from humidair.quantities import quantity
from instrument import VERSION

_ENABLED = ("t_c", "rh_pct", "dew_point_c", "absolute_humidity_g_m3")
_PRESSURES = ("pressure", "vapour", "line", "deficit")
_MISSED_READINGS = const(3)  # after so many, Home Assistant shows no value
_SLACK_S = const(30)


def message(
    key: str, mode_keys: tuple[str, ...], identity: str, topic: str, network: dict
) -> tuple[str, str]:
    """The topic and the JSON for a quantity's key, or for `battery_pct`."""
    value = "value_json.get('%s')" % key
    if key == "pressure_pa":
        value = "none if 'pressure_assumed' in value_json.flags else " + value
    label, unit, device_class = _described(key)
    config = {
        "name": label,
        "unique_id": identity + "_" + key,
        "state_topic": topic + "/reading",
        "availability_topic": topic + "/status",
        "value_template": "{{ %s }}" % value,
        "unit_of_measurement": unit,
        "state_class": "measurement",
        "expire_after": _MISSED_READINGS * network["mqtt_interval_s"] + _SLACK_S,
        "enabled_by_default": key in _ENABLED or key in mode_keys,
        "device": {
            "identifiers": [identity],
            "name": network["mqtt_name"] or "Hygro " + identity[-4:].upper(),
            "model": "Hygro",
            "sw_version": VERSION,
        },
    }
    if device_class:
        config["device_class"] = device_class
    return "homeassistant/sensor/%s/%s/config" % (identity, key), json.dumps(config)


def _described(key: str) -> tuple[str, str, str | None]:
    if key == "battery_pct":
        return "Battery", "%", "battery"
    _, label, _, kind, unit = quantity(key)
    if kind in _PRESSURES:
        return label, unit, "pressure"
    return label, unit, {"temperature": "temperature", "percent": "humidity"}.get(kind)
