"""The reading in compressed-air mode: its pressure, its class and the 20-minute rule."""

from instrument.ui.views.home import UPPER_Y, Home

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.reading import Reading
    from instrument.ui.canvas import Canvas
    from instrument.ui.figures import Figure


class View(Home):
    title = "COMP"

    def keys(self, reading: "Reading") -> tuple[str, ...]:
        large, small, _ = super().keys(reading)
        return large, "line_pressure_pa", small  # a pressure dew point never stands without it

    def steadiness(self, reading: "Reading") -> str:
        rule = self.meter.steady_state
        if reading.fault or not rule:
            return ""
        if "steady_state" in reading.flags:
            return "steady"
        return f"wait {rule.minutes_left} min" if rule.minutes_left else "drifting"

    def draw_upper(self, canvas: "Canvas", reading: "Reading", figure: "Figure") -> None:
        form, number, spread = figure
        canvas.write(f"{number} {form.unit} {spread}", 0, UPPER_Y)
        for flag in reading.flags:
            if flag.startswith("class_"):
                bound = "≤" if "upper_bound" in reading.flags else ""
                canvas.write_right("Class " + bound + flag[-1], UPPER_Y)
            elif flag == "no_class":
                canvas.write_right("No class", UPPER_Y)

    def warnings(self, reading: "Reading", large: "Figure") -> list[str]:
        warnings = super().warnings(reading, large)
        if "sample_too_cold" in reading.flags:
            warnings.append("Sample too cold: wet")
        if "method_range" in reading.flags:
            warnings.append("Outside method's range")
        return warnings
