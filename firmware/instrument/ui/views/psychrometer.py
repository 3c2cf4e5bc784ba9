"""The reading in psychrometer mode, with the state of the wick."""

from instrument.ui.views.home import Home

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.reading import Reading
    from instrument.ui.figures import Figure


class View(Home):
    title = "PSYCH"

    def keys(self, reading: "Reading") -> tuple[str, ...]:
        keys = super().keys(reading)
        # The SHT's RH stays in sight when a warning takes the bottom line.
        return (keys[0], keys[2], keys[1]) if keys[2] == "sensor_rh_pct" else keys

    def warnings(self, reading: "Reading", large: "Figure") -> list[str]:
        warnings = super().warnings(reading, large)
        if "wick_drying" in reading.flags:
            warnings.append("Wick drying? Wet it")
        if "unmatched" in reading.flags:
            warnings.append("Probe not matched")
        if "wick_may_freeze" in reading.flags:
            warnings.append("Below 0: wick frozen?")
        return warnings
