"""The state of humid air, in integers. Filling it allocates nothing; a refusal changes nothing."""

from humidair.constants import (
    AIR_HEAT_CAPACITY,
    CLIPPED,
    COLDEST_AIR,
    COLDEST_POINT,
    CONDENSED,
    DEW_POINT_BELOW_RANGE,
    EVAPORATION_HEAT,
    HIGHEST_PRESSURE,
    HIGHEST_SENSOR_RH,
    HOTTEST,
    ICE,
    ICE_BULB,
    LOG_GAS_CONSTANT,
    LOG_MOLAR_MASS_RATIO,
    LOG_NO_VAPOUR,
    LOG_ROUNDING,
    LOG_SATURATED,
    LOG_TEN,
    LOG_TRACE,
    LOG_WETTEST,
    LOG_WHOLE,
    LOWEST_PRESSURE,
    MOLAR_MASS_RATIO,
    SATURATED,
    TRIPLE_POINT,
    VAPOUR_HEAT_CAPACITY,
    WATER,
    WHOLE,
    ZERO_CELSIUS,
)
from humidair.errors import AirError
from humidair.fixed import exp2, log2, multiply, share_of
from humidair.readout import text_of, value_of
from humidair.saturation import log_saturation, saturation_point
from humidair.wet_bulb import heat_shortfall, wet_bulb_of

_FLAG_NAMES = ("clipped", "ice_bulb", "condensed", "dew_point_below_range", "ill_conditioned")
_VAPOUR_LIGHTNESS = (1000000 - MOLAR_MASS_RATIO) * WHOLE // 1000000
_FROZEN_COEFFICIENT = 575000
_HIGHEST_COEFFICIENT = 10000000
_THAWED = 500  # m°C: a frozen wick may read this high through its thermometer's error


def aspirated_coefficient(wet_bulb: int, frozen: bool = False) -> int:
    """The psychrometer coefficient above 2 m/s in 1e-9/K: 6.53e-4 (1 + 0.000944 tw) over water."""
    return _FROZEN_COEFFICIENT if frozen else 653000 + (wet_bulb * 2525 >> 12)


def checked_log_pressure(pressure: int, t: int = 0) -> int:
    if not LOWEST_PRESSURE <= pressure <= HIGHEST_PRESSURE:
        raise AirError("the pressure must be from 30 kPa to 2.2 MPa", "p out of range")
    if not COLDEST_AIR <= t <= HOTTEST:
        raise AirError("the temperature must be from -60 to 200 °C", "T out of range")
    return log2(pressure)


class State:
    """Allocate one, and fill it as often as needed with one of the `from_` methods."""

    def __init__(self) -> None:
        self.t = self.wet_bulb = 0  # m°C
        self.dew_point: int | None = None
        self.frost_point: int | None = None
        self.rh = 0  # thousandths of a percent
        self.pressure = 0  # Pa; 0 until the state is filled
        self.vapour_pressure = 0  # hundredths of a Pa
        self.mixing_ratio = 0  # µg/kg
        self.enthalpy = 0  # J/kg
        self.density = 0  # mg/m³
        self.flags = 0
        # Logs, in SI units, for this package alone. `log_dry_share` is that of 1 - pv/p.
        self.log_pressure = self.log_saturation = self.log_dry_share = self.log_density = 0
        self.log_vapour = LOG_NO_VAPOUR

    def from_rh(self, t: int, rh: int, pressure: int) -> None:
        """As a sensor reports it: up to 105 % is clipped to 100 %, and flagged."""
        log_pressure = checked_log_pressure(pressure, t)
        if not 0 <= rh <= HIGHEST_SENSOR_RH:
            raise AirError("relative humidity must be from 0 to 100 %", "RH out of range")
        log_saturated = log_saturation(t, pressure, log_pressure, WATER)
        if rh >= SATURATED:
            self._fill(t, log_saturated, log_saturated, pressure, log_pressure)
            if rh > SATURATED:
                self.flags |= CLIPPED
        else:
            log_vapour = log2(rh) - LOG_SATURATED + log_saturated if rh else LOG_NO_VAPOUR
            self._fill(t, log_vapour, log_saturated, pressure, log_pressure)

    def from_dew_point(self, t: int, dew_point: int, pressure: int) -> None:
        log_pressure = checked_log_pressure(pressure, t)
        if not COLDEST_POINT <= dew_point <= t:
            raise AirError("the dew point must be from -100 °C up to the dry bulb", "Bad dew point")
        self.from_log_vapour(t, log_saturation(dew_point, pressure, log_pressure, WATER), pressure)

    def from_frost_point(self, t: int, frost_point: int, pressure: int) -> None:
        log_pressure = checked_log_pressure(pressure, t)
        if not COLDEST_POINT <= frost_point <= TRIPLE_POINT:
            raise AirError("a frost point must be from -100 to 0.01 °C", "Bad frost point")
        self.from_log_vapour(t, log_saturation(frost_point, pressure, log_pressure, ICE), pressure)
        self.frost_point = frost_point

    def from_wet_bulb(self, t: int, wet_bulb: int, pressure: int) -> None:
        """From the thermodynamic wet bulb, which below 0 °C is an ice bulb."""
        log_pressure = checked_log_pressure(pressure, t)
        curve = ICE if wet_bulb < 0 else WATER
        _checked_log_wick(wet_bulb, pressure, log_pressure, curve)
        log_saturated = log_saturation(t, pressure, log_pressure, WATER)
        saturated_share = share_of(log_saturated - log_pressure)
        # The limits are tried 1 mK further in, since that much is rounding.
        if heat_shortfall(wet_bulb + 1, pressure, log_pressure, curve, 0, t) < 0:
            raise _too_cold()
        if (curve == WATER and wet_bulb > t) or (
            heat_shortfall(wet_bulb - 1, pressure, log_pressure, curve, saturated_share, t) > 0
        ):
            raise _too_warm()
        # The balance is linear in the vapour's share, so its two ends give the root.
        if_dry = heat_shortfall(wet_bulb, pressure, log_pressure, curve, 0, t)
        if_steam = heat_shortfall(wet_bulb, pressure, log_pressure, curve, WHOLE, t)
        if curve == WATER and wet_bulb == t:
            log_vapour = log_saturated
        elif if_dry > 0:
            log_vapour = log2(if_dry) - log2(if_dry - if_steam) + log_pressure
        else:
            log_vapour = LOG_NO_VAPOUR
        self._fill(t, min(log_vapour, log_saturated), log_saturated, pressure, log_pressure)
        self.set_wet_bulb(wet_bulb)

    def from_psychrometer(
        self, t: int, wet_bulb: int, pressure: int, coefficient: int = 0, frozen: bool = False
    ) -> None:
        """From a real wick: pv = f·e(tw) - A p (t - tw), with A in 1e-9/K, or 0 for aspirated."""
        log_pressure = checked_log_pressure(pressure, t)
        if not 0 <= coefficient <= _HIGHEST_COEFFICIENT:
            raise AirError("the psychrometer coefficient must be 0 to 0.01/K", "Bad coefficient")
        if frozen and wet_bulb > _THAWED:
            raise AirError("a frozen wick cannot be above 0 °C", "Wick not frozen")
        log_vapour = _checked_log_wick(wet_bulb, pressure, log_pressure, ICE if frozen else WATER)
        if wet_bulb != t:
            log_coefficient = log2(coefficient or aspirated_coefficient(wet_bulb, frozen))
            drop = share_of(log_coefficient + log2(abs(t - wet_bulb)) - 12 * LOG_TEN)
            share = share_of(log_vapour - log_pressure) + (drop if wet_bulb > t else -drop)
            if share < 0:
                raise _too_cold()
            log_vapour = log2(share) - LOG_WHOLE + log_pressure if share else LOG_NO_VAPOUR
        log_saturated = log_saturation(t, pressure, log_pressure, WATER)
        if _rh(log_vapour, log_saturated) > HIGHEST_SENSOR_RH:
            raise _too_warm()
        self._fill(t, min(log_vapour, log_saturated), log_saturated, pressure, log_pressure)
        if log_vapour > log_saturated:
            self.flags |= CLIPPED

    def from_moved(self, other: "State", t: int, pressure: int) -> None:
        """The same air at another temperature and pressure, less any water that condenses."""
        log_pressure = checked_log_pressure(pressure, t)
        log_vapour = other.log_vapour - other.log_pressure + log_pressure
        log_saturated = log_saturation(t, pressure, log_pressure, WATER)
        self._fill(t, min(log_vapour, log_saturated), log_saturated, pressure, log_pressure)
        if log_vapour > log_saturated + LOG_ROUNDING:
            self.flags |= CONDENSED

    def rh_at(self, t: int) -> int:
        """The RH of this vapour at a surface at `t`: not clipped at 100 %, but at 1000 %."""
        if not COLDEST_POINT <= t <= HOTTEST:
            raise AirError("the surface must be from -100 to 200 °C", "T out of range")
        return _rh(self.log_vapour, log_saturation(t, self.pressure, self.log_pressure, WATER))

    def dew_point_at(self, pressure: int) -> int | None:
        """The dew point at another pressure, as if no water condensed on the way."""
        return self._point_at(pressure, WATER)

    def frost_point_at(self, pressure: int) -> int | None:
        return self._point_at(pressure, ICE)

    def flag_names(self) -> list[str]:
        return [name for bit, name in enumerate(_FLAG_NAMES) if self.flags >> bit & 1]

    def value(self, key: str) -> float | None:
        """A quantity in the unit that its key names; None where it does not exist."""
        return value_of(self, key)

    def text(self, key: str) -> str | None:
        """The same as a JSON number, whose digits are the same on every machine."""
        return text_of(self, key)

    def from_log_vapour(self, t: int, log_vapour: int, pressure: int) -> None:
        """For this package: from the log of the vapour pressure."""
        log_pressure = checked_log_pressure(pressure, t)
        log_saturated = log_saturation(t, pressure, log_pressure, WATER)
        if log_vapour > log_saturated + LOG_ROUNDING:
            raise AirError("that is more vapour than saturated air holds", "Above saturation")
        self._fill(t, min(log_vapour, log_saturated), log_saturated, pressure, log_pressure)

    def set_wet_bulb(self, wet_bulb: int) -> None:
        """For this package: near 0 °C there are two wet bulbs, so keep the one that was given."""
        self.wet_bulb = wet_bulb
        self.flags = self.flags | ICE_BULB if wet_bulb < 0 else self.flags & ~ICE_BULB

    def _point_at(self, pressure: int, curve: int) -> int | None:
        log_pressure = checked_log_pressure(pressure)
        log_vapour = self.log_vapour - self.log_pressure + log_pressure
        if curve == ICE and log_vapour > log_saturation(TRIPLE_POINT, pressure, log_pressure, ICE):
            return None
        point = saturation_point(log_vapour, pressure, log_pressure, curve)
        return point if point >= COLDEST_POINT else None

    def _fill(
        self, t: int, log_vapour: int, log_saturated: int, pressure: int, log_pressure: int
    ) -> None:
        flags = 0
        if log_vapour < LOG_TRACE:
            log_vapour = LOG_NO_VAPOUR
        log_share = log_vapour - log_pressure
        if log_share >= 0:
            raise AirError(
                "the vapour pressure would reach the total pressure: water boils", "Above boiling"
            )
        if log_share > LOG_WETTEST:
            raise AirError("the mixing ratio would be over 1000 g/kg", "Over 1000 g/kg")
        share = exp2(log_share + LOG_WHOLE)

        dew_point = saturation_point(log_vapour, pressure, log_pressure, WATER)
        self.dew_point = self.frost_point = None
        if dew_point >= COLDEST_POINT:
            self.dew_point = dew_point
        elif log_vapour != LOG_NO_VAPOUR:
            flags = DEW_POINT_BELOW_RANGE
        if dew_point <= TRIPLE_POINT:
            frost_point = saturation_point(log_vapour, pressure, log_pressure, ICE)
            if frost_point >= COLDEST_POINT:
                self.frost_point = min(frost_point, TRIPLE_POINT)
        self.wet_bulb = wet_bulb = wet_bulb_of(t, share, dew_point, pressure, log_pressure)
        self.flags = flags | ICE_BULB if wet_bulb < 0 else flags

        self.t = t
        self.rh = exp2(log_vapour - log_saturated + LOG_SATURATED)
        self.pressure = pressure
        self.log_pressure = log_pressure
        self.log_vapour = log_vapour
        self.log_saturation = log_saturated
        self.vapour_pressure = exp2(log_vapour + 2 * LOG_TEN)

        # x = ε pv/(p - pv), and h = 1.006 t + x (2501 + 1.86 t)
        self.log_dry_share = log_dry_share = log2(WHOLE - share) - LOG_WHOLE
        log_mixing_ratio = LOG_MOLAR_MASS_RATIO + log_share - log_dry_share
        self.mixing_ratio = exp2(log_mixing_ratio + 9 * LOG_TEN)
        vapour_heat = EVAPORATION_HEAT + VAPOUR_HEAT_CAPACITY * t // 1000
        air_heat = (AIR_HEAT_CAPACITY * t + 500) // 1000
        self.enthalpy = air_heat + exp2(log_mixing_ratio + log2(vapour_heat))

        # ρ = (p - (1 - ε) pv)/(R T)
        log_lightness = log2(WHOLE - multiply(_VAPOUR_LIGHTNESS, share)) - LOG_WHOLE
        log_kelvin = log2(t + ZERO_CELSIUS) - 3 * LOG_TEN
        self.log_density = log_density = (
            log_pressure + log_lightness - LOG_GAS_CONSTANT - log_kelvin
        )
        self.density = exp2(log_density + 6 * LOG_TEN)


def _rh(log_vapour: int, log_saturated: int) -> int:
    return exp2(min(log_vapour - log_saturated, LOG_TEN) + LOG_SATURATED)


def _checked_log_wick(wet_bulb: int, pressure: int, log_pressure: int, curve: int) -> int:
    """The log of the vapour pressure at a wick."""
    if wet_bulb < COLDEST_POINT:
        raise _too_cold()
    log_vapour = log_saturation(min(wet_bulb, HOTTEST), pressure, log_pressure, curve)
    if wet_bulb > HOTTEST or log_vapour >= log_pressure:
        raise AirError("the wet bulb is above the boiling point of water", "Above boiling")
    return log_vapour


def _too_cold() -> AirError:
    return AirError("the wet bulb is below that of perfectly dry air", "Wet bulb too low")


def _too_warm() -> AirError:
    return AirError("the wet bulb is above that of saturated air", "Wet bulb too high")
