"""How to reach the broker. It is stored apart from the settings, which links and backups show."""

from instrument.link.mqtt import CERTIFICATE
from instrument.storage.slots import Slots

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from instrument.storage.flash import Flash

VERSION = 1
LONGEST_CERTIFICATE = 4096
PASSWORDS = ("wifi_password", "mqtt_password")
_NAME = "network"
_HOST_LETTERS = "abcdefghijklmnopqrstuvwxyz0123456789-_."

# Each of these gives the value to store, or None if the text is not allowed.


def _text(text: str, fewest_bytes: int = 1, most_bytes: int = 128) -> str | None:
    plain = all(32 <= ord(letter) < 127 or ord(letter) >= 160 for letter in text)
    return text if plain and fewest_bytes <= len(text.encode()) <= most_bytes else None


def _number(text: str, lowest: int, highest: int) -> int | None:
    digits = 0 < len(text) <= 5 and all(letter in "0123456789" for letter in text)
    return int(text, 10) if digits and lowest <= int(text, 10) <= highest else None


def _host(text: str) -> str | None:
    labels = text.split(".")
    if text.replace(".", "").isdigit():
        numbers = [_number(label, 0, 255) for label in labels]
        return ".".join(map(str, numbers)) if len(labels) == 4 and None not in numbers else None
    plain = _text(text) and all(letter in _HOST_LETTERS for letter in text.lower())
    return text if plain and all(0 < len(label) < 64 for label in labels) else None


def _host_and_port(text: str) -> str | None:
    host, colon, port = text.partition(":")
    name = _host(host)
    return name + colon + port if name and (not colon or _number(port, 1, 65535)) else None


def _topic(text: str) -> str | None:
    special = "+" in text or "#" in text or text.startswith("$") or "" in text.split("/")
    return None if special else _text(text, 1, 64)


def _offset(text: str) -> str | None:
    shaped = len(text) == 6 and text[0] in "+-" and text[3] == ":"
    if shaped and None not in (_number(text[1:3], 0, 14), _number(text[4:], 0, 59)):
        return text
    return None


# The default, the check, and what it allows.
TABLE = {
    "wifi_ssid": (None, lambda text: _text(text, 1, 32), "text of up to 32 bytes"),
    "wifi_password": (None, lambda text: _text(text, 8, 64), "text of 8 to 64 bytes"),
    "mqtt_host": (None, _host, "a host's name or IPv4 address"),
    "mqtt_port": (None, lambda text: _number(text, 1, 65535), "a number from 1 to 65535"),
    "mqtt_user": (None, _text, "text of up to 128 bytes"),
    "mqtt_password": (None, _text, "text of up to 128 bytes"),
    "mqtt_tls": ("off", lambda text: text if text in ("off", "on") else None, "off or on"),
    "mqtt_name": (None, lambda text: _text(text, 1, 64), "text of up to 64 bytes"),
    "mqtt_topic": ("hygro", _topic, "a topic of up to 64 bytes, with no + # $ or empty level"),
    "mqtt_interval_s": (60, lambda text: _number(text, 10, 3600), "a number from 10 to 3600"),
    "time_server": (None, _host_and_port, "a host's name or IPv4 address, and perhaps :PORT"),
    "utc_offset": (None, _offset, "like +01:00 or -03:30"),
}


def load(flash: "Flash") -> "dict[str, Any]":
    values = {key: TABLE[key][0] for key in TABLE}
    values.update(Slots(flash, _NAME, VERSION).load() or {})
    return values


def shown(flash: "Flash") -> "dict[str, Any]":
    """Of a password it tells only whether there is one."""
    values = load(flash)
    public = {key: bool(values[key]) if key in PASSWORDS else values[key] for key in TABLE}
    public["mqtt_ca"] = flash.size(CERTIFICATE) > 0
    return public


def change(flash: "Flash", key: str, text: str) -> None:
    """No text restores the default. A refusal repeats nothing typed, as that may be a password."""
    if key not in TABLE:
        raise ValueError("there is no such network setting; `network` lists them")
    slots = Slots(flash, _NAME, VERSION)
    values = slots.load() or {}
    values.pop(key, None)
    if text:
        _, check, allowed = TABLE[key]
        values[key] = check(text)
        if values[key] is None:
            raise ValueError("%s must be %s" % (key, allowed))
    slots.save(values)
    if key in PASSWORDS:
        slots.save(values)  # over the other copy, which holds the old one


def erase(flash: "Flash") -> None:
    Slots(flash, _NAME, VERSION).erase()
    flash.remove(CERTIFICATE)
