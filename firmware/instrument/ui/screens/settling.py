"""Waiting for a calibration point to become steady."""

from instrument.measure.inputs import Unavailable
from instrument.measure.steadiness import Steadiness, drift_limits
from instrument.ui.canvas import HEIGHT, LINE
from instrument.ui.fonts import MEDIUM
from instrument.ui.formats import Format
from instrument.ui.screen import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.measure.meter import Meter
    from instrument.ui.canvas import Canvas
    from instrument.ui.navigator import Navigator

# A jar nears its humidity so slowly that the everyday limit would pass it 2 %RH short.
_RH_SPAN_MS = 30_000
_RH_LIMIT = 20


class Settling(Screen):
    def __init__(
        self,
        ui: "Navigator",
        meter: "Meter",
        title: str,
        kind: str,
        take: "Callable[[int, int, int], None]",
    ) -> None:
        super().__init__(ui)
        self._meter = meter
        self._title = title
        self._kind = kind
        self._take = take
        self._steadiness = Steadiness(_RH_SPAN_MS) if kind == "rh" else Steadiness()
        self._serial = self._meter.setup["serial"]

    def keeps_awake(self) -> bool:
        return True

    def measured(self, now_ms: int) -> None:
        sample, setup = self._meter.sample, self._meter.setup
        if self._fault() or setup["serial"] != self._serial:
            self._serial = setup["serial"]
            self._steadiness.restart()
            return
        t_limit, _, probe_limit = drift_limits(setup)
        # A channel that this calibration does not use is held at zero, and so is always steady.
        rh = sample.rh if self._kind == "rh" else 0
        probe = sample.probe if self._kind == "probe" else 0
        values: tuple = (sample.t, rh, probe)
        self._steadiness.add(now_ms, values, (t_limit, _RH_LIMIT, probe_limit))

    def choose(self) -> None:
        steadiness = self._steadiness
        if steadiness.steady and not self._fault():
            self.ui.close()
            self._take(steadiness.mean(0), steadiness.mean(1), steadiness.mean(2))

    def draw(self, canvas: "Canvas") -> None:
        canvas.heading(self._title)
        sample = self._meter.sample
        key, value = {
            "rh": ("rh_pct", sample.rh),
            "t": ("t_c", sample.t),
            "probe": ("probe_c", sample.probe),
        }[self._kind]
        form = Format(key, self.settings)
        form.places += 1  # so that the drift can be seen
        canvas.write(form.symbol + ", uncorrected", 0, 13)
        x = canvas.write(form.number(None if value is None else value / 1000), 0, 24, MEDIUM)
        canvas.write(form.unit, x + 2, 32)
        if self._kind != "t" and sample.t is not None:
            canvas.write("T " + Format("t_c", self.settings).with_unit(sample.t / 1000), 0, 43)
        fault = self._fault()
        if fault or self._steadiness.steady:
            canvas.banner(fault or "Steady. OK: take it", HEIGHT - LINE)
        else:
            dots = "." * (self._meter.count % 4)
            canvas.write("Waiting until steady" + dots, 0, HEIGHT - LINE + 1)

    def _fault(self) -> str | None:
        inputs = self._meter.reading.inputs
        try:
            inputs.need_humidity()
            if self._kind == "probe":
                inputs.need_probe()
        except Unavailable as fault:
            return fault.args[1]
        return None
