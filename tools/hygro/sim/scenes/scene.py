"""What every scene has, and the physics that several share."""

import math
from collections import namedtuple

from hygro.sim.models.air import dew_point_c, saturation_pa

Air = namedtuple("Air", ("t_c", "vapour_pa", "pressure_pa"))

LATENT_HEAT_J_KG = 2.45e6
# cp / (0.622 L): by the Lewis relation it turns a heat-transfer coefficient into one for vapour.
_LEWIS_PER_K = 6.6e-4


class Scene:
    """A scene is made anew each time it is entered, and reads its controls from `values`."""

    name = ""
    label = ""
    hint = ""
    controls: tuple = ()
    probe_place = "air"  # where the thermocouple goes when the scene opens
    resting_values: tuple = ()  # keys of controls that return to their defaults when it opens

    def __init__(self, values: dict) -> None:
        self.values = values
        self.object_c = values["t_c"]  # of the wick, window or mirror, in scenes that have one
        self.enter()

    def enter(self) -> None:
        """Set the state at the start."""

    def advance(self, seconds: float) -> None:
        """Move on by a step that is short beside the scene's time constants."""

    def changed(self, key: str) -> None:
        """React to a control that has just moved."""

    def room(self) -> Air:
        values = self.values
        return air_from_rh(values["t_c"], values["rh_pct"], values["pressure_hpa"] * 100)

    def air(self) -> Air:
        """The air that the humidity sensor is in."""
        return self.room()

    def barometer_pa(self) -> float:
        return self.values["pressure_hpa"] * 100

    def facts(self) -> list[tuple[str, str]]:
        """Labelled values to print under the picture."""
        return []

    def look(self) -> dict[str, float]:
        """Numbers, mostly 0 to 1, that move the picture."""
        return {}


def air_from_rh(t_c: float, rh_pct: float, pressure_pa: float) -> Air:
    return Air(t_c, saturation_pa(t_c, pressure_pa) * rh_pct / 100, pressure_pa)


def relative_humidity_pct(air: Air) -> float:
    """Water beyond saturation is fog, which a sensor does not see."""
    return min(100.0, 100 * air.vapour_pa / saturation_pa(air.t_c, air.pressure_pa))


def condensing_c(vapour_pa: float, pressure_pa: float) -> float | None:
    """The frost point where there is one, else the dew point."""
    over_ice = vapour_pa < saturation_pa(0.0, pressure_pa, True)
    return dew_point_c(vapour_pa, pressure_pa, over_ice)


def approach(value: float, target: float, seconds: float, time_constant_s: float) -> float:
    """A first-order lag, exact for any length of step."""
    return target + (value - target) * math.exp(-seconds / time_constant_s)


def deposit_g_m2_s(air: Air, surface_c: float, transfer_w_m2_k: float, ice: bool = False) -> float:
    """How fast water condenses on a surface; negative while it evaporates."""
    excess_pa = air.vapour_pa - saturation_pa(surface_c, air.pressure_pa, ice)
    heat_w_m2 = transfer_w_m2_k * excess_pa / (_LEWIS_PER_K * air.pressure_pa)
    return 1000 * heat_w_m2 / LATENT_HEAT_J_KG


def clamp(value: float, lowest: float = 0.0, highest: float = 1.0) -> float:
    return max(lowest, min(highest, value))
