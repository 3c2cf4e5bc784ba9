"""Air from any two properties, on a named formula's saturation curve.

Only the curve changes (and what else its source prescribes): the solver, the refusals and the
relations between the quantities are the instrument's own. The gas is ideal, as in those sources.
"""

from humidair.constants import ZERO_CELSIUS
from humidair.errors import AirError
from humidair.fill import fill
from humidair.floats import Air
from humidair.formulations import Formulation, ashrae_dew_point_c, buck_enhancement, formulation
from humidair.pairs import locate
from humidair.relations import Lines, saturation_pressure_pa, to_log
from humidair.search import bisect
from humidair.state import State
from humidair.vapour import log_rh_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_TRIPLE_POINT_C = 0.01
_SEA_LEVEL_PA = 101325
_DIRECT_RANGES_C = ((0, 93.33), (-50, 0))  # of ASHRAE's fits, over water and over ice
_ROUNDING_K = 0.002


def formula_air(name: str, pressure_pa: float = _SEA_LEVEL_PA, **two: float) -> Air:
    """Like `humidair.air`. The dry bulb and what is given must lie in the formula's range.

    A result that lies outside it is None, and the air is flagged `outside_formula`.
    """
    lines = _FormulaLines(formulation(name), pressure_pa)
    lines.check_given(two)
    t_c, share, ill_conditioned = locate(lines, two)
    lines.check_dry_bulb(t_c, two)
    air = Air(_state(lines, t_c, share))
    own = lines.results(air, share)
    for key, value in own.items():
        setattr(air, key, two[key] if key in two else None if value is None else round(value, 3))
    missing = [key for key in own if getattr(air, key) is None and _exists(key, air)]
    wet_bulb_c = two.get("wet_bulb_c", own["wet_bulb_c"])
    flags = (
        ("ice_bulb", wet_bulb_c is not None and lines.is_frozen(wet_bulb_c)),
        ("ill_conditioned", ill_conditioned),
        ("outside_formula", missing),
    )
    air.flags = [flag for flag, raised in flags if raised]
    return air


def _exists(key: str, air: Air) -> bool:
    """Whether a formula with no limits would have a value."""
    if key == "dew_point_c":
        return air.vapour_pressure_pa > 0
    return air.state.value(key) is not None


def _state(lines: Lines, t_c: float, share: float) -> State:
    """Saturated where the formula says so, which may be beyond where the model does."""
    t, saturated_pa = round(t_c * 1000), lines.saturation_pa(t_c)
    vapour_pa = min(share * lines.pressure_pa, saturated_pa)
    state = State()
    fill(state, t, log_rh_of(t, to_log(vapour_pa), lines.pressure_pa), lines.pressure_pa)
    state.log_saturation = to_log(saturated_pa)
    state.rh = round(100000 * vapour_pa / saturated_pa)
    state.z_kelvin = (t + ZERO_CELSIUS) << 10
    state.enthalpy = round(1006 * t_c + state.mixing_ratio / 1e6 * (2501 + 1.86 * t_c))
    state.density = round(
        1e9 * (lines.pressure_pa - 0.378055 * vapour_pa) / 287.042 / (t + ZERO_CELSIUS)
    )
    return state


class _FormulaLines(Lines):
    """The solver searches beyond the formula's range, so the checks are made before and after."""

    def __init__(self, formula: Formulation, pressure_pa: float) -> None:
        super().__init__(pressure_pa)
        self._formula = formula
        self._model = Lines(pressure_pa)

    def real_gas(self, table: int, t_c: float) -> float:
        return 0

    def is_frozen(self, wet_bulb_c: float) -> bool:
        """With no curve over ice, a wick below 0 °C has to be taken as supercooled."""
        return wet_bulb_c < 0 and self._formula.ice is not None

    def saturation_pa(self, t_c: float, ice: bool = False) -> float:
        formula = self._formula
        ice = ice and t_c <= _TRIPLE_POINT_C
        pure_pa = (formula.ice if ice and formula.ice else formula.water).pressure_pa(t_c)
        if formula.enhancement == "buck":
            return pure_pa * buck_enhancement(self.pressure_pa, ice)
        if formula.enhancement == "greenspan":
            t_c = min(max(t_c, -100), 200)
            model_pure_pa = saturation_pressure_pa(t_c, ice, None)
            return pure_pa * self._model.saturation_pa(t_c, ice) / model_pure_pa
        return pure_pa

    def wet_bulb_share(self, wet_bulb_c: float, t_c: float) -> float:
        frozen = self.is_frozen(wet_bulb_c)
        at_wick = self.saturation_pa(wet_bulb_c, frozen) / self.pressure_pa
        constants = self._formula.psychrometer_pa_k
        if constants:
            return at_wick - constants[frozen] / _SEA_LEVEL_PA * (t_c - wet_bulb_c)
        if at_wick >= 1:
            return at_wick
        # The heat that the air gives up evaporates the water that saturates it.
        wick_kj_kg = -333.4 + 2.1 * wet_bulb_c if frozen else 4.186 * wet_bulb_c
        saturated_x = 0.621945 * at_wick / (1 - at_wick)
        heat_kj_kg = saturated_x * (2501 + 1.86 * wet_bulb_c - wick_kj_kg)
        x = (heat_kj_kg - 1.006 * (t_c - wet_bulb_c)) / (2501 + 1.86 * t_c - wick_kj_kg)
        return x / (0.621945 + x)

    def share(self, key: str, value: float, t_c: float) -> float:
        if self._formula.direct and key in ("dew_point_c", "frost_point_c"):
            ice = key == "frost_point_c"
            # The fit is within 3 K of the curve, and that is a factor of less than 1.5.
            on_curve_pa = self.saturation_pa(value, ice)
            factor = bisect(lambda f: ashrae_dew_point_c(f * on_curve_pa, ice) > value, 0.6, 1.5)
            return factor * on_curve_pa / self.pressure_pa
        return super().share(key, value, t_c)

    def check_given(self, two: dict[str, float]) -> None:
        for key, ice in (("dew_point_c", False), ("frost_point_c", True)):
            if key in two:
                self._formula.curve_at(two[key], ice)
                lowest_c, highest_c = _DIRECT_RANGES_C[ice]
                if self._formula.direct and not lowest_c <= two[key] <= highest_c:
                    raise AirError(
                        f"ASHRAE's direct fit holds from {lowest_c} to {highest_c} °C; "
                        "use hyland-wexler",
                        "Out of range",
                    )
        if "wet_bulb_c" in two:
            self._formula.curve_at(two["wet_bulb_c"], self.is_frozen(two["wet_bulb_c"]))
        if "t_c" in two:
            self.check_dry_bulb(two["t_c"], two)

    def check_dry_bulb(self, t_c: float, two: dict[str, float]) -> None:
        """Either curve will do, unless a relative humidity asks for one of them."""
        over_ice = "rh_ice_pct" in two and t_c <= _TRIPLE_POINT_C
        self._formula.curve_at(
            t_c, over_ice or ("rh_pct" not in two and self._formula.covers(t_c, True))
        )

    def results(self, air: Air, share: float) -> "dict[str, float | None]":
        """The quantities that a `State` would read off the model's curve, or out of range."""
        t_c, vapour_pa = air.t_c, share * self.pressure_pa
        found = {
            "wet_bulb_c": self._wet_bulb_c(t_c, share),
            "dew_point_c": self._point_c(vapour_pa, False),
            "frost_point_c": self._point_c(vapour_pa, True),
            "rh_ice_pct": None,
        }
        if self._formula.covers(t_c, True):
            found["rh_ice_pct"] = 100 * vapour_pa / self.saturation_pa(t_c, True)
        if not self._formula.covers(t_c):
            for key in ("rh_pct", "saturation_pressure_pa", "vpd_pa"):
                found[key] = None
        return found

    def _point_c(self, vapour_pa: float, ice: bool) -> float | None:
        curve = self._formula.ice if ice else self._formula.water
        if curve is None or vapour_pa <= 0:
            return None
        if self._formula.direct:
            point_c = ashrae_dew_point_c(vapour_pa, ice)
            lowest_c, highest_c = _DIRECT_RANGES_C[ice]
            # Below a pascal the fit for ice turns back on itself.
            return point_c if vapour_pa > 1 and lowest_c <= point_c <= highest_c else None
        if vapour_pa > 1.0001 * self.saturation_pa(curve.highest_c, ice):
            return None
        return _root(
            lambda t_c: self.saturation_pa(t_c, ice) > vapour_pa, curve.lowest_c, curve.highest_c
        )

    def _wet_bulb_c(self, t_c: float, share: float) -> float | None:
        def too_warm(wet_bulb_c: float) -> bool:
            return self.wet_bulb_share(wet_bulb_c, t_c) > share

        water, ice = self._formula.water, self._formula.ice
        if ice and (t_c < 0 or too_warm(0)):
            return _root(too_warm, ice.lowest_c, -_ROUNDING_K / 2)
        return _root(too_warm, 0 if ice else water.lowest_c, t_c)


def _root(is_past: "Callable[[float], bool]", lowest_c: float, highest_c: float) -> float | None:
    """None if it lies below the range."""
    return None if is_past(lowest_c - _ROUNDING_K) else bisect(is_past, lowest_c, highest_c)
