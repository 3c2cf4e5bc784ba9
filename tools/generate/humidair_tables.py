"""Write lib/humidair/tables.py from the published formulas."""

import math
from collections.abc import Sequence
from pathlib import Path

from humidair import constants

OUTPUT = Path(__file__).parents[2] / "lib" / "humidair" / "tables.py"
HEADER = f'''"""Written by tools/generate/{Path(__file__).name}. Do not edit."""

from array import array

# One array, since machine code pays for each global that it looks up. Made from a list, since the
# board would keep a tuple in RAM beside it.
# fmt: off
TABLES = array("i", [
'''
ZERO_C_K = 273.15

# Wagner and Pruss (1993), adopted by IAPWS: coefficient and exponent.
WAGNER_PRUSS = (
    (-7.85951783, 1),
    (1.84408259, 1.5),
    (-11.7866497, 3),
    (22.6807411, 3.5),
    (-15.9618719, 4),
    (1.80122502, 7.5),
)
# Sonntag (1990): the coefficients of 1/T, 1, T, T² and ln T.
SONNTAG_WATER = (-6096.9385, 21.2409642, -2.711193e-2, 1.673952e-5, 2.433502)
SONNTAG_ICE = (-6024.5282, 29.32707, 1.0613868e-2, -1.3198825e-5, -0.49382577)
# Hardy (1998), for Greenspan's enhancement factor: α and ln β as polynomials in °C.
HARDY_WATER = (
    (3.53624e-4, 2.9328363e-5, 2.6168979e-7, 8.5813609e-9),
    (-10.7588, 6.3268134e-2, -2.5368934e-4, 6.3405286e-7),
)
HARDY_SUPERCOOLED = (
    (3.62183e-4, 2.6061244e-5, 3.8667770e-7, 3.8268958e-9),
    (-10.7604, 6.3987441e-2, -2.6351566e-4, 1.6725084e-6),
)
HARDY_ICE = (
    (3.64449e-4, 2.9367585e-5, 4.8874766e-7, 4.3669918e-9),
    (-10.7271, 7.6215115e-2, -1.7490155e-4, 2.4668279e-6),
)
# Hardy stops at 100 °C. What α and β/e gain above it, in K, by least squares on CoolProp's factor.
ABOVE_BOILING = (
    (0, 2.790552e-4, 5.023063e-6, -1.893523e-8),
    (0, -6.050933e-11, 4.430585e-15, 5.136670e-15),
)
# Rothfusz (1990), for the US National Weather Service: rows are powers of %RH, columns of °F.
ROTHFUSZ = (
    (-42.379, 2.04901523, -6.83783e-3),
    (10.14333127, -0.22475541, 1.22874e-3),
    (-5.481717e-2, 8.5282e-4, -1.99e-6),
)
# Second virial coefficients in cm³/mol, fitted to CoolProp's from 213 to 473 K, as polynomials in
# s = 300 K/T: of air, of air with water, and the logarithm of minus that of water.
VIRIAL_AIR = (39.205, -36.105, -10.853)
VIRIAL_CROSS = (29.359, -33.468, -25.460)
LOG_VIRIAL_WATER = (2.7294, 3.5573, 0.8061)
MOLAR_GAS_CONSTANT = 8.314472
AIR_G_MOL = 28.966


def polynomial(coefficients: Sequence[float], x: float) -> float:
    return sum(coefficient * x**power for power, coefficient in enumerate(coefficients))


def pure_pressure_pa(t_c: float, ice: bool) -> float:
    kelvin = t_c + ZERO_C_K
    if ice or t_c < 0.01:
        a, b, c, d, g = SONNTAG_ICE if ice else SONNTAG_WATER
        return math.exp(a / kelvin + b + c * kelvin + d * kelvin**2 + g * math.log(kelvin))
    u = 1 - kelvin / 647.096
    return 22.064e6 * math.exp(647.096 / kelvin * sum(a * u**n for a, n in WAGNER_PRUSS))


def enhancement(t_c: float, ice: bool) -> tuple[float, float]:
    """α and β/e, in which Greenspan's form becomes ln f = (1 - e/p)(α + p β/e)."""
    if t_c > 100:
        alpha, beta = enhancement(100, ice)
        alpha_gain, beta_gain = (polynomial(row, t_c - 100) for row in ABOVE_BOILING)
        return alpha + alpha_gain, beta + beta_gain
    if t_c < -50 and not ice:
        # The factor is a property of the gas far more than of the surface: follow that of ice.
        edge, ice_edge, here = (
            enhancement(-50, False),
            enhancement(-50, True),
            enhancement(t_c, True),
        )
        return edge[0] + here[0] - ice_edge[0], edge[1] + here[1] - ice_edge[1]
    if t_c >= 0 and ice:
        # Hardy's sets differ at 0 °C, by 0.01 % a bar. Ending on the water's value makes the two
        # curves meet at the triple point, so that a frost point is never below its dew point.
        return enhancement(t_c, False)
    alpha, log_beta = HARDY_ICE if ice else HARDY_SUPERCOOLED if t_c < 0 else HARDY_WATER
    return polynomial(alpha, t_c), math.exp(polynomial(log_beta, t_c)) / pure_pressure_pa(t_c, ice)


def virials(t_c: float) -> tuple[float, float, float]:
    """B/R in K/Pa, as the coefficients of a polynomial in the vapour's share."""
    s = 300 / (t_c + ZERO_C_K)
    air, cross = polynomial(VIRIAL_AIR, s), polynomial(VIRIAL_CROSS, s)
    water = -math.exp(polynomial(LOG_VIRIAL_WATER, s))
    scale = 1e-6 / MOLAR_GAS_CONSTANT
    return scale * air, scale * 2 * (cross - air), scale * (air - 2 * cross + water)


def departure(t_c: float) -> float:
    """What dry air's enthalpy gains in J/kg for each pascal: B - T dB/dT."""
    gains = [(power + 1) * coefficient for power, coefficient in enumerate(VIRIAL_AIR)]
    return 1e-3 * polynomial(gains, 300 / (t_c + ZERO_C_K)) / AIR_G_MOL


def nodes(spacing: int) -> list[tuple[float, bool]]:
    """(°C, ice) at every row: water, then from `ICE` on ice, with spare rows at each warm end."""
    water = range(0, constants.ICE, spacing)
    ice = range(0, 3 * 4096 - constants.TABLE_START, spacing)
    return [
        ((constants.TABLE_START + offset) / 1000, offsets is ice)
        for offsets in (water, ice)
        for offset in offsets
    ]


def tables() -> dict[str, tuple[str, list[float]]]:
    """What each holds and its rows, by the name of the constant that says where it starts."""
    log = constants.LOG_TWO
    octave = [step / 64 for step in range(66)]
    factors = [enhancement(*node) for node in nodes(4096)]
    per_unit = log / math.log(2)
    per_degree = constants.HEAT_INDEX_PER_F
    air_c = [(constants.COLDEST_AIR + 8192 * row) / 1000 for row in range(34)]
    dry, linear, square = zip(*map(virials, air_c))
    return {
        "POWERS": ("2**28 times 2**x, for x every 1/64", [2 ** (28 + x) for x in octave]),
        "LOGS": ("the log of 1 + x, likewise", [log * math.log2(1 + x) for x in octave]),
        "SATURATION": (
            "the log of the saturation pressure e in Pa, every 2.048 K; water, then ice",
            [log * math.log2(pure_pressure_pa(*node)) for node in nodes(2048)],
        ),
        "ALPHA": (
            "the enhancement factor's α as a quarter of a log, every 4.096 K; water, then ice",
            [per_unit * alpha / 4 for alpha, _ in factors],
        ),
        "BETA": (
            "its β p/e as a log, at a pressure of 2**14 Pa; likewise",
            [per_unit * beta * (1 << 14) for _, beta in factors],
        ),
        "ROTHFUSZ": (
            "the heat index regression, for °F and %RH in the scales of heat_index.py",
            [
                per_degree * value * ((1 << 20) / per_degree) ** i * ((1 << 17) / 1000) ** j
                for j, row in enumerate(ROTHFUSZ)
                for i, value in enumerate(row)
            ],
        ),
        "VIRIAL_DRY": (
            "B p/R of dry air at 2**22 Pa in 1/64 mK, every 8.192 K from -60 °C",
            [64000 * 2**22 * value for value in dry],
        ),
        "VIRIAL_LINEAR": (
            "what that gains with the vapour's share; likewise",
            [64000 * 2**22 * value for value in linear],
        ),
        "VIRIAL_SQUARE": (
            "and with the square of the share, in mK",
            [1000 * 2**22 * value for value in square],
        ),
        "DEPARTURE": (
            "what 2**22 Pa add to the enthalpy of dry air in 1/128 J/kg; the same rows",
            [128 * 2**22 * departure(t_c) for t_c in air_c],
        ),
    }


def source() -> str:
    lines, row = [], 0
    for name, (comment, values) in tables().items():
        if getattr(constants, name) != row:
            raise ValueError(f"constants.{name} must be {row}")
        row += len(values)
        numbers = [f"{round(value)}," for value in values]
        lines.append(f"# {name}: {comment}")
        lines += [" ".join(numbers[start : start + 8]) for start in range(0, len(numbers), 8)]
    return HEADER + "".join(f"    {line}\n" for line in lines) + "])\n"


if __name__ == "__main__":
    OUTPUT.write_text(source(), encoding="utf-8")
