"""How far each input may be from the truth: 95 % half-widths, in the inputs' own units."""

from math import sqrt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.inputs import Inputs

# Sensirion's typical accuracy. For RH: the figure, the %RH between which it holds, and the figure
# at 0 and 100 %. For temperature: the figure, and the °C between which it holds.
_SENSORS = (
    ("sht40", 1800, 30, 70, 3000, 200, 0, 65),
    ("sht41", 1800, 30, 70, 2000, 200, 0, 65),
    ("sht45", 1000, 20, 70, 1750, 100, 5, 60),
    ("sht30", 2000, 10, 90, 4000, 200, 0, 65),
    ("sht31", 2000, 10, 90, 2000, 200, 0, 90),
    ("sht35", 1500, 0, 80, 2000, 100, 20, 60),
    ("sht85", 1500, 0, 80, 2000, 200, 5, 60),
)
# Allowances of our own, for each kelvin beyond the range that the datasheet's figure covers.
_RH_PER_KELVIN = 30
_T_PER_KELVIN = 7
# What calibration cannot remove: 0.8 %RH of hysteresis and a year's drift; noise and drift in t.
_RH_RESIDUAL = 840
_T_RESIDUAL = 50
# This far from the nearest calibration point, the datasheet's error is taken to be back in full.
_CALIBRATION_REACH = 40_000

# Cold junction and conversion together, then what is left of that after calibration.
_AMPLIFIERS = (("max31856", 710, 100), ("max31855", 2830, 350), ("max6675", 3610, 550))
# The wire's error grows from nothing with the temperature across it, up to its tolerance class.
_WIRE_PER_MILLE = 20
_WIRE_TOLERANCE = 2200

_BAROMETER_PA = 140  # 1 hPa, and as much again for a year's drift
_ENTERED_PRESSURE_PA = 1000  # a day's change of weather
_ALTITUDE_PRESSURE_PA = 2500  # any weather


def of_rh(inputs: "Inputs", setup: dict) -> int:
    best, low_pct, high_pct, at_ends = _row(_SENSORS, setup["sensor"])[1:5]
    rh = min(max(inputs.rh, 0), 100_000)
    beyond = _beyond(rh, low_pct, high_pct)
    width_pct = low_pct if rh < low_pct * 1000 else 100 - high_pct
    typical = best + (at_ends - best) * beyond // (width_pct * 1000)
    allowance = _RH_PER_KELVIN * _beyond(inputs.t, 0, 60) // 1000
    return _calibrated(typical, _RH_RESIDUAL, rh, setup["calibration"].get("rh")) + allowance


def of_t(inputs: "Inputs", setup: dict) -> int:
    best, low_c, high_c = _row(_SENSORS, setup["sensor"])[5:]
    typical = best + _T_PER_KELVIN * _beyond(inputs.t, low_c, high_c) // 1000
    return _calibrated(typical, _T_RESIDUAL, inputs.t, setup["calibration"].get("t"))


def of_probe(inputs: "Inputs", setup: dict, probe: int) -> int:
    """Of a probe reading. Without the SHT's share, if the probe was matched to it."""
    _, uncalibrated, residual = _row(_AMPLIFIERS, (setup["probe"] or "").split(" ")[0])
    record = setup["calibration"].get("probe")
    # The SHT stands in for the cold junction, as both are in the handheld.
    cold_junction = 20_000 if inputs.t is None else inputs.t
    across = probe - cold_junction
    if not record:
        return combined(uncalibrated, _wire(across))
    point = record["points"][0]
    across -= point["true"] - point["t"]
    return combined(residual, point["uncertainty"], _wire(across))


def of_pressure(inputs: "Inputs", setup: dict) -> int:
    if inputs.pressure_measured:
        return _BAROMETER_PA
    return _ALTITUDE_PRESSURE_PA if setup["assume"] == "altitude" else _ENTERED_PRESSURE_PA


def combined(*parts: int) -> int:
    """Of independent errors."""
    return round(sqrt(sum(part * part for part in parts)))


def _row(table: tuple, name: str) -> tuple:
    for row in table:
        if row[0] == name:
            return row
    return table[-1]


def _beyond(thousandths: int, low: int, high: int) -> int:
    return max(low * 1000 - thousandths, thousandths - high * 1000, 0)


def _wire(across: int) -> int:
    across = abs(across)
    return min(across * _WIRE_PER_MILLE // 1000, max(_WIRE_TOLERANCE, across * 3 // 400))


def _calibrated(typical: int, residual: int, value: int, record: dict | None) -> int:
    if not record:
        return typical
    distance, reference = min((abs(value - p["true"]), p["uncertainty"]) for p in record["points"])
    returning = typical * min(distance, _CALIBRATION_REACH) // _CALIBRATION_REACH
    return combined(reference, residual, returning)
