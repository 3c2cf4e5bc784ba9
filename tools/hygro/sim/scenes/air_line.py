"""Room air, compressed, cooled, dried and piped past the sensor."""

import math

from hygro.sim.models.air import saturation_pa
from hygro.sim.scenes.controls import Choice, Slider
from hygro.sim.scenes.scene import Air, Scene, approach, condensing_c

# The pressure dew point that each dryer delivers, over ice below 0 °C.
_DRYERS_C = {"none": None, "refrigerant": 3.0, "membrane": -20.0, "desiccant": -40.0}
_WETTING_S = 30.0
_DRYING_S = 180.0  # the walls give their water back slowly


class AirLine(Scene):
    name = "line"
    label = "Air line"
    hint = "In Compressed mode, set the same line pressure and sensor position as here."
    controls = (
        Slider("line_bar", "Line pressure", 7, (1, 15), 0.1, "bar(e)"),
        Choice(
            "dryer",
            "Dryer",
            (
                ("none", "None"),
                ("refrigerant", "Refrigerant"),
                ("membrane", "Membrane"),
                ("desiccant", "Desiccant"),
            ),
            "refrigerant",
        ),
        Choice("sampling", "Sensor at", (("line", "Line pressure"), ("reduced", "Atmosphere"))),
    )

    def enter(self) -> None:
        room = self.room()
        self._vapour_share = min(room.vapour_pa / room.pressure_pa, self._saturated_share())

    def _line_pa(self) -> float:
        return self.barometer_pa() + self.values["line_bar"] * 1e5

    def _saturated_share(self, t_c: float | None = None) -> float:
        """The most vapour that the line can hold at t_c, or at the room's temperature."""
        t_c = self.values["t_c"] if t_c is None else t_c
        return saturation_pa(t_c, self._line_pa(), t_c < 0) / self._line_pa()

    def _delivered_share(self) -> float:
        """What came in with the room's air, less what the aftercooler and the dryer take out."""
        room = self.room()
        dried = self._saturated_share(_DRYERS_C[self.values["dryer"]])
        return min(room.vapour_pa / room.pressure_pa, self._saturated_share(), dried)

    def advance(self, seconds: float) -> None:
        # In logarithms, since a dryer changes the water content by decades.
        now, delivered = math.log(self._vapour_share), math.log(self._delivered_share())
        lag_s = _DRYING_S if delivered < now else _WETTING_S
        share = math.exp(approach(now, delivered, seconds, lag_s))
        self._vapour_share = min(share, self._saturated_share())

    def air(self) -> Air:
        pressure_pa = self._line_pa() if self.values["sampling"] == "line" else self.barometer_pa()
        return Air(self.values["t_c"], self._vapour_share * pressure_pa, pressure_pa)

    def _dew_point_c(self, pressure_pa: float) -> float | None:
        return condensing_c(self._vapour_share * pressure_pa, pressure_pa)

    def facts(self) -> list[tuple[str, str]]:
        return [
            ("Pressure dew point", f"{self._dew_point_c(self._line_pa()):.1f} °C"),
            ("Once expanded", f"{self._dew_point_c(self.barometer_pa()):.1f} °C"),
        ]

    def look(self) -> dict[str, float]:
        return {
            "gauge": self.values["line_bar"] / 15,
            "dryer": int(self.values["dryer"] != "none"),
            "reduced": int(self.values["sampling"] == "reduced"),
            "wet": int(self._vapour_share > 0.995 * self._saturated_share()),
        }
