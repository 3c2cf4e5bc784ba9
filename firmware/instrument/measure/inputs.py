"""A sample with its calibration applied: what the modes compute from."""

from drivers import const
from instrument.sensing.sample import (
    BUS_STUCK,
    HEATED,
    HUMIDITY_ABSENT,
    HUMIDITY_CORRUPT,
    PROBE_OPEN,
    PROBE_RANGE,
    PROBE_SHORTED,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from instrument.sensing.sample import Sample

_SATURATED = const(100_000)
_SOAKED = const(105_000)


class Unavailable(Exception):
    """Part of a reading cannot be had. The arguments are a flag and the words for the screen."""


class Inputs:
    """Integers in the sample's units. `extra` is the mode's own input, if it has one."""

    reference_t: int  # these three are compare mode's
    reference_rh: int
    shared: tuple[int, float, int, float, int]

    def fill(self, sample: "Sample", setup: dict) -> None:
        self._sample_flags = sample.flags
        self._probe_chip = setup["probe"] or ""
        calibration = setup["calibration"]
        # At the end of the SHT's scale the air may be anywhere beyond it.
        self.off_scale = 0 if sample.t is None or -45_000 < sample.t < 130_000 else sample.t
        self.t: "Any" = None if self.off_scale else _corrected(sample.t, calibration.get("t"))
        rh = _corrected(sample.rh, calibration.get("rh"))
        self.rh: "Any" = rh and min(max(rh, 0), _SATURATED)
        self.clipped = (rh or 0) > _SATURATED
        self.soaked = (sample.rh or 0) > _SOAKED
        self.probe: "Any" = _corrected(sample.probe, calibration.get("probe"))
        # A matched probe reads what the SHT reads, and so shares its correction and its error.
        self.matched = (
            "probe" in calibration and calibration["probe"]["points"][0]["source"] == "match"
        )
        if self.matched:
            self.probe = _corrected(self.probe, calibration.get("t"))
        self.pressure_measured = sample.pressure is not None and setup["barometer"] == "on"
        self.pressure: "Any" = sample.pressure if self.pressure_measured else setup["pressure_pa"]
        self.extra = 0
        self.extra_uncertainty = 0
        self.own_errors: "Any" = ()  # the name and ± of each further input that a mode adds

    def need_humidity(self) -> None:
        if self.t is None or self.rh is None:
            raise self._humidity_fault()

    def need_probe(self) -> None:
        if self.probe is None:
            raise self._probe_fault()

    def _humidity_fault(self) -> Unavailable:
        bits = self._sample_flags
        if self.off_scale:
            return Unavailable("out_of_range", "Beyond sensor's range")
        if bits & BUS_STUCK:
            return Unavailable("bus_stuck", "I2C bus stuck")
        if bits & HUMIDITY_ABSENT:
            return Unavailable("no_sensor", "No humidity sensor")
        if bits & HUMIDITY_CORRUPT:
            return Unavailable("bad_crc", "Sensor data corrupt")
        if bits & HEATED:
            return Unavailable("heated", "Sensor is warm")
        return Unavailable("starting", "Measuring")

    def _probe_fault(self) -> Unavailable:
        bits = self._sample_flags
        if bits & PROBE_OPEN:
            return Unavailable("probe_open", "Thermocouple open")
        if bits & PROBE_SHORTED:
            # A MAX31856 detects no short, only an input that is beyond its supply.
            is_short = not self._probe_chip.startswith("max31856")
            return Unavailable(
                "probe_shorted", "Thermocouple short" if is_short else "Probe loose or live"
            )
        if bits & PROBE_RANGE:
            return Unavailable("probe_range", "Probe out of range")
        return Unavailable("no_probe", "No probe")


def _corrected(value: int | None, record: dict | None) -> int | None:
    """One point gives an offset; two give the line through them."""
    if value is None or not record:
        return value
    first, last = record["points"][0], record["points"][-1]
    offset = first["true"] - first["measured"]
    if last is not first:
        change = last["true"] - last["measured"] - offset
        offset += change * (value - first["measured"]) // (last["measured"] - first["measured"])
    return value + offset
