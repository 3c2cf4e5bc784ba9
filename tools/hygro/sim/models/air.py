"""The physics of the simulated world, in floats.

It does not use `humidair`: a world made by the code under test would hide that code's mistakes.
"""

import math

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

FROZEN_COEFFICIENT = 5.75e-4  # of a psychrometer with an iced wick, 1/K

_CRITICAL_K = 647.096
_CRITICAL_PA = 22.064e6
# Wagner and Pruss (1993): coefficient and exponent.
_WATER = (
    (-7.85951783, 1),
    (1.84408259, 1.5),
    (-11.7866497, 3),
    (22.6807411, 3.5),
    (-15.9618719, 4),
    (1.80122502, 7.5),
)
# Sonntag (1990): the coefficients of 1/T, 1, T, T² and ln T.
_SUPERCOOLED = (-6096.9385, 21.2409642, -2.711193e-2, 1.673952e-5, 2.433502)
_ICE = (-6024.5282, 29.32707, 1.0613868e-2, -1.3198825e-5, -0.49382577)
# Hardy (1998): the polynomials for α and ln β in the enhancement factor, and their range in °C.
_ENHANCE_WATER = (
    (3.53624e-4, 2.9328363e-5, 2.6168979e-7, 8.5813609e-9),
    (-10.7588, 6.3268134e-2, -2.5368934e-4, 6.3405286e-7),
    (0, 100),
)
_ENHANCE_SUPERCOOLED = (
    (3.62183e-4, 2.6061244e-5, 3.8667770e-7, 3.8268958e-9),
    (-10.7604, 6.3987441e-2, -2.6351566e-4, 1.6725084e-6),
    (-50, 0),
)
_ENHANCE_ICE = (
    (3.64449e-4, 2.9367585e-5, 4.8874766e-7, 4.3669918e-9),
    (-10.7271, 7.6215115e-2, -1.7490155e-4, 2.4668279e-6),
    (-100, 0),
)


def polynomial(coefficients: "Sequence[float]", x: float) -> float:
    """The constant term comes first."""
    total = 0.0
    for coefficient in reversed(coefficients):
        total = total * x + coefficient
    return total


def _pure_saturation_pa(t_c: float, ice: bool) -> float:
    kelvin = t_c + 273.15
    if ice or t_c < 0.01:
        a, b, c, d, g = _ICE if ice else _SUPERCOOLED
        return math.exp(a / kelvin + b + c * kelvin + d * kelvin * kelvin + g * math.log(kelvin))
    u = max(0.0, 1 - kelvin / _CRITICAL_K)
    return _CRITICAL_PA * math.exp(_CRITICAL_K / kelvin * sum(a * u**n for a, n in _WATER))


def saturation_pa(t_c: float, pressure_pa: float, ice: bool = False) -> float:
    """Vapour pressure of saturated air, with the enhancement factor."""
    fit = _ENHANCE_ICE if ice else _ENHANCE_WATER if t_c >= 0 else _ENHANCE_SUPERCOOLED
    alpha, log_beta, (lowest_c, highest_c) = fit
    pure_pa = _pure_saturation_pa(t_c, ice)
    held_c = min(max(t_c, lowest_c), highest_c)
    ratio = (_pure_saturation_pa(held_c, ice) if t_c < lowest_c else pure_pa) / pressure_pa
    if ratio >= 1:
        return pure_pa
    beta = math.exp(polynomial(log_beta, held_c))
    return pure_pa * math.exp(polynomial(alpha, held_c) * (1 - ratio) + beta * (1 / ratio - 1))


def _temperature_where(rising: "Callable[[float], float]", target: float) -> float:
    low_c, high_c = -130.0, 250.0
    for _ in range(24):
        middle_c = (low_c + high_c) / 2
        if rising(middle_c) < target:
            low_c = middle_c
        else:
            high_c = middle_c
    return (low_c + high_c) / 2


def dew_point_c(vapour_pa: float, pressure_pa: float, ice: bool = False) -> "float | None":
    """The dew point, or with `ice` the frost point. None where there is none."""
    if vapour_pa <= 0 or (ice and vapour_pa > saturation_pa(0.01, pressure_pa, True)):
        return None
    return _temperature_where(lambda t_c: saturation_pa(t_c, pressure_pa, ice), vapour_pa)


def wick_c(
    t_c: float,
    vapour_pa: float,
    pressure_pa: float,
    coefficient: "float | None" = None,
    frozen: bool = False,
) -> float:
    """Where a wet wick settles, by the psychrometer equation. No coefficient means aspirated."""

    def vapour_at(wet_c: float) -> float:
        a = coefficient or (FROZEN_COEFFICIENT if frozen else 6.53e-4 * (1 + 0.000944 * wet_c))
        return saturation_pa(wet_c, pressure_pa, frozen) - a * pressure_pa * (t_c - wet_c)

    return _temperature_where(vapour_at, vapour_pa)
