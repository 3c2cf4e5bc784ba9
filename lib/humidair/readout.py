"""Every quantity of a state as decimal digits, worked out with integers alone."""

from humidair.constants import (
    ICE,
    LOG_GAS_CONSTANT,
    LOG_MOLAR_MASS_RATIO,
    LOG_NO_VAPOUR,
    LOG_TEN,
    LOG_VAPOUR_DENSITY,
    TRIPLE_POINT,
    ZERO_CELSIUS,
)
from humidair.fixed import decimal, exp2, log2
from humidair.heat_index import heat_index
from humidair.saturation import log_saturation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from humidair.state import State

    Digits = tuple[int | None, int]  # an integer, and how many of its digits follow the point

# The quantities that a state holds in thousandths.
_THOUSANDTHS = {
    "t_c": "t",
    "wet_bulb_c": "wet_bulb",
    "dew_point_c": "dew_point",
    "frost_point_c": "frost_point",
    "enthalpy_kj_kg": "enthalpy",
}


def value_of(state: "State", key: str) -> float | None:
    number, places = _digits(state, key)
    return None if number is None or not state.pressure else number / 10**places


def text_of(state: "State", key: str) -> str | None:
    number, places = _digits(state, key)
    return None if number is None or not state.pressure else decimal(number, places)


def _digits(state: "State", key: str) -> "Digits":
    if key in _THOUSANDTHS:
        return getattr(state, _THOUSANDTHS[key]), 3
    if key == "rh_pct":
        return _percent(state, state.log_saturation)
    if key == "pressure_pa":
        return state.pressure, 0
    if key == "heat_index_c":
        return heat_index(state.t, state.rh), 3
    if key == "rh_ice_pct":
        if state.t > TRIPLE_POINT:
            return None, 0
        return _percent(state, log_saturation(state.t, state.pressure, state.log_pressure, ICE))
    if key == "saturation_pressure_pa":
        return _significant(state.log_saturation)
    if key == "vpd_pa":
        # No more places than the saturation pressure has: near saturation the rest is noise.
        saturated, places = _significant(state.log_saturation)
        return max(saturated - exp2(state.log_vapour + places * LOG_TEN), 0), places
    if key == "density_kg_m3":
        return _significant(state.log_density)
    if key == "specific_volume_m3_kg":
        log_dry_pressure = state.log_pressure + state.log_dry_share
        return _significant(LOG_GAS_CONSTANT + _log_kelvin(state) - log_dry_pressure)
    log = _log_moisture(state, key)
    return (0, 0) if state.log_vapour == LOG_NO_VAPOUR else _significant(log)


def _log_moisture(state: "State", key: str) -> int:
    """The quantities that are zero in dry air."""
    if key == "vapour_pressure_pa":
        return state.log_vapour
    if key == "absolute_humidity_g_m3":
        return LOG_VAPOUR_DENSITY + state.log_vapour - _log_kelvin(state)
    log_share = state.log_vapour - state.log_pressure
    if key == "volume_pct":
        return log_share + 2 * LOG_TEN
    log_mole_ratio = log_share - state.log_dry_share
    if key == "ppmv":
        return log_mole_ratio + 6 * LOG_TEN
    log_mixing_ratio = log_mole_ratio + LOG_MOLAR_MASS_RATIO
    if key == "mixing_ratio_g_kg":
        return log_mixing_ratio + 3 * LOG_TEN
    if key == "ppmw":
        return log_mixing_ratio + 6 * LOG_TEN
    if key == "specific_humidity_g_kg":
        log_whole_mass = log2(100000000 + state.mixing_ratio // 10) - 8 * LOG_TEN
        return log_mixing_ratio - log_whole_mass + 3 * LOG_TEN
    raise KeyError(key)


def _log_kelvin(state: "State") -> int:
    return log2(state.t + ZERO_CELSIUS) - 3 * LOG_TEN


def _percent(state: "State", log_saturated: int) -> "Digits":
    if state.log_vapour == LOG_NO_VAPOUR:
        return 0, 3
    log = state.log_vapour - log_saturated + 2 * LOG_TEN
    places = max(4 - log // LOG_TEN, 3)
    return exp2(log + places * LOG_TEN), places


def _significant(log: int) -> tuple[int, int]:
    """Six significant digits, or whole units."""
    places = max(5 - log // LOG_TEN, 0)
    return exp2(log + places * LOG_TEN), places
