"""How far each input may be from the truth: 95 % half-widths, in the inputs' own units."""

from collections import namedtuple
from math import sqrt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.inputs import Inputs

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
_RH_BY_COLD_OR_HEAT = ((-40, 1200), (0, 0), (60, 0), (130, 2100))  # an allowance of our own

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
}  # fmt: skip
# The wire's error grows from nothing with the temperature across it, up to its tolerance class.
_WIRE_PER_MILLE = 20
_WIRE_TOLERANCE = 2200

# What calibration cannot remove: 0.8 %RH of hysteresis and a year's drift; noise and drift in t.
_RH_RESIDUAL = 840
_T_RESIDUAL = 50
_YEARLY_DRIFT = {"rh": 500, "t": 40, "probe": 100}
# This far from a calibration point, in %RH or K, the datasheet's error is back in full.
_REACH = 40_000
_LONE_RH_REACH = 20_000  # one point says nothing of the slope

_BAROMETER_PA = 140  # 1 hPa, and as much again for a year's drift
_ENTERED_PRESSURE_PA = 1000  # a day's change of weather
_ALTITUDE_PRESSURE_PA = 2500  # any weather


def of_rh(inputs: "Inputs", setup: dict) -> int:
    sensor, t, rh = _sensor(setup), inputs.t, inputs.rh
    spread = max(_along(sensor.rh, rh), _along(sensor.rh_by_t, t))
    if "rh" in setup["calibration"]:
        points = setup["calibration"]["rh"]["points"]
        span = abs(points[-1]["true"] - points[0]["true"])
        reach = min(max(span, _LONE_RH_REACH), _REACH)
        away, reference = min(
            (max(abs(rh - p["true"]) / reach, abs(t - p["t"]) / _REACH), p["uncertainty"])
            for p in points
        )
        # With one point there is no telling whether the sensor was off, or the reference.
        unproven = correction(points[0]) if len(points) == 1 else 0
        spread = _calibrated("rh", setup, spread, away, reference, _RH_RESIDUAL, unproven)
    return spread + _along(_RH_BY_COLD_OR_HEAT, t)


def of_t(inputs: "Inputs", setup: dict) -> int:
    spread = _along(_sensor(setup).t, inputs.t)
    if "t" not in setup["calibration"]:
        return spread
    point = setup["calibration"]["t"]["points"][0]
    away = abs(inputs.t - point["true"]) / _REACH
    return _calibrated("t", setup, spread, away, point["uncertainty"], _T_RESIDUAL)


def of_probe(inputs: "Inputs", setup: dict, probe: int) -> int:
    """Of a probe reading. Without the SHT's share, if the probe was matched to it."""
    # The SHT stands in for the cold junction, as both are in the handheld.
    cold_junction = 20_000 if inputs.t is None else inputs.t
    spread = _of_amplifier(setup, cold_junction, probe)
    across = probe - cold_junction
    if "probe" not in setup["calibration"]:
        return combined(spread, _wire(across))
    point = setup["calibration"]["probe"]["points"][0]
    wire = _wire(across - (point["true"] - point["t"]))
    away = abs(cold_junction - point["t"]) / _REACH
    residual = _amplifier(setup).residual
    return _calibrated("probe", setup, spread, away, point["uncertainty"], residual, wire)


def of_pressure(inputs: "Inputs", setup: dict) -> int:
    if inputs.pressure_measured:
        return _BAROMETER_PA
    return _ALTITUDE_PRESSURE_PA if setup["assume"] == "altitude" else _ENTERED_PRESSURE_PA


def combined(*parts: float) -> int:
    """Of independent errors."""
    return round(sqrt(sum(part * part for part in parts)))


def correction(point: dict) -> int:
    return point["true"] - point["measured"]


def largest_correction(kind: str, setup: dict, point: dict) -> int:
    """What a chip within its datasheet can need at a calibration point."""
    sensor, true, t = _sensor(setup), point["true"], point["t"]
    if kind == "probe":
        most = _of_amplifier(setup, t, true) + _wire(true - t)
        most += _along(sensor.t_most, t) if point["source"] == "match" else 0
    else:
        most = _along(sensor.rh_most if kind == "rh" else sensor.t_most, true)
    return combined(most, point["uncertainty"])


def is_doubtful(kind: str, setup: dict) -> bool:
    """Whether this calibration was kept against advice, or is more than the datasheet allows."""
    return any(
        point.get("doubtful") or abs(correction(point)) > largest_correction(kind, setup, point)
        for point in setup["calibration"][kind]["points"]
    )


def _calibrated(kind: str, setup: dict, uncalibrated: int, away: float, *remaining: int) -> int:
    """`away` is 0 at a calibration point, and 1 where that no longer says anything."""
    if is_doubtful(kind, setup):
        # The chip may have been right, and the whole correction wrong.
        largest = max(abs(correction(point)) for point in setup["calibration"][kind]["points"])
        spread = max(uncalibrated + largest, combined(uncalibrated, *remaining))
    else:
        spread = combined(uncalibrated * min(away, 1), *remaining)
    if "overdue_months" in setup:
        months = setup["overdue_months"].get(kind, 0)
        spread += _YEARLY_DRIFT[kind] * (12 if months is None else months) // 12
    return spread


def _sensor(setup: dict) -> Sensor:
    return _SENSORS.get(setup["sensor"]) or _SENSORS["sht30"]


def _amplifier(setup: dict) -> Amplifier:
    return _AMPLIFIERS.get((setup["probe"] or "").split(" ")[0]) or _AMPLIFIERS["max6675"]


def _of_amplifier(setup: dict, cold_junction: int, probe: int) -> int:
    amplifier = _amplifier(setup)
    return max(_along(amplifier.by_chip, cold_junction), _along(amplifier.by_probe, probe))


def _along(curve: "Curve", thousandths: int) -> int:
    last_x, last_y = curve[0]
    for x, y in curve:
        if thousandths <= x * 1000:
            if y == last_y:
                return y
            return last_y + (y - last_y) * (thousandths - last_x * 1000) // ((x - last_x) * 1000)
        last_x, last_y = x, y
    return last_y


def _wire(across: int) -> int:
    across = abs(across)
    return min(across * _WIRE_PER_MILLE // 1000, max(_WIRE_TOLERANCE, across * 3 // 400))
