"""A mirror on a Peltier cooler. Mist needs time to build up and to go, so it is seen late."""

from hygro.sim.scenes.controls import Choice, Slider
from hygro.sim.scenes.scene import Scene, clamp, deposit_g_m2_s

_TRANSFER_W_M2_K = 40.0  # air is blown gently across it
_VISIBLE_G_M2 = 0.02
_OPAQUE_G_M2 = 0.15
_RUNS_OFF_G_M2 = 1.0
_COLDEST_K = 45.0  # below the room: all that the cooler can do
_WARMEST_K = 5.0
_DIRECTIONS = {"cool": -1, "hold": 0, "warm": 1}


class Mirror(Scene):
    name = "mirror"
    label = "Mirror"
    hint = "In Mirror mode, cool until it mists and press OK; warm until it clears and press again."
    controls = (
        Choice("drive", "Cooler", (("cool", "Cool"), ("hold", "Hold"), ("warm", "Warm")), "hold"),
        Slider("rate_k_s", "Rate", 0.2, (0.02, 0.5), 0.02, "K/s"),
    )
    probe_place = "mirror"
    resting_values = ("drive",)

    def enter(self) -> None:
        self._film_g_m2 = 0.0

    def advance(self, seconds: float) -> None:
        room, before_c = self.room(), self.object_c
        change_k = _DIRECTIONS[self.values["drive"]] * self.values["rate_k_s"] * seconds
        self.object_c = clamp(before_c + change_k, room.t_c - _COLDEST_K, room.t_c + _WARMEST_K)
        # On a clean mirror the droplets stay liquid below 0 °C for as long as a reading takes.
        rate = deposit_g_m2_s(room, (before_c + self.object_c) / 2, _TRANSFER_W_M2_K)
        self._film_g_m2 = clamp(self._film_g_m2 + rate * seconds, 0.0, _RUNS_OFF_G_M2)

    def misted(self) -> bool:
        return self._film_g_m2 >= _VISIBLE_G_M2

    def facts(self) -> list[tuple[str, str]]:
        return [
            ("Mirror", f"{self.object_c:.1f} °C"),
            ("It is", "misted" if self.misted() else "clear"),
        ]

    def look(self) -> dict[str, float]:
        # The first mist is drawn boldly enough to be seen from the back of a room.
        mist = 0.6 + 0.4 * clamp(self._film_g_m2 / _OPAQUE_G_M2) if self.misted() else 0
        drive = self.values["drive"]
        return {"mist": mist, "cool": int(drive == "cool"), "warm": int(drive == "warm")}
