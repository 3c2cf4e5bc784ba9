"""A file of recorded air, played row by row. Until one is loaded, an invented summer day."""

import math

from hygro.sim.models.air import saturation_pa
from hygro.sim.scenes.controls import Choice, Slider
from hygro.sim.scenes.recording import Recording
from hygro.sim.scenes.scene import Air, Scene, air_from_rh

_PACES = ((1, "1 s"), (10, "10 s"), (60, "1 min"), (600, "10 min"), (3600, "1 h"))


def _summer_day() -> Recording:
    """The water in the air stays the same while the sun warms it, so RH mirrors temperature."""
    day = Recording("An invented summer day")
    vapour_pa = saturation_pa(13.0, 101325)
    for hour in range(24):
        t_c = 21 + 7 * math.cos(2 * math.pi * (hour - 15) / 24)
        day.add(f"{hour:02}:00", t_c, 100 * vapour_pa / saturation_pa(t_c, 101325), 101325)
    return day


class Replay(Scene):
    name = "replay"
    label = "Replay"
    hint = "Recorded air, from an EPW file or a CSV with the columns t_c and rh_pct."
    controls = (
        Slider("position_pct", "Position", 0, (0, 100), 0.1, "%"),
        Choice("row_s", "A row lasts", _PACES, 10),
    )
    resting_values = ("position_pct",)

    def enter(self) -> None:
        self.recording = _summer_day()

    def advance(self, seconds: float) -> None:
        step_pct = 100 * seconds / (self.values["row_s"] * self.recording.count)
        self.values["position_pct"] = (self.values["position_pct"] + step_pct) % 100

    def _position(self) -> tuple[int, float]:
        """The present row, and how far it is to the next."""
        count = self.recording.count
        place = self.values["position_pct"] / 100 * count
        return min(int(place), count - 1), place % 1

    def air(self) -> Air:
        index, share = self._position()
        here = self.recording.air(index)
        after = self.recording.air(min(index + 1, self.recording.count - 1))
        return air_from_rh(*(a + share * (b - a) for a, b in zip(here, after)))

    def barometer_pa(self) -> float:
        return self.air().pressure_pa

    def facts(self) -> list[tuple[str, str]]:
        index, _ = self._position()
        recording = self.recording
        return [
            (recording.name, recording.time(index) or "—"),
            ("Row", f"{index + 1} of {recording.count}"),
        ]
