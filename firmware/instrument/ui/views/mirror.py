"""The reading in mirror mode. On its first page OK marks the mist, and held it opens the menu."""

from instrument.ui.views.home import Home

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.reading import Reading
    from instrument.ui.figures import Figure


class View(Home):
    _before_press: tuple[tuple[int, ...], int] = ((), 0)  # the marks, and when they were made

    def keeps_awake(self) -> bool:
        return len(self.meter.marks) == 1

    def choose(self) -> None:
        meter, probe = self.meter, self.meter.reading.inputs.probe
        marks = meter.marks
        self._before_press = marks, meter.marked_ms
        if not self._marking():
            super().choose()
        elif probe is not None:  # mist, then clear, then a new mist
            meter.set_marks(marks + (probe,) if len(marks) == 1 else (probe,))

    def choose_held(self) -> None:
        if self._marking():
            meter, (marks, marked_ms) = self.meter, self._before_press
            meter.set_marks(marks)  # that press was not a mark
            meter.marked_ms = marked_ms
            super().choose()

    def back(self) -> None:
        if len(self.meter.marks) == 1:
            self.meter.set_marks(())
        else:
            super().back()

    def keys(self, reading: "Reading") -> tuple[str, ...]:
        if self._marking() and "unmarked" in reading.flags:
            return "probe_c", "t_c", "dew_point_c"
        return super().keys(reading)

    def warnings(self, reading: "Reading", large: "Figure") -> list[str]:
        if self._marking() and "unmarked" in reading.flags:
            return ["OK when mist " + ("clears" if self.meter.marks else "appears")]
        warnings = super().warnings(reading, large)
        if "mirror_disagrees" in reading.flags:
            warnings.append("SHT differs: mark again")
        return warnings

    def _marking(self) -> bool:
        return not self.ui.held and self.large_key() == "dew_point_c"
