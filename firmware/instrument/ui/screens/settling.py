"""Waiting for a calibration point to become steady, and for a jar to be opened."""

from drivers import const
from instrument.measure.inputs import Unavailable
from instrument.measure.steadiness import Steadiness, drift_limits
from instrument.ui.canvas import HEIGHT, LINE
from instrument.ui.fonts import MEDIUM
from instrument.ui.formats import Format
from instrument.ui.screen import Screen
from instrument.ui.widgets.page import Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.measure.meter import Meter
    from instrument.ui.canvas import Canvas
    from instrument.ui.navigator import Navigator

_KEYS = {"rh": "rh_pct", "t": "t_c", "probe": "probe_c"}  # of what each kind calibrates
_RH_SPAN_MS = const(30_000)
_RH_LIMIT = const(20)  # thousandths a minute, as are the next
# A reference follows the air as the sensor does, but a jar lags. At this drift, one that takes an
# hour to settle is 0.3 %RH short, and salt that lags the air by 20 minutes is 0.1 K out.
_JAR_LIMIT = const(5)
_JAR_JUMP = const(40)
_OUT_OF_JAR = const(3000)  # a change of RH that shows the jar's air was not the room's


class Settling(Screen):
    def __init__(
        self,
        ui: "Navigator",
        meter: "Meter",
        title: str,
        kind: str,
        take: "Callable[[int, int, int], None]",
        in_jar: bool,
    ) -> None:
        super().__init__(ui)
        self._meter = meter
        self._title = title
        self._kind = kind
        self._take = take
        self._in_jar = in_jar
        if in_jar:
            self._steadiness = Steadiness(_RH_SPAN_MS, _JAR_JUMP)
        else:
            self._steadiness = Steadiness(_RH_SPAN_MS) if kind == "rh" else Steadiness()
        self._serial = self._meter.setup["serial"]
        self._form = Format(_KEYS[kind], self.settings)
        self._form.places += 1  # so that the drift can be seen
        self._air_form = Format("t_c", self.settings)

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
        limits = (_JAR_LIMIT,) * 3 if self._in_jar else (t_limit, _RH_LIMIT, probe_limit)
        self._steadiness.add(now_ms, values, limits)

    def choose(self) -> None:
        steadiness = self._steadiness
        if steadiness.steady and not self._fault():
            self.ui.close()
            self._take(steadiness.mean(0), steadiness.mean(1), steadiness.mean(2))

    def draw(self, canvas: "Canvas") -> None:
        canvas.heading(self._title)
        sample, form = self._meter.sample, self._form
        value = getattr(sample, self._kind)
        canvas.write(form.symbol + ", uncorrected", 0, 13)
        x = canvas.write(form.number(None if value is None else value / 1000), 0, 24, MEDIUM)
        canvas.write(form.unit, x + 2, 32)
        if self._kind != "t" and sample.t is not None:
            canvas.write("T " + self._air_form.with_unit(sample.t / 1000), 0, 43)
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


class Opening(Page):
    """Room air is as steady as a jar's. Only leaving the jar tells them apart."""

    def __init__(
        self,
        ui: "Navigator",
        meter: "Meter",
        jar_rh: int,
        changed: "Callable[[], None]",
        unchanged: "Callable[[], None]",
    ) -> None:
        text = (
            "Take the sensor out of the jar and wait. RH must change, to show that it was sealed."
        )
        super().__init__(ui, "Point taken", text, "it does not change", unchanged)
        self._meter = meter
        self._jar_rh = jar_rh
        self._changed = changed

    def keeps_awake(self) -> bool:
        return True

    def measured(self, now_ms: int) -> None:
        rh = self._meter.sample.rh
        if rh is not None and abs(rh - self._jar_rh) >= _OUT_OF_JAR:
            self.ui.close()
            self._changed()
