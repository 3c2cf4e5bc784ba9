"""The inner pane of a window in cold weather, which mists or frosts when it is cold enough."""

from hygro.sim.scenes.controls import Choice, Slider
from hygro.sim.scenes.scene import Scene, approach, clamp, condensing_c, deposit_g_m2_s

_U_VALUES_W_M2_K = {"single": 5.8, "double": 2.8, "triple": 0.8}
_INSIDE_RESISTANCE_M2_K_W = 0.13
_PANE_J_M2_K = 8400.0  # 4 mm of glass
_CONVECTION_W_M2_K = 3.6  # the rest of the inside transfer is radiation, which carries no water
_VISIBLE_G_M2 = 0.02
_OPAQUE_G_M2 = 1.0
_RUNS_OFF_G_M2 = 10.0


class Window(Scene):
    name = "window"
    label = "Window"
    hint = "Glass below the dew point mists. Use Surface mode, and speed up time."
    controls = (
        Slider("outside_c", "Outside", 0, (-30, 20), 1, "°C"),
        Choice(
            "glazing",
            "Glazing",
            (("single", "Single"), ("double", "Double"), ("triple", "Triple")),
            "double",
        ),
    )
    probe_place = "surface"

    def enter(self) -> None:
        self.object_c = self._settled_c()
        self._film_g_m2 = 0.0

    def changed(self, key: str) -> None:
        if key == "glazing":  # another window, which has been in the wall all along
            self.enter()

    def _inside_share(self) -> float:
        """The share of the whole temperature drop that lies between the room and the glass."""
        return _U_VALUES_W_M2_K[self.values["glazing"]] * _INSIDE_RESISTANCE_M2_K_W

    def _settled_c(self) -> float:
        inside_c = self.values["t_c"]
        return inside_c - self._inside_share() * (inside_c - self.values["outside_c"])

    def advance(self, seconds: float) -> None:
        # The pane sees the resistances to the room and to the outside in parallel.
        lag_s = _PANE_J_M2_K * _INSIDE_RESISTANCE_M2_K_W * (1 - self._inside_share())
        self.object_c = approach(self.object_c, self._settled_c(), seconds, lag_s)
        rate = deposit_g_m2_s(self.room(), self.object_c, _CONVECTION_W_M2_K, self.object_c < 0)
        self._film_g_m2 = clamp(self._film_g_m2 + rate * seconds, 0.0, _RUNS_OFF_G_M2)

    def misted(self) -> bool:
        return self._film_g_m2 >= _VISIBLE_G_M2

    def facts(self) -> list[tuple[str, str]]:
        room = self.room()
        deposit = "frosted" if self.object_c < 0 else "misted"
        return [
            ("Glass", f"{self.object_c:.1f} °C"),
            ("Stays clear above", f"{condensing_c(room.vapour_pa, room.pressure_pa):.1f} °C"),
            ("It is", deposit if self.misted() else "clear"),
        ]

    def look(self) -> dict[str, float]:
        mist = 0.45 + 0.55 * clamp(self._film_g_m2 / _OPAQUE_G_M2) if self.misted() else 0
        frozen = self.object_c < 0
        return {
            "mist": mist,
            "frost": mist if frozen else 0,
            "drops": 0 if frozen else clamp(self._film_g_m2 / _RUNS_OFF_G_M2),
            "snow": int(self.values["outside_c"] <= 0),
        }
