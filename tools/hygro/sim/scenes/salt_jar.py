"""The sensor sealed in a small jar over a saturated salt solution, at the room's temperature."""

from hygro.sim.scenes.controls import Choice
from hygro.sim.scenes.scene import Air, Scene, air_from_rh, approach, clamp
from instrument.measure.calibration_rules import SALTS, salt_rh

_LOWEST_C = 5
# A small, stirred jar. One that is large or left still takes hours.
_HUMIDITY_LAG_S = 200.0
_TEMPERATURE_LAG_S = 300.0
_NAMES = {
    "LiCl": "LiCl, lithium chloride",
    "MgCl2": "MgCl₂, magnesium chloride",
    "K2CO3": "K₂CO₃, potassium carbonate",
    "Mg(NO3)2": "Mg(NO₃)₂, magnesium nitrate",
    "NaCl": "NaCl, table salt",
    "KCl": "KCl, potassium chloride",
    "K2SO4": "K₂SO₄, potassium sulphate",
}
_HIGHEST_C = {salt[0]: salt[1] for salt in SALTS}


class SaltJar(Scene):
    name = "salt"
    label = "Salt jar"
    hint = "A wet salt fixes the humidity. Speed up time until it settles, then calibrate."
    controls = (
        Choice("salt", "Salt", tuple((salt[0], _NAMES[salt[0]]) for salt in SALTS), "NaCl"),
    )

    def enter(self) -> None:
        self._t_c = self.values["t_c"]
        self._rh_pct = self.values["rh_pct"]

    def changed(self, key: str) -> None:
        if key == "salt":  # opening the next jar lets the room's air in
            self.enter()

    def _tabulated_c(self) -> float:
        return clamp(self._t_c, _LOWEST_C, _HIGHEST_C[self.values["salt"]])

    def _equilibrium_pct(self) -> float:
        return salt_rh(self.values["salt"], round(self._tabulated_c() * 1000))[0] / 1000

    def advance(self, seconds: float) -> None:
        self._t_c = approach(self._t_c, self.values["t_c"], seconds, _TEMPERATURE_LAG_S)
        self._rh_pct = approach(self._rh_pct, self._equilibrium_pct(), seconds, _HUMIDITY_LAG_S)

    def air(self) -> Air:
        return air_from_rh(self._t_c, self._rh_pct, self.barometer_pa())

    def facts(self) -> list[tuple[str, str]]:
        equilibrium_pct = self._equilibrium_pct()
        settled = abs(self._rh_pct - equilibrium_pct) < 0.1
        return [
            (f"Salt at {self._tabulated_c():.0f} °C", f"{equilibrium_pct:.1f} %"),
            ("In the jar", f"{self._rh_pct:.1f} %"),
            ("It is", "settled" if settled else "settling"),
        ]

    def look(self) -> dict[str, float]:
        return {"humid": self._rh_pct / 100}
