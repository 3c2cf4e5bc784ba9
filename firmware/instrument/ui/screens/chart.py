"""A small psychrometric chart around the live point: mixing ratio against temperature."""

from drivers import const
from humidair import AirError, State
from instrument.ui.canvas import HEIGHT, LINE, WIDTH
from instrument.ui.figures import Figures
from instrument.ui.formats import Format
from instrument.ui.screen import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.reading import Reading
    from instrument.ui.canvas import Canvas
    from instrument.ui.navigator import Navigator

_KEY = "mixing_ratio_g_kg"
_BOTTOM = const(53)
_SPAN_K = const(25)
_STEP_K = const(5)
_PIXELS_PER_K = const(5)
_CURVES = (100_000, 50_000)


class Chart(Screen):
    def __init__(self, ui: "Navigator", reading: "Reading") -> None:
        super().__init__(ui)
        self._reading = reading
        self._left_c = -1000
        self._pressure_pa = 0
        self._figures = Figures(self.settings)
        self._curves: list[list[float]] = []

    def draw(self, canvas: "Canvas") -> None:
        reading = self._reading
        if not reading.result.has_state:
            canvas.heading("Chart")
            canvas.write_centred(reading.fault or "", 30)
            return
        state = reading.result.state
        t_c, ratio = state.t / 1000, reading.value(_KEY) or 0.0
        moved = abs(state.pressure - self._pressure_pa) > state.pressure // 100
        if moved or not 8 <= t_c - self._left_c <= 21:
            self._trace(state.t // (1000 * _STEP_K) * _STEP_K - 15, state.pressure)
        rows_per_unit = _BOTTOM / max(self._curves[0][:5] + [ratio * 1.15, 1e-6])
        for curve in self._curves:
            rows = [_BOTTOM - int(min(value * rows_per_unit, 500)) for value in curve]
            for index in range(len(rows) - 1):
                x = index * _STEP_K * _PIXELS_PER_K
                canvas.line(x, rows[index], x + _STEP_K * _PIXELS_PER_K, rows[index + 1], 1)
        shown = self._figures.of(reading, ("t_c", "rh_pct"))
        self._draw_axis(canvas, shown[0][0])
        x, y = int((t_c - self._left_c) * _PIXELS_PER_K), _BOTTOM - int(ratio * rows_per_unit)
        for index, (form, number, spread) in enumerate(shown):
            text = f"{number} {form.unit} {spread}"
            canvas.fill_rect(0, index * LINE, canvas.measure(text) + 2, LINE, 0)
            canvas.write(text, 0, index * LINE)
        canvas.fill_rect(x - 2, y - 2, 5, min(5, _BOTTOM + 3 - y), 1)
        canvas.pixel(x, y, 0)

    def _trace(self, left_c: int, pressure_pa: int) -> None:
        self._left_c, self._pressure_pa = max(left_c, -60), pressure_pa
        self._curves = [[] for _ in _CURVES]
        state = State()
        for curve, rh in zip(self._curves, _CURVES):
            for t_c in range(self._left_c, self._left_c + _SPAN_K + 1, _STEP_K):
                try:
                    state.from_rh(t_c * 1000, rh, pressure_pa)
                except AirError:
                    break  # the curve ends where the water boils
                curve.append(state.value(_KEY) or 0.0)

    def _draw_axis(self, canvas: "Canvas", form: Format) -> None:
        canvas.hline(0, _BOTTOM, WIDTH, 1)
        for x in range(0, WIDTH, _STEP_K * _PIXELS_PER_K):
            canvas.pixel(x, _BOTTOM + 1, 1)
        left, right = (round((self._left_c + k - form.zero) / form.size) for k in (0, _SPAN_K))
        canvas.write(str(left), 0, HEIGHT - 8)
        canvas.write_centred("100, 50 %RH", HEIGHT - 8)
        canvas.write_right(f"{right} {form.unit}", HEIGHT - 8)
