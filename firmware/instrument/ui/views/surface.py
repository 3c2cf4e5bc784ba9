"""The reading in surface mode, with its verdict."""

from instrument.ui.canvas import WIDTH
from instrument.ui.fonts import MEDIUM
from instrument.ui.views.home import Home

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.reading import Reading
    from instrument.ui.canvas import Canvas
    from instrument.ui.figures import Figure

_BOX = 25


class View(Home):
    def draw(self, canvas: "Canvas") -> None:
        flags = (self.ui.held or self.meter.reading).flags
        boxed = self.large_key() == "dew_margin_k"
        self.right = WIDTH - _BOX - 3 if boxed else WIDTH
        super().draw(canvas)
        if boxed and "go" in flags:
            canvas.rect(WIDTH - _BOX, 11, _BOX, 35, 1)
            canvas.write("GO", WIDTH - _BOX + 3, 21, MEDIUM)
        elif boxed and "no_go" in flags:
            canvas.fill_rect(WIDTH - _BOX, 11, _BOX, 35, 1)
            canvas.write("NO", WIDTH - _BOX + 3, 13, MEDIUM)
            canvas.write("GO", WIDTH - _BOX + 3, 29, MEDIUM)

    def warnings(self, reading: "Reading", large: "Figure") -> list[str]:
        warnings = super().warnings(reading, large)
        if "no_go" in reading.flags and large[0].key != "dew_margin_k":
            warnings.append("NO GO")
        return warnings
