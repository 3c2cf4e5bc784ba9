"""Checks the user's /my_board.py, which sets some of a declaration's names to other values."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_IDLE_HIGH = ("SDA", "SCL", "CS", "UP", "DOWN", "OK", "BACK")
_OPTIONAL = ("LED", "BUZZER", "SUPPLY_ADC", "SUPPLY_ENABLE", "USB_SENSE")
PIN_NAMES = _IDLE_HIGH + ("SCK", "MOSI", "MISO") + _OPTIONAL

_RANGES = {
    "I2C_HZ": (50_000, 400_000),  # slower, and one row of the display could outlast the timeout
    "SUPPLY_DIVIDER": (1, 20),
    "SUPPLY_MIN_MV": (1800, 4200),
    "DIODE_DROP_MV": (0, 1000),
}
_CHOICES = {
    "DISPLAY_CHIP": ("ssd1306", "sh1106"),
    "PROBE_CHIP": ("max31856", "max31855", "max6675", "ds18b20", "none"),
    "BATTERY": ("none", "lipo", "aa2", "aa3", "nimh2", "nimh3"),
    "DISPLAY_UPSIDE_DOWN": (False, True),
}


def apply(wiring: "dict[str, Any]", my_board: object) -> None:
    """Change `wiring` as the module `my_board` asks: all of it, or with a ValueError none."""
    changed = dict(wiring)
    for name in dir(my_board):
        if name[0] != "_":
            changed[name] = getattr(my_board, name)
            _check(name, changed[name], wiring)
    _check_shared_pins(changed)
    if wiring["PORT"] == "rp2":
        changed["I2C_ID"] = _rp2_bus(changed, ("SDA", "SCL"), (0, 1), 2)
        changed["SPI_ID"] = _rp2_bus(changed, ("SCK", "MOSI", "MISO"), (2, 3, 0), 4)
    wiring.update(changed)


def _check(name: str, value: "Any", wiring: "dict[str, Any]") -> None:
    if name in PIN_NAMES:
        if value is None and name in _OPTIONAL:
            return
        allowed = wiring["ADC_PINS" if name == "SUPPLY_ADC" else "FREE_PINS"] + (wiring[name],)
        if name in _IDLE_HIGH:
            allowed += wiring["BOOT_PINS"]
        if type(value) is not int or value not in allowed:
            raise ValueError("%s cannot be on pin %r" % (name, value))
    elif name in _RANGES:
        lowest, highest = _RANGES[name]
        if type(value) not in (int, float) or not lowest <= value <= highest:
            raise ValueError("%s must be %d to %d" % (name, lowest, highest))
        if type(value) is float and name != "SUPPLY_DIVIDER":
            raise ValueError("%s must be a whole number" % name)
    elif name in _CHOICES:
        if value not in _CHOICES[name]:
            raise ValueError("%s cannot be %r" % (name, value))
    else:
        raise ValueError("%s is not a name it can set" % name)


def _check_shared_pins(wiring: "dict[str, Any]") -> None:
    users = {}
    for name in PIN_NAMES:
        pin = wiring[name]
        if pin is not None and pin in users:
            raise ValueError("%s and %s are both on pin %d" % (users[pin], name, pin))
        users[pin] = name


def _rp2_bus(wiring: "dict[str, Any]", names: tuple, places: tuple, group: int) -> int:
    """Which of the two controllers serves these pins.

    The pins come in groups, with each signal at a fixed place in its group. I2C's controllers
    alternate from one group to the next, and SPI's from one pair of groups to the next.
    """
    span = 2 if group == 2 else 8
    bus = wiring[names[0]] // span % 2
    for name, place in zip(names, places):
        pin = wiring[name]
        if pin % group != place:
            raise ValueError("%s cannot be on pin %d" % (name, pin))
        if pin // span % 2 != bus:
            raise ValueError("%s and %s are on different buses" % (names[0], name))
    return bus
