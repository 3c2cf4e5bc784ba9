"""A reading: the state of the air, how far to trust it, and what is wrong if anything is."""

from math import sqrt

from drivers import const
from instrument.measure import accuracy
from instrument.measure.inputs import Inputs
from instrument.measure.result import Result
from instrument.measure.setup import mode_named
from instrument.sensing.sample import PRESSURE_LOST, STEADY, STEADY_STATE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from instrument.sensing.sample import Sample

_SATURATED = const(100_000)
_SURELY_MOIST = const(25_000)  # more than the ± of any sensor's RH


class Reading:
    """Empty until `update`. What is not known is None, and `fault` says why."""

    def __init__(self) -> None:
        from humidair.quantities import AIR_KEYS

        air_keys = set(AIR_KEYS)  # searching the tuple would take a tenth of a reading's time
        self.result = Result(air_keys)
        self._nudged = Result(air_keys)  # with one input moved
        self.fault: str | None = "Measuring"
        self.flags: list[str] = ["starting"]
        self._air_keys = AIR_KEYS
        self.keys: tuple[str, ...] = AIR_KEYS
        self.setup: dict = {}
        self.mode: "Any" = None
        self.inputs = Inputs()
        self.spreads: dict[str, float | None] = {}  # each ± that is known so far
        self._input_spreads: dict[str, int] = {}  # likewise

    def update(self, sample: "Sample", setup: dict) -> None:
        if setup is not self.setup:
            self.setup = setup
            self.mode = mode_named(setup["mode"])
            self.keys = self._air_keys + ("probe_c",) + self.mode.KEYS
        inputs, mode = self.inputs, self.mode
        inputs.fill(sample, setup)
        self.spreads, self._input_spreads = {}, {}
        if hasattr(mode, "prepare"):
            mode.prepare(inputs, setup)
        fault = self.result.solve(mode, inputs, setup)
        flags = self.flags = self.result.state.flag_names() if self.result.has_state else []
        self.fault = fault and fault[1]
        if fault:
            flags.append(fault[0])
        elif sample.flags & STEADY:
            flags.append("steady")
        if sample.flags & STEADY_STATE:
            flags.append("steady_state")
        if not inputs.pressure_measured:
            flags.append("pressure_assumed")
        if sample.flags & PRESSURE_LOST:
            flags.append("barometer_lost")
        if inputs.soaked:
            flags.append("soaked")
        if "overdue_months" in setup and any(setup["overdue_months"].values()):
            flags.append("calibration_due")
        if self.result.has_state:
            if mode.USES_RH:
                if inputs.clipped:
                    flags.insert(0, "clipped")
                if inputs.rh < _SURELY_MOIST and inputs.rh <= self.input_spread("rh"):
                    flags.append("near_dry")
            if hasattr(mode, "review"):
                mode.review(self, setup)

    def value(self, key: str) -> float | None:
        return self.result.value(key)

    def text(self, key: str) -> str | None:
        return self.result.text(key)

    def flag_names(self) -> list[str]:
        return self.flags

    def json(self, time: str | None) -> str:
        parts = ['{"time":' + (f'"{time}"' if time else "null")]
        for key in self.keys:
            parts.append(f'"{key}":{self.text(key) or "null"}')
        parts.append('"flags":[' + ",".join(f'"{flag}"' for flag in self.flags) + "]}")
        return ",".join(parts)

    def uncertainty(self, key: str) -> float | None:
        """The ± that covers the true value 95 times in 100, in the key's unit."""
        return self.uncertainties((key,))[0]

    def uncertainties(self, keys: tuple[str, ...]) -> list[float | None]:
        """The same for several keys, at the cost of one."""
        spreads = self.spreads
        unknown = [key for key in keys if key not in spreads]
        if unknown:
            self._propagate(unknown)
        return [spreads[key] for key in keys]

    def input_spread(self, name: str) -> int:
        """The ± of "t", "rh" or "probe", in thousandths."""
        if name not in self._input_spreads:
            self._input_spreads[name] = accuracy.of_input(name, self.inputs, self.setup)
        return self._input_spreads[name]

    def _propagate(self, keys: list[str]) -> None:
        """Each input is moved by its own ±, the way that has the larger effect: a dew point falls
        further than it rises. The inputs' errors are independent, so the effects add as squares.
        """
        values = list(map(self.result.value, keys))
        squares = [0.0] * len(keys)
        for name, step in self._errors(keys):
            effects = [0.0] * len(keys)
            # The other way too, if this one met a limit. The probe has no worse way, but a
            # margin follows it alike both ways.
            if not self._try(name, step, keys, values, effects) or (
                name == "probe" and keys != ["dew_margin_k"]
            ):
                self._try(name, -step, keys, values, effects)
            for index in range(len(keys)):
                squares[index] += effects[index] ** 2
        for index in range(len(keys)):
            known = values[index] is not None and not self.is_bound(keys[index])
            self.spreads[keys[index]] = sqrt(squares[index]) if known else None

    def is_bound(self, key: str) -> bool:
        """True where air that may be bone dry leaves only one limit: that of `upper_limit`."""
        return "near_dry" in self.flags and (key.endswith("_point_c") or key == "dew_margin_k")

    def upper_limit(self) -> Result:
        """The wettest air and coldest probe that the readings allow. Valid until the next ±."""
        inputs = self.inputs
        t, rh, probe, extra = inputs.t, inputs.rh, inputs.probe, inputs.extra
        if probe is not None and self.mode.USES_PROBE:
            inputs.probe -= self.input_spread("probe")
        inputs.rh = min(rh + self.input_spread("rh"), _SATURATED)
        inputs.t += self.input_spread("t")
        inputs.extra += inputs.extra_uncertainty
        self._nudged.solve(self.mode, inputs, self.setup)
        inputs.t, inputs.rh, inputs.probe, inputs.extra = t, rh, probe, extra
        return self._nudged

    def _errors(self, keys: list[str]) -> list[tuple[str, int]]:
        """Each input that matters to these keys, and its ± with the sign to try first."""
        inputs, setup = self.inputs, self.setup
        errors = []
        if not setup:
            return errors
        for key in keys:
            # A barometer's error moves no temperature by 0.02 K, and no RH by 0.05 %.
            is_slight = inputs.pressure_measured and (key.endswith("_c") or key.endswith("rh_pct"))
            if not is_slight and key != "dew_margin_k":  # which no pressure moves
                errors.append(("pressure", -accuracy.of_pressure(inputs, setup)))
                break
        if inputs.t is not None:
            errors.append(("t", self.input_spread("t")))
            errors.append(("rh", -self.input_spread("rh")))
        if inputs.probe is not None and (self.mode.USES_PROBE or "probe_c" in keys):
            errors.append(("probe", self.input_spread("probe")))
        if inputs.extra_uncertainty:
            errors.append(("extra", inputs.extra_uncertainty))
        errors.extend(inputs.own_errors)
        return errors

    def _try(self, name: str, step: int, keys: list, values: list, effects: list[float]) -> bool:
        """Move one input, and raise `effects` to what that does. False if it met a limit."""
        inputs = self.inputs
        original, probe = getattr(inputs, name), inputs.probe
        setattr(inputs, name, min(original + step, _SATURATED) if name == "rh" else original + step)
        if name == "t" and inputs.matched and probe is not None:
            inputs.probe += step
        self._nudged.solve(self.mode, inputs, self.setup)
        setattr(inputs, name, original)
        inputs.probe = probe
        free = not self._nudged.limited
        for index in range(len(keys)):
            if values[index] is not None:
                moved = self._nudged.value(keys[index])
                if moved is None:
                    free = False
                else:
                    effects[index] = max(effects[index], abs(moved - values[index]))
        return free
