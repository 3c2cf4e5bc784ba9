"""States that are fixed by their vapour pressure, and what that vapour does elsewhere."""

from humidair.constants import (
    COLDEST_POINT,
    CONDENSED,
    HOTTEST,
    ICE,
    ICE_BULB,
    LOG_NO_RH,
    LOG_ROUNDING,
    LOG_SATURATED,
    LOG_TEN,
    LOG_TRACE,
    NO_EVAPORATION,
    TRIPLE_POINT,
    WATER,
)
from humidair.errors import AirError, check_range
from humidair.fill import fill
from humidair.fixed import exp2, log2
from humidair.saturation import log_saturation, saturation_point

TYPE_CHECKING = False
if TYPE_CHECKING:
    from humidair.state import State


def log_saturation_at(t: int, pressure: int, curve: int = WATER) -> int:
    return log_saturation(t, pressure, log2(pressure), curve)


def log_rh_of(t: int, log_vapour: int, pressure: int) -> int:
    """The log of RH as a fraction, which may be above saturation."""
    return log_vapour - log_saturation_at(t, pressure) if log_vapour > LOG_TRACE else LOG_NO_RH


def fill_clipped(state: "State", t: int, log_rh: int, pressure: int) -> None:
    log_rh = min(log_rh, 0)
    fill(state, t, log_rh, pressure)
    state.rh = exp2(log_rh + LOG_SATURATED)


def keep_wet_bulb(state: "State", wet_bulb: int) -> None:
    """Near 0 °C air has two wet bulbs: report the one that was given."""
    state.wet_bulb = wet_bulb
    state.flags = state.flags | ICE_BULB if wet_bulb < 0 else state.flags & ~ICE_BULB


def from_log_vapour(state: "State", t: int, log_vapour: int, pressure: int) -> None:
    log_rh = log_rh_of(t, log_vapour, pressure)
    if log_rh > LOG_ROUNDING:
        raise AirError("that is more vapour than saturated air holds", "Above saturation")
    fill_clipped(state, t, log_rh, pressure)


def from_dew_point(state: "State", t: int, dew_point: int, pressure: int) -> None:
    check_range(t, pressure)
    if not COLDEST_POINT <= dew_point <= t:
        raise AirError("the dew point must be from -100 °C up to the dry bulb", "Bad dew point")
    from_log_vapour(state, t, log_saturation_at(dew_point, pressure), pressure)


def from_frost_point(state: "State", t: int, frost_point: int, pressure: int) -> None:
    check_range(t, pressure)
    if not COLDEST_POINT <= frost_point <= TRIPLE_POINT:
        raise AirError("a frost point must be from -100 to 0.01 °C", "Bad frost point")
    from_log_vapour(state, t, log_saturation_at(frost_point, pressure, ICE), pressure)
    state.frost_point = frost_point


def from_moved(state: "State", other: "State", t: int, pressure: int) -> None:
    check_range(t, pressure)
    log_rh = log_rh_of(t, _log_vapour_at(other, pressure), pressure)
    fill_clipped(state, t, log_rh, pressure)
    if log_rh > LOG_ROUNDING:
        state.flags |= CONDENSED


def rh_at(state: "State", t: int) -> int:
    if not COLDEST_POINT <= t <= HOTTEST:
        raise AirError("the surface must be from -100 to 200 °C", "T out of range")
    check_range(0, state.pressure)
    return exp2(min(log_rh_of(t, state.log_vapour, state.pressure), LOG_TEN) + LOG_SATURATED)


def point_at(state: "State", pressure: int, curve: int) -> int | None:
    check_range(0, pressure)
    log_vapour = _log_vapour_at(state, pressure)
    log_pressure = log2(pressure)
    point = saturation_point(log_vapour, pressure, log_pressure, WATER, NO_EVAPORATION, 0)
    if curve == ICE:
        if point > TRIPLE_POINT:
            return None
        point = saturation_point(log_vapour, pressure, log_pressure, ICE, NO_EVAPORATION, 0)
    return point if point >= COLDEST_POINT else None


def _log_vapour_at(state: "State", pressure: int) -> int:
    """Compression and expansion keep pv/p."""
    check_range(0, state.pressure)  # it has been filled
    return state.log_vapour - state.log_pressure + log2(pressure)
