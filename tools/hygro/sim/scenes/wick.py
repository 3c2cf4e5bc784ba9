"""A wet wick on the thermocouple: the air heats it, evaporation cools it, and it dries out."""

from hygro.sim.models.air import saturation_pa
from hygro.sim.scenes.controls import Action, Choice, Switch
from hygro.sim.scenes.scene import LATENT_HEAT_J_KG, Scene, approach, clamp

_AREA_M2 = 4e-4  # a cotton sleeve 4 mm across and 30 mm long
_SOAKED_KG = 0.15e-3
_DRY_HEAT_CAPACITY_J_K = 0.25
_WATER_J_KG_K = 4186
_PATCHY_SHARE = 0.3  # with less of its water than this, dry patches appear
# Convection in W/m²K, and the heat that arrives in all over that: radiation counts in slow air.
_AIRFLOWS = {"fan": (80.0, 1.0), "draught": (30.0, 1.17)}


class Wick(Scene):
    name = "wick"
    label = "Wick"
    hint = "Evaporation cools the wick to the wet bulb, until it dries. Use Psychrometer mode."
    controls = (
        Action("wet", "Wet the wick"),
        Choice("airflow", "Airflow", (("fan", "Fan"), ("draught", "Draught"))),
        Switch("reservoir", "Reservoir", False),
    )
    probe_place = "wick"

    def enter(self) -> None:
        self._water_kg = _SOAKED_KG

    def wet(self) -> None:
        """Top it up with water at the room's temperature."""
        added_j_k = (_SOAKED_KG - self._water_kg) * _WATER_J_KG_K
        self._water_kg = _SOAKED_KG
        self.object_c += (self.values["t_c"] - self.object_c) * added_j_k / self._capacity_j_k()

    def advance(self, seconds: float) -> None:
        room, wick_c = self.room(), self.object_c
        convection_w_m2_k, radiation_factor = _AIRFLOWS[self.values["airflow"]]
        frozen = wick_c < 0
        coefficient = 5.75e-4 if frozen else 6.53e-4 * (1 + 0.000944 * wick_c)
        heating_w_k = convection_w_m2_k * _AREA_M2 * radiation_factor
        cooling_w_pa = (
            convection_w_m2_k * _AREA_M2 * self._wetness() / (coefficient * room.pressure_pa)
        )
        surface_pa = saturation_pa(wick_c, room.pressure_pa, frozen)
        cooling_w = cooling_w_pa * (surface_pa - room.vapour_pa)
        net_w = heating_w_k * (room.t_c - wick_c) - cooling_w

        # Linearised about the present temperature, the step is stable however fast the wick is.
        slope_pa_k = surface_pa * 5400 / (wick_c + 273.15) ** 2  # Clausius-Clapeyron
        stiffness_w_k = heating_w_k + cooling_w_pa * slope_pa_k
        self.object_c = approach(
            wick_c, wick_c + net_w / stiffness_w_k, seconds, self._capacity_j_k() / stiffness_w_k
        )
        lost_kg = cooling_w * seconds / LATENT_HEAT_J_KG
        self._water_kg = clamp(self._water_kg - lost_kg, 0.0, _SOAKED_KG)
        if self.values["reservoir"]:
            self._water_kg = _SOAKED_KG

    def _wetness(self) -> float:
        return clamp(self._water_kg / (_PATCHY_SHARE * _SOAKED_KG))

    def _capacity_j_k(self) -> float:
        return _DRY_HEAT_CAPACITY_J_K + self._water_kg * _WATER_J_KG_K

    def facts(self) -> list[tuple[str, str]]:
        wetness = self._wetness()
        state = "wet" if wetness == 1 else "drying" if wetness > 0.02 else "dry"
        if self.object_c < 0 and state == "wet":
            state = "frozen"
        return [
            ("Wick", f"{self.object_c:.1f} °C"),
            ("Water left", f"{self._water_kg * 1e6:.0f} mg"),
            ("It is", state),
        ]

    def look(self) -> dict[str, float]:
        return {
            "water": self._water_kg / _SOAKED_KG,
            "wet": self._wetness(),
            "fan": int(self.values["airflow"] == "fan"),
            "reservoir": int(self.values["reservoir"]),
        }
