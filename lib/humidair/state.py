"""The state of humid air, in integers. Filling it allocates nothing; a refusal changes nothing."""

from humidair import derived, vapour, wick
from humidair.constants import (
    CLIPPED,
    HIGHEST_SENSOR_RH,
    ICE,
    LOG_NO_RH,
    LOG_NO_VAPOUR,
    LOG_SATURATED,
    SATURATED,
    WATER,
    ZERO_CELSIUS,
)
from humidair.errors import AirError, check_range
from humidair.fill import fill
from humidair.fixed import decimal, log2
from humidair.wick import aspirated_coefficient

__all__ = ["State", "aspirated_coefficient", "check_range"]

_FLAG_NAMES = ("clipped", "ice_bulb", "condensed", "dew_point_below_range", "ill_conditioned")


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
        # For this package alone: the logs of p, f·e(t) and pv in Pa.
        self.log_pressure = self.log_saturation = 0
        self.log_vapour = LOG_NO_VAPOUR
        self.z_kelvin = ZERO_CELSIUS << 10  # and see `real_gas.gas_temperature`

    # compile: native
    def from_rh(self, t: int, rh: int, pressure: int) -> None:
        """As a sensor reports it: up to 105 % is clipped to 100 %, and flagged."""
        check_range(t, pressure)
        if 0 <= rh < SATURATED:
            fill(self, t, log2(rh) - LOG_SATURATED if rh else LOG_NO_RH, pressure)
            self.rh = rh
        elif SATURATED <= rh <= HIGHEST_SENSOR_RH:
            fill(self, t, 0, pressure)
            self.rh = SATURATED
            if rh > SATURATED:
                self.flags |= CLIPPED
        else:
            raise AirError("relative humidity must be from 0 to 100 %", "RH out of range")

    def from_dew_point(self, t: int, dew_point: int, pressure: int) -> None:
        vapour.from_dew_point(self, t, dew_point, pressure)

    def from_frost_point(self, t: int, frost_point: int, pressure: int) -> None:
        vapour.from_frost_point(self, t, frost_point, pressure)

    def from_wet_bulb(self, t: int, wet_bulb: int, pressure: int) -> None:
        """From the thermodynamic wet bulb, which below 0 °C is an ice bulb."""
        wick.from_wet_bulb(self, t, wet_bulb, pressure)

    def from_psychrometer(
        self, t: int, wet_bulb: int, pressure: int, coefficient: int = 0, frozen: bool = False
    ) -> None:
        """From a real wick, whose coefficient is in 1e-9/K, or 0 for an aspirated one."""
        wick.from_psychrometer(self, t, wet_bulb, pressure, coefficient, frozen)

    def from_moved(self, other: "State", t: int, pressure: int) -> None:
        """The same air at another temperature and pressure, less any water that condenses."""
        vapour.from_moved(self, other, t, pressure)

    def rh_at(self, t: int) -> int:
        """The RH of this vapour at a surface at `t`: not clipped at 100 %, but at 1000 %."""
        return vapour.rh_at(self, t)

    def dew_point_at(self, pressure: int) -> int | None:
        """The dew point at another pressure, as if no water condensed on the way."""
        return vapour.point_at(self, pressure, WATER)

    def frost_point_at(self, pressure: int) -> int | None:
        return vapour.point_at(self, pressure, ICE)

    def flag_names(self) -> list[str]:
        if not self.flags:
            return []
        return [name for bit, name in enumerate(_FLAG_NAMES) if (self.flags >> bit) & 1]

    def value(self, key: str) -> float | None:
        """A quantity in the unit that its key names; None where it does not exist."""
        number, places = self._digits(key)
        return None if number is None or not self.pressure else number / 10**places

    def text(self, key: str) -> str | None:
        """The same as a JSON number, whose digits are the same on every machine."""
        number, places = self._digits(key)
        return None if number is None or not self.pressure else decimal(number, places)

    def _digits(self, key: str) -> tuple[int | None, int]:
        """An integer, and how many of its digits follow the point."""
        if key == "t_c":
            return self.t, 3
        if key == "rh_pct" and self.rh >= 10000:  # below that, thousandths are too few digits
            return self.rh, 3
        if key == "dew_point_c":
            return self.dew_point, 3
        if key == "wet_bulb_c":
            return self.wet_bulb, 3
        if key == "frost_point_c":
            return self.frost_point, 3
        if key == "pressure_pa":
            return self.pressure, 0
        if key == "enthalpy_kj_kg":
            return self.enthalpy, 3
        if key == "density_kg_m3":
            return (self.density, 6) if self.density < 1000000 else ((self.density + 5) // 10, 5)
        if key == "heat_index_c":
            from humidair.heat_index import heat_index

            return heat_index(self.t, self.rh), 3
        return derived.digits(self, key)
