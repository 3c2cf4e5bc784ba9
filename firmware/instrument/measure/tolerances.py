"""Each chip's tolerances, from its datasheet."""

from collections import namedtuple
from math import sqrt

TYPE_CHECKING = False
if TYPE_CHECKING:
    Curve = tuple[tuple[int, int], ...]

# A curve joins points of (%RH or °C, ± in thousandths), and stays level beyond its ends.
# `rh` and `t` are the typical tolerances, and `rh_by_t` is the least `rh` at each temperature.
# `rh_most` and `t_most` are the maximum tolerances, which no sound sensor passes.
Sensor = namedtuple("Sensor", ("rh", "rh_by_t", "rh_most", "t", "t_most"))
_ANY_T = ((0, 0),)
_SENSORS = {
    "sht40": Sensor(
        # One line to each end, which covers both the datasheet's graph and its coarser map.
        ((0, 3000), (30, 1800), (70, 1800), (100, 3000)),
        _ANY_T,
        ((0, 5000), (10, 3500), (90, 3500), (100, 5000)),
        ((-40, 600), (0, 200), (65, 200), (125, 600)),
        ((-40, 1000), (0, 400), (65, 400), (125, 1000)),
    ),
    "sht41": Sensor(
        ((25, 2000), (30, 1800), (70, 1800), (75, 2000)),
        _ANY_T,
        ((90, 2500), (100, 3500)),
        ((-40, 300), (0, 200), (65, 200), (125, 500)),
        ((-40, 500), (0, 400), (65, 400), (125, 700)),
    ),
    "sht45": Sensor(
        ((15, 1500), (20, 1000), (70, 1000), (75, 1500), (90, 1500), (95, 1750)),
        ((14, 1500), (15, 0), (55, 0), (56, 1500)),
        ((90, 2000), (100, 3000)),
        ((-30, 200), (5, 100), (60, 100), (90, 200), (125, 400)),
        ((90, 300), (125, 600)),
    ),
    "sht30": Sensor(
        ((0, 4000), (10, 2000), (90, 2000), (100, 4000)),
        _ANY_T,
        ((0, 7500), (10, 4500), (90, 4500), (100, 7500)),
        ((-40, 600), (0, 200), (65, 200), (125, 600)),
        ((-40, 1000), (0, 400), (65, 400), (125, 1000)),
    ),
    "sht31": Sensor(
        ((0, 2000),),
        _ANY_T,
        ((90, 2500), (100, 3500)),
        ((-40, 300), (0, 200), (90, 200), (125, 500)),
        ((90, 400), (125, 700)),
    ),
    "sht35": Sensor(
        ((80, 1500), (85, 2000)),
        ((4, 2000), (5, 0), (55, 0), (56, 2000)),
        ((80, 2000), (100, 3000)),
        ((0, 200), (20, 100), (60, 100), (90, 200), (125, 400)),
        ((90, 300), (125, 600)),
    ),
    # The SHT35's RH. For want of its own graph, its temperature has the SHT30's ends.
    "sht85": Sensor(
        ((80, 1500), (85, 2000)),
        ((4, 2000), (5, 0), (55, 0), (56, 2000)),
        ((80, 2000), (100, 3000)),
        ((-40, 600), (5, 200), (60, 200), (105, 600)),
        ((-40, 1000), (5, 400), (60, 400), (105, 1000)),
    ),
}

# Cold junction and conversion together, by the chip's temperature and by the thermocouple's,
# whichever is larger; and what is left of that after calibration.
Amplifier = namedtuple("Amplifier", ("by_chip", "by_probe", "residual"))
_AMPLIFIERS = {
    "max31856": Amplifier(
        ((-41, 2040), (-40, 1060), (-21, 1060), (-20, 770),
         (85, 770), (86, 1060), (105, 1060), (106, 2040)),
        _ANY_T,
        100,
    ),
    "max31855": Amplifier(
        ((-21, 6710), (-20, 2830), (85, 2830), (86, 6710)),
        ((-201, 6710), (-200, 0), (700, 0), (701, 4470)),
        350,
    ),
    # It is not specified outside -20 to 85 °C, and takes the MAX31855's figure there.
    "max6675": Amplifier(
        ((-21, 6710), (-20, 3610), (85, 3610), (86, 6710)),
        ((700, 0), (701, 5200)),
        550,
    ),
    "ds18b20": Amplifier(_ANY_T, ((-11, 2000), (-10, 500), (85, 500), (86, 2000)), 100),
}  # fmt: skip
# The wire's error grows from nothing with the temperature across it, up to its tolerance class.
_WIRE_PER_MILLE = 20
_WIRE_TOLERANCE = 2200


def combined(*parts: float) -> int:
    """Of independent errors."""
    return round(sqrt(sum(part * part for part in parts)))


def sensor_of(setup: dict) -> Sensor:
    name = setup["sensor"]
    if name in ("aht20", "bme280") and name not in _SENSORS:
        from instrument.measure.kit_sensors import CURVES

        _SENSORS[name] = Sensor(*CURVES[name])
    return _SENSORS.get(name) or _SENSORS["sht30"]


def amplifier_of(setup: dict) -> Amplifier:
    return _AMPLIFIERS.get((setup["probe"] or "").split(" ")[0]) or _AMPLIFIERS["max6675"]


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
