"""The true air, and where in it the sensors are."""

from hygro.sim.models import air
from hygro.sim.models.noise import Noise

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from hygro.sim.models.clock import Clock

PLACES = ("air", "wick", "surface", "mirror")


def _check(name: str, value: "float | None", lowest: float, highest: float) -> None:
    if value is not None and not lowest <= value <= highest:
        raise ValueError(f"{name} must be from {lowest} to {highest}, not {value}")


class World:
    def __init__(
        self, clock: "Clock", noise: bool = False, lag: bool = False, seed: int = 0
    ) -> None:
        self.clock = clock
        self.noise = noise
        self.lag = lag
        self.random = Noise(seed)
        self.scene: "Callable[[World, float], None] | None" = None

        self.t_c = 21.0
        self.rh_pct = 50.0  # over water
        self.pressure_pa = 101325.0
        self.instrument_t_c: "float | None" = None  # None: that of the air
        self.surface_t_c = self.t_c
        self.set_probe("air")
        self.set_sensor()
        self._answers: "dict[Any, tuple[tuple, Any]]" = {}

    def set_air(
        self,
        t_c: "float | None" = None,
        rh_pct: "float | None" = None,
        pressure_pa: "float | None" = None,
        dew_point_c: "float | None" = None,
    ) -> None:
        """Change what is given, and keep the rest."""
        _check("t_c", t_c, -100, 250)
        _check("rh_pct", rh_pct, 0, 120)
        _check("pressure_pa", pressure_pa, 10_000, 2_500_000)
        _check("dew_point_c", dew_point_c, -120, self.t_c if t_c is None else t_c)
        if rh_pct is not None and dew_point_c is not None:
            raise ValueError("give rh_pct or dew_point_c, not both")
        if t_c is not None:
            self.t_c = t_c
        if pressure_pa is not None:
            self.pressure_pa = pressure_pa
        if rh_pct is not None:
            self.rh_pct = rh_pct
        if dew_point_c is not None:
            total_pa = self._total_pa()
            vapour_pa = air.saturation_pa(dew_point_c, total_pa)
            self.rh_pct = 100 * vapour_pa / air.saturation_pa(self.t_c, total_pa)

    def set_probe(
        self,
        place: str,
        t_c: "float | None" = None,
        coefficient: "float | None" = None,
        dryness: float = 0.0,
        frozen: bool = False,
    ) -> None:
        """Move the thermocouple. A wick's coefficient is in 1/K, and its dryness from 0 to 1."""
        if place not in PLACES:
            raise ValueError(f"the probe's place is one of {', '.join(PLACES)}; not {place}")
        if (t_c is None) == (place in ("surface", "mirror")):
            raise ValueError("give t_c for a surface or a mirror, and only then")
        _check("t_c", t_c, -270, 1800)
        _check("coefficient", coefficient, 1e-4, 1e-2)
        _check("dryness", dryness, 0, 1)
        self.probe_place = place
        if t_c is not None:
            self.surface_t_c = t_c
        self.wick_coefficient = coefficient
        self.wick_dryness = dryness
        self.wick_frozen = frozen

    def set_sensor(
        self, warming_k: float = 0.0, line_pressure_pa: "float | None" = None, in_line: bool = True
    ) -> None:
        """Warm the SHT, or put the air in a line and the SHT in that or in the expanded air."""
        _check("warming_k", warming_k, -50, 150)
        _check("line_pressure_pa", line_pressure_pa, 10_000, 2_500_000)
        self.sensor_warming_k = warming_k
        self.line_pressure_pa = line_pressure_pa
        self.sensor_in_line = in_line

    def refresh(self) -> None:
        """Let the scene catch up with the clock. Chips call this before they look."""
        if self.scene:
            self.scene(self, self.clock.ms)

    def vapour_pressure_pa(self) -> float:
        return self.rh_pct / 100 * self._remembered(air.saturation_pa, self.t_c, self._total_pa())

    def dew_point_c(self) -> "float | None":
        return air.dew_point_c(self.vapour_pressure_pa(), self._total_pa())

    def frost_point_c(self) -> "float | None":
        return air.dew_point_c(self.vapour_pressure_pa(), self._total_pa(), ice=True)

    def probe_t_c(self) -> float:
        if self.probe_place == "air":
            return self.t_c
        if self.probe_place != "wick":
            return self.surface_t_c
        state = (self.t_c, self.vapour_pressure_pa(), self._total_pa())
        wet_c = self._remembered(air.wick_c, *state, self.wick_coefficient, self.wick_frozen)
        return wet_c + self.wick_dryness * (self.t_c - wet_c)

    def misted(self) -> bool:
        """Whether dew or frost forms on the surface or mirror."""
        t_c = self.surface_t_c
        if self.probe_place not in ("surface", "mirror"):
            return False
        return self.vapour_pressure_pa() >= air.saturation_pa(t_c, self._total_pa(), ice=t_c < 0)

    def board_t_c(self) -> float:
        return self.t_c if self.instrument_t_c is None else self.instrument_t_c

    def sensor_rh_pct(self, sensor_t_c: float) -> float:
        """The humidity that the SHT meets when it is at this temperature."""
        total_pa = self._total_pa()
        sensor_pa = total_pa if self.sensor_in_line else self.pressure_pa
        if sensor_t_c == self.t_c and sensor_pa == total_pa:
            return self.rh_pct
        vapour_pa = self.vapour_pressure_pa() * sensor_pa / total_pa
        return min(
            100 * vapour_pa / air.saturation_pa(sensor_t_c, sensor_pa), max(100, self.rh_pct)
        )

    def truth(self) -> "dict[str, Any]":
        self.refresh()
        return {
            "t_c": self.t_c,
            "rh_pct": self.rh_pct,
            "pressure_pa": self.pressure_pa,
            "line_pressure_pa": self.line_pressure_pa,
            "vapour_pressure_pa": self.vapour_pressure_pa(),
            "dew_point_c": self.dew_point_c(),
            "frost_point_c": self.frost_point_c(),
            "probe_c": self.probe_t_c(),
            "probe_place": self.probe_place,
            "misted": self.misted(),
        }

    def _total_pa(self) -> float:
        return self.line_pressure_pa or self.pressure_pa

    def _remembered(self, function: "Callable[..., float]", *arguments: "Any") -> float:
        """The air seldom changes between two readings, and solving it is slow."""
        last = self._answers.get(function)
        if last is None or last[0] != arguments:
            last = self._answers[function] = (arguments, function(*arguments))
        return last[1]
