"""Turns the stream of samples into readings, and keeps what takes more than one sample to know."""

from drivers import const
from instrument.measure.reading import Reading
from instrument.measure.steadiness import Steadiness, drift_limits
from instrument.sensing.sample import STEADY, STEADY_STATE, Sample
from instrument.ticks import between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.steady_state import SteadyState

_FRESH_MS = const(2000)
_MARKS_LAST_MS = const(15 * 60_000)  # after this a mirror's dew point is no longer the air's


class Meter:
    def __init__(self, setup: dict) -> None:
        self.sample = Sample()
        self.reading = Reading()
        self.count = 0  # of readings since the start
        self.setup: dict = {}
        self._configured: dict = {}  # the same, without marks and reference
        self.marks: tuple[int, ...] = ()  # the mirror's temperature as mist came and went
        self.marked_ms = 0  # when the first of them was measured
        self.reference: list | None = None  # the sample that compare mode keeps
        self.reference_age_ms = 0
        self.steady_state: "SteadyState | None" = None
        self._steadiness = Steadiness()
        self._sampled_ms = 0
        self.configure(setup)

    def configure(self, setup: dict) -> None:
        if setup == self._configured:
            return
        if self.reference and any(setup[key] != self.setup[key] for key in ("mode", "serial")):
            self.reference = None
        self._configured = setup
        self._limits = drift_limits(setup)
        self._steadiness.restart()
        self.steady_state = None
        if setup["mode"] == "compressed":
            from instrument.measure.steady_state import SteadyState

            self.steady_state = SteadyState()
        self.sample.flags &= ~(STEADY | STEADY_STATE)
        self.set_marks(())

    def accept(self, sample: Sample, now_ms: int) -> None:
        if self.reference:  # added up, as it may outlast the ticks
            self.reference_age_ms += between(self._sampled_ms, now_ms)
        self.sample, self._sampled_ms = sample, now_ms
        self.count += 1
        if self.marks and not 0 <= between(self.marked_ms, now_ms) < _MARKS_LAST_MS:
            self.set_marks(())
        reading = self.reading
        goes_without = sample.probe is None and self.setup["mode"] == "leaf"
        probe = sample.probe if reading.mode.USES_PROBE and not goes_without else 0
        values: tuple = (sample.t, sample.rh, probe)
        if None in values:
            self._steadiness.restart()
        else:
            self._steadiness.add(now_ms, values, self._limits)
        if self._steadiness.steady:
            sample.flags |= STEADY
        reading.update(sample, self.setup)
        if self.steady_state and self.steady_state.is_met(reading, now_ms):
            sample.flags |= STEADY_STATE
            reading.flags.append("steady_state")

    def forget_if_old(self, now_ms: int) -> None:
        if between(self._sampled_ms, now_ms) >= _FRESH_MS:
            self.sample = Sample()
            self.reading.update(self.sample, self.setup)

    def set_marks(self, marks: tuple[int, ...]) -> None:
        if len(marks) == 1:
            self.marked_ms = self._sampled_ms
        self.marks = marks
        self._complete_setup()

    def keep_reference(self) -> None:
        """The present air. Raises ValueError, in words for the user."""
        if self.setup["mode"] != "compare":
            raise ValueError("a reference is for compare mode; set mode compare first")
        if self.reading.fault:
            raise ValueError("No reference kept: " + self.reading.fault + ".")
        sample = self.sample
        self.reference = [sample.t, sample.rh, None, sample.pressure, sample.flags]
        self.reference_age_ms = 0
        self._complete_setup()

    def _complete_setup(self) -> None:
        self.setup = self._configured
        if self.marks:
            self.setup = dict(self._configured, marks=list(self.marks))
        elif self.reference:
            self.setup = dict(self._configured, reference=self.reference)
        self.reading.update(self.sample, self.setup)
