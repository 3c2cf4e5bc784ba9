"""The room's air, and a breath on the sensor."""

from hygro.sim.scenes.controls import Action, Slider
from hygro.sim.scenes.scene import Air, Scene, air_from_rh, approach

_EXHALED_C = 34.0
_EXHALED_RH_PCT = 95.0
_PUFF_S = 3.0
_PUFF_SHARE = 0.55  # of the air at the sensor, a hand's breadth from the mouth
_ARRIVAL_S = 0.6
_CLEARING_S = 4.0


class Room(Scene):
    name = "room"
    label = "Room"
    hint = "Change the air or breathe on the sensor, and watch the reading catch up."
    controls = (
        Action("breathe", "Breathe on it"),
        Slider("warming_k", "Sensor warmed by", 0, (0, 15), 0.5, "K"),
    )

    def enter(self) -> None:
        self._puff_left_s = 0.0
        self._share = 0.0

    def breathe(self) -> None:
        self._puff_left_s = _PUFF_S

    def advance(self, seconds: float) -> None:
        puffing_s = min(seconds, self._puff_left_s)
        self._puff_left_s -= puffing_s
        self._share = approach(self._share, _PUFF_SHARE, puffing_s, _ARRIVAL_S)
        self._share = approach(self._share, 0.0, seconds - puffing_s, _CLEARING_S)

    def air(self) -> Air:
        room = self.room()
        breath = air_from_rh(_EXHALED_C, _EXHALED_RH_PCT, room.pressure_pa)
        return Air(
            room.t_c + self._share * (breath.t_c - room.t_c),
            room.vapour_pa + self._share * (breath.vapour_pa - room.vapour_pa),
            room.pressure_pa,
        )

    def facts(self) -> list[tuple[str, str]]:
        return [
            ("Exhaled air", f"{_EXHALED_C:.0f} °C, {_EXHALED_RH_PCT:.0f} %"),
            ("Its share at the sensor", f"{100 * self._share:.0f} %"),
        ]

    def look(self) -> dict[str, float]:
        return {"breath": self._share / _PUFF_SHARE, "warm": min(1, self.values["warming_k"] / 5)}
