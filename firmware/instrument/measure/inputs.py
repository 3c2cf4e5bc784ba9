"""A sample with its calibration applied: what the modes compute from."""

from instrument.sample import (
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

    from instrument.sample import Sample

# Sample bit, flag, and the words for the screen. The first that applies is reported.
_HUMIDITY_FAULTS = (
    (BUS_STUCK, "bus_stuck", "I2C bus stuck"),
    (HUMIDITY_ABSENT, "no_sensor", "No humidity sensor"),
    (HUMIDITY_CORRUPT, "bad_crc", "Sensor data corrupt"),
    (HEATED, "heated", "Sensor is warm"),
)
_PROBE_FAULTS = (
    (PROBE_OPEN, "probe_open", "Thermocouple open"),
    (PROBE_SHORTED, "probe_shorted", "Thermocouple short"),
    (PROBE_RANGE, "probe_range", "Probe out of range"),
)


class Unavailable(Exception):
    """Part of a reading cannot be had. The arguments are a flag and the words for the screen."""


class Inputs:
    """Integers in the sample's units. `extra` is the mode's own input, if it has one."""

    def __init__(self, sample: "Sample", setup: dict) -> None:
        self._sample_flags = sample.flags
        calibration = setup["calibration"]
        self.t: "Any" = _corrected(sample.t, calibration.get("t"))
        self.rh: "Any" = _corrected(sample.rh, calibration.get("rh"))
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

    def need_humidity(self) -> None:
        if self.t is None or self.rh is None:
            raise Unavailable(*(self._fault(_HUMIDITY_FAULTS) or ("starting", "Measuring")))

    def need_probe(self) -> None:
        if self.probe is None:
            raise Unavailable(*(self._fault(_PROBE_FAULTS) or ("no_probe", "No thermocouple")))

    def _fault(self, faults: tuple) -> tuple[str, str] | None:
        for bit, flag, words in faults:
            if self._sample_flags & bit:
                return flag, words
        return None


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
