"""Turns the stream of samples into readings, and keeps what takes more than one sample to know."""

from instrument.measure.reading import Reading
from instrument.measure.steadiness import COARSE_PROBE_LIMIT, LIMITS, Steadiness, SteadyState
from instrument.sample import STEADY, STEADY_STATE, Sample
from instrument.ticks import between

_MARKS_LAST_MS = 15 * 60_000  # after this a mirror's dew point is no longer today's air
_BOUND_ACCURACY_K = 2  # the best that ISO 8573-3 credits a capacitive sensor with


def drift_limits(setup: dict) -> tuple[int, ...]:
    fine = (setup["probe"] or "").startswith("max31856")
    return LIMITS if fine else LIMITS[:2] + (COARSE_PROBE_LIMIT,)


class Meter:
    def __init__(self, setup: dict) -> None:
        self.sample = Sample()
        self.reading = Reading()
        self.setup = setup
        self.steady_state = SteadyState()
        self._configured = setup  # the setup without a mirror's marks
        self._steadiness = Steadiness()
        self._sampled_ms = self._marked_ms = 0
        self._earlier_marks: list[int] = []
        self.reading.update(self.sample, setup)

    def configure(self, setup: dict) -> None:
        if setup == self._configured:
            return
        self._configured = setup
        self._steadiness.restart()
        self.steady_state.restart()
        self.sample.flags &= ~(STEADY | STEADY_STATE)
        self._set_marks([])

    def accept(self, sample: Sample, now_ms: int) -> None:
        self.sample, self._sampled_ms = sample, now_ms
        if self.marks() and not 0 <= between(self._marked_ms, now_ms) < _MARKS_LAST_MS:
            self._set_marks([])
        mode = self.reading.mode
        values: tuple = (sample.t, sample.rh, sample.probe)[: 3 if mode.USES_PROBE else 2]
        if None in values:
            self._steadiness.restart()
            self.steady_state.restart()
        else:
            self._steadiness.add(now_ms, values, drift_limits(self.setup)[: len(values)])
        sample.flags &= ~(STEADY | STEADY_STATE)
        if self._steadiness.steady:
            sample.flags |= STEADY
        self.reading.update(sample, self.setup)
        if self.setup["mode"] == "compressed":
            self._apply_steady_state_rule(now_ms)

    def forget(self) -> None:
        """Drop a sample that is too old to show."""
        self.sample = Sample()
        self.reading.update(self.sample, self.setup)

    def marks(self) -> list[int]:
        return self.setup.get("marks", [])

    def mark(self) -> None:
        """Note the mirror's temperature: mist, then clear, then a new mist."""
        probe, marks = self.reading.inputs.probe, self.marks()
        if probe is not None:
            self._marked_ms, self._earlier_marks = self._sampled_ms, marks
            self._set_marks(marks + [probe] if len(marks) == 1 else [probe])

    def undo_mark(self) -> None:
        marks, self._earlier_marks = self._earlier_marks, []
        self._set_marks(marks)

    def _set_marks(self, marks: list[int]) -> None:
        self.setup = dict(self._configured)
        if marks:
            self.setup["marks"] = marks
        self.reading.update(self.sample, self.setup)

    def _apply_steady_state_rule(self, now_ms: int) -> None:
        reading, rule = self.reading, self.steady_state
        dew_point_c = reading.value("pressure_dew_point_c")
        if dew_point_c is None:
            rule.restart()
        elif rule.is_due(now_ms):
            accuracy_k = reading.uncertainty("pressure_dew_point_c")
            rule.add(now_ms, dew_point_c, accuracy_k or _BOUND_ACCURACY_K)
        if rule.met:
            self.sample.flags |= STEADY_STATE
            reading.flags.append("steady_state")
