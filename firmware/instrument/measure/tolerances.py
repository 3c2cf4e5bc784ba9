"""Looks up the tolerances of the chips in a setup, and combines them."""

from math import sqrt

from drivers import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.datasheets import Amplifier, Sensor

    Curve = tuple[tuple[int, int], ...]

# The wire's error grows from nothing with the temperature across it, up to its tolerance class.
_WIRE_PER_MILLE = const(20)
_WIRE_TOLERANCE = const(2200)

# Those that have been looked up.
_sensors: "dict[str, Sensor]" = {}
_amplifiers: "dict[str, Amplifier]" = {}


def combined(*parts: float) -> int:
    """Of independent errors."""
    squares = 0
    for part in parts:
        squares += part * part
    return round(sqrt(squares))


def sensor_of(setup: dict) -> "Sensor":
    name = setup["sensor"]
    if name not in _sensors:
        from instrument.measure.datasheets import SENSORS

        _sensors[name] = SENSORS.get(name) or SENSORS["sht30"]
    return _sensors[name]


def amplifier_of(setup: dict) -> "Amplifier":
    name = setup["probe"] or ""  # the chip, and its type of thermocouple
    if name not in _amplifiers:
        from instrument.measure.datasheets import AMPLIFIERS

        _amplifiers[name] = AMPLIFIERS.get(name.split(" ")[0]) or AMPLIFIERS["max6675"]
    return _amplifiers[name]


def of_amplifier(setup: dict, cold_junction: int, probe: int) -> int:
    amplifier = amplifier_of(setup)
    return max(along(amplifier.by_chip, cold_junction), along(amplifier.by_probe, probe))


def along(curve: "Curve", thousandths: int) -> int:
    last_x, last_y = curve[0]
    for x, y in curve:
        if thousandths <= x * 1000:
            if y == last_y:
                return y
            return last_y + (y - last_y) * (thousandths - last_x * 1000) // ((x - last_x) * 1000)
        last_x, last_y = x, y
    return last_y


def of_wire(setup: dict, across: int) -> int:
    across = 0 if setup["probe"] == "ds18b20" else abs(across)
    return min(across * _WIRE_PER_MILLE // 1000, max(_WIRE_TOLERANCE, across * 3 // 400))
