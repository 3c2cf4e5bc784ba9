"""Published formulas for the saturation pressure, for comparing with the instrument's model.

Each is kept as its source prints it, in the source's own units, and refuses temperatures outside
its range. `formula_air` solves for the whole state of the air on any of them.
"""

from collections import namedtuple
from math import exp, log

from humidair.errors import AirError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

PA_PER_MMHG = 133.322387
PA_PER_PSI = 6894.757293
ZERO_CELSIUS_K = 273.15

# `pressure_pa` is a function of °C, for pure vapour over a flat surface.
Curve = namedtuple("Curve", ("pressure_pa", "lowest_c", "highest_c"))


class Formulation:
    """A curve over water, perhaps one over ice, and whatever else its source does its own way.

    `enhancement` is None for no enhancement factor, else "buck" or "greenspan".
    `psychrometer_pa_k` is (wet, frozen) at sea level, or None for the thermodynamic wet bulb.
    `direct` takes dew and frost points from ASHRAE's fits rather than by inverting the curve.
    """

    def __init__(
        self,
        name: str,
        water: Curve,
        ice: "Curve | None" = None,
        enhancement: "str | None" = None,
        psychrometer_pa_k: "tuple[float, float] | None" = None,
        direct: bool = False,
    ) -> None:
        self.name = name
        self.water = water
        self.ice = ice
        self.enhancement = enhancement
        self.psychrometer_pa_k = psychrometer_pa_k
        self.direct = direct

    def covers(self, t_c: float, ice: bool = False) -> bool:
        curve = self.ice if ice else self.water
        return curve is not None and curve.lowest_c <= t_c <= curve.highest_c

    def curve_at(self, t_c: float, ice: bool = False) -> Curve:
        """The curve over water or ice, if it reaches `t_c`."""
        curve = self.ice if ice else self.water
        if curve is None:
            raise AirError(f"{self.name} has no formula over ice; choose another", "Out of range")
        if not self.covers(t_c, ice):
            surface = "ice" if ice else "water"
            raise AirError(
                f"{self.name} holds from {curve.lowest_c:g} to {curve.highest_c:g} °C over "
                + f"{surface}, not at {t_c:g} °C; choose another formula",
                "Out of range",
            )
        return curve

    def saturation_pressure_pa(self, t_c: float, ice: bool = False) -> float:
        """Of pure vapour: no enhancement factor."""
        return self.curve_at(t_c, ice).pressure_pa(t_c)


def buck_enhancement(pressure_pa: float, ice: bool) -> float:
    hectopascals = pressure_pa / 100
    return 1.0003 + 4.18e-6 * hectopascals if ice else 1.0007 + 3.46e-6 * hectopascals


def ashrae_dew_point_c(vapour_pressure_pa: float, ice: bool) -> float:
    """ASHRAE's direct fits: the dew point from 32 to 200 °F, and the frost point below 32 °F."""
    psia = vapour_pressure_pa / PA_PER_PSI
    if ice:
        fahrenheit = _polynomial(log(psia), (90.12, 26.142, 0.8927))
    else:
        fahrenheit = _polynomial(log(psia), (100.45, 33.193, 2.319, 0.17074))
        fahrenheit += 1.2063 * psia**0.1984
    return (fahrenheit - 32) / 1.8


def _polynomial(variable: float, coefficients: "Sequence[float]") -> float:
    """The constant term comes first."""
    total = 0.0
    for coefficient in reversed(coefficients):
        total = total * variable + coefficient
    return total


def _series(kelvin: float, powers: "Sequence[float]", logarithm: float) -> float:
    """exp(a/T + b + cT + ... + g ln T), the form that integrating Clausius-Clapeyron gives."""
    return exp(_polynomial(kelvin, powers) / kelvin + logarithm * log(kelvin))


def _dupre(t_c: float) -> float:
    return PA_PER_MMHG * _series(t_c + ZERO_CELSIUS_K, (-6435, 46.784), -3.868)


def _tetens_water(t_c: float) -> float:
    return 610.78 * exp(17.2694 * t_c / (t_c + 238.3))


def _tetens_ice(t_c: float) -> float:
    return exp(28.916 - 6140.4 / (273 + t_c))


def _sonntag_water(t_c: float) -> float:
    powers = (-6096.9385, 21.2409642, -2.711193e-2, 1.673952e-5)
    return _series(t_c + ZERO_CELSIUS_K, powers, 2.433502)


def _sonntag_ice(t_c: float) -> float:
    powers = (-6024.5282, 29.32707, 1.0613868e-2, -1.3198825e-5)
    return _series(t_c + ZERO_CELSIUS_K, powers, -0.49382577)


def _hyland_wexler_water(t_c: float) -> float:
    powers = (-1.0440397e4, -11.29465, -2.7022355e-2, 1.289036e-5, -2.4780681e-9)
    return PA_PER_PSI * _series(1.8 * (t_c + ZERO_CELSIUS_K), powers, 6.5459673)


def _hyland_wexler_ice(t_c: float) -> float:
    powers = (-1.0214165e4, -4.8932428, -5.3765794e-3, 1.9202377e-7, 3.5575832e-10, -9.0344688e-14)
    return PA_PER_PSI * _series(1.8 * (t_c + ZERO_CELSIUS_K), powers, 4.1635019)


def _buck_water(t_c: float) -> float:
    return 611.21 * exp(17.502 * t_c / (240.97 + t_c))


def _buck_ice(t_c: float) -> float:
    return 611.15 * exp(22.452 * t_c / (272.55 + t_c))


def _wexler(t_c: float) -> float:
    kelvin = t_c + ZERO_CELSIUS_K
    powers = (-8499.22, -7423.1865, 96.1635147, 0.024917646, -1.316e-5)
    powers += (-1.14605e-8, 2.17013e-11, -3.61026e-15, 3.85045e-18, -1.4317e-21)
    return exp(_polynomial(kelvin, powers) / kelvin**2 - 12.150799 * log(kelvin))


def _magnus_water(t_c: float) -> float:
    return 611.2 * exp(17.62 * t_c / (243.12 + t_c))


def _magnus_ice(t_c: float) -> float:
    # ISO 8573-3 prints 272.46 where the WMO has 272.62.
    return 611.2 * exp(22.46 * t_c / (272.46 + t_c))


_TETENS = (Curve(_tetens_water, -20, 50), Curve(_tetens_ice, -50, 0.01))
_SONNTAG = (Curve(_sonntag_water, -100, 100), Curve(_sonntag_ice, -100, 0.01))
_HYLAND_WEXLER = (Curve(_hyland_wexler_water, 0, 200), Curve(_hyland_wexler_ice, -100, 0.01))

FORMULATIONS = (
    Formulation("dupre", Curve(_dupre, -50, 200)),
    Formulation("tetens", *_TETENS, psychrometer_pa_k=(66.7, 66.7)),
    Formulation("sonntag", *_SONNTAG),
    Formulation("hyland-wexler", *_HYLAND_WEXLER),
    Formulation("buck", Curve(_buck_water, -20, 50), Curve(_buck_ice, -50, 0.01), "buck"),
    Formulation("wexler", Curve(_wexler, 0, 100)),
    Formulation("magnus", Curve(_magnus_water, -45, 60), Curve(_magnus_ice, -65, 0.01)),
)
# The same curves, with the options that their sources offer.
VARIANTS = (
    Formulation("tetens-wylie", *_TETENS, psychrometer_pa_k=(63, 56)),
    Formulation("sonntag-enhanced", *_SONNTAG, enhancement="greenspan"),
    Formulation("hyland-wexler-direct", *_HYLAND_WEXLER, direct=True),
)
NAMES = tuple(formulation.name for formulation in FORMULATIONS + VARIANTS)


def formulation(name: str) -> Formulation:
    if name not in NAMES:
        raise AirError(f"no formula is called {name}; use " + ", ".join(NAMES), "Unknown formula")
    return (FORMULATIONS + VARIANTS)[NAMES.index(name)]
