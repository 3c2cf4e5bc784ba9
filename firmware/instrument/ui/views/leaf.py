"""The reading in leaf mode: whether the leaf is measured, and whether it is dry."""

from instrument.ui.views.home import Home

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.reading import Reading
    from instrument.ui.canvas import Canvas
    from instrument.ui.figures import Figure


class View(Home):
    def draw_status(self, canvas: "Canvas", reading: "Reading") -> None:
        self._title = "LEAF offset" if "leaf_assumed" in reading.flags else "LEAF"
        super().draw_status(canvas, reading)

    def warnings(self, reading: "Reading", large: "Figure") -> list[str]:
        warnings = super().warnings(reading, large)
        if "leaf_dew" in reading.flags:
            is_sure = "marginal" not in reading.flags
            warnings.append("Dew on the leaf" if is_sure else "Dew may be on the leaf")
        return warnings
