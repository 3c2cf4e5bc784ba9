"""The ± of a reading: the instrument's own where the file has its setup, else an assumed one."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from humidair import AirError, State
from humidair.quantities import AIR_KEYS
from hygro.calculator.typed import Span, parse_value
from hygro.errors import UserError
from hygro.files.row import Logged, Row, solve
from hygro.report.shown import Shown
from instrument.measure.reading import Reading
from instrument.measure.verdict import MARGIN_WIDENING
from instrument.sensing.sample import Sample
from instrument.storage.settings_table import MODES

MEASURED = ("t_c", "rh_pct", "probe_c")
MARGIN = "dew_margin_k"
_NAMES = {"t": "t_c", "rh": "rh_pct", "surface": "probe_c", "probe": "probe_c"}
_ASSUMED = {"t_c": 0.5, "rh_pct": 3.0, "probe_c": 0.5}  # an ordinary logger's or gauge's


def spread_key(key: str) -> str:
    """Under which a row or a series holds the ± of `key`."""
    return "±" + key


@dataclass
class Accuracy:
    """Finds the ± of rows, and remembers whether it had to assume any."""

    given: dict[str, float]
    was_used: bool = False

    def of(self, row: Row, key: str) -> float | None:
        """None where there is no value, or only a bound."""
        if reading := own_reading(row):
            return reading.uncertainty(key)
        self.was_used = True
        measured, pressure_pa = _measured(row), row.state.pressure
        if (value := derived(key, measured, pressure_pa)) is None:
            return None
        effects = []
        for name, step in (_ASSUMED | self.given).items():
            if name in measured:
                moved = (measured | {name: measured[name] + way} for way in (step, -step))
                found = [derived(key, inputs, pressure_pa) for inputs in moved]
                effects.append(max((abs(x - value) for x in found if x is not None), default=0))
        return math.hypot(*effects) * (MARGIN_WIDENING if key == MARGIN else 1)

    def margin(self, row: Row) -> tuple[float | None, float | None]:
        """With its ±. Where the air may be bone dry there is none, and it is the least possible."""
        if reading := own_reading(row):
            result = reading.upper_limit() if reading.is_bound(MARGIN) else reading.result
            return result.value(MARGIN), reading.uncertainty(MARGIN)
        self.was_used = True
        measured, errors = _measured(row), _ASSUMED | self.given
        if measured["rh_pct"] > errors["rh_pct"]:
            return derived(MARGIN, measured, row.state.pressure), self.of(row, MARGIN)
        errors["probe_c"] *= -1
        worst = {name: value + errors[name] for name, value in measured.items()}
        return derived(MARGIN, worst, row.state.pressure), None

    def added(self, rows: Iterable[Row], keys: tuple[str, ...]) -> Iterator[Row]:
        """Gives each row the ± of `keys`. They are costly and change slowly, so are shared."""
        known: dict[tuple, dict[str, str]] = {}
        setup = None
        for row in rows:
            if row.setup is not setup:
                setup, known = row.setup, {}
            cell = tuple(row.texts.get(key, "").partition(".")[0] for key in MEASURED)
            if cell not in known:
                known[cell] = {spread_key(key): str(self.of(row, key) or "") for key in keys}
            row.texts.update(known[cell])
            yield row

    def statement(self, system: str, surface: bool = False) -> str:
        if not self.was_used:
            return "Each ± is the instrument's own, at 95 %."
        t_k, rh_pct, probe_k = (_ASSUMED | self.given).values()
        degrees = Shown(MARGIN, system)
        parts = [f"±{degrees.text(t_k)} in the air's temperature", f"±{rh_pct:g} %RH"]
        parts += [f"±{degrees.text(probe_k)} at the surface"] if surface else []
        return (
            f"Where the file holds no uncertainties, these are assumed, at 95 %: {', '.join(parts)}"
            + ("." if self.given else ". Give the instrument's own with --accuracy.")
        )


def parse_accuracy(words: list[str]) -> Accuracy:
    given = {}
    for word in words:
        name, _, typed = (part.strip() for part in word.partition("="))
        if name not in _NAMES or not typed:
            raise UserError(f"--accuracy {word} is not understood; write t=0.3, rh=2 or surface=1F")
        kind = "percent" if name == "rh" else "difference"
        given[_NAMES[name]] = parse_value(typed.lstrip("±"), kind, "--accuracy", Span(0.01, 20))
    return Accuracy(given)


def _measured(row: Row) -> dict[str, float]:
    return {name: value for name in MEASURED if (value := row.value(name)) is not None}


def derived(key: str, measured: dict[str, float], pressure_pa: int) -> float | None:
    """A quantity from the temperatures and the RH of another maker's instrument."""
    if key in measured:
        return measured[key]
    state = State()
    try:
        rh_pct = min(max(measured["rh_pct"], 0), 100)
        state.from_rh(round(measured["t_c"] * 1000), round(rh_pct * 1000), pressure_pa)
    except AirError:
        return None
    if key != MARGIN:
        return state.value(key) if key in AIR_KEYS else None
    wet_at = state.dew_point if state.frost_point is None else state.frost_point
    return (
        measured["probe_c"] - wet_at / 1000
        if wet_at is not None and "probe_c" in measured
        else None
    )


def own_reading(row: Row) -> Reading | None:
    """The instrument's reading behind a row of a log, or of a log's CSV."""
    if isinstance(row.given, Logged):
        solved = solve(row.given)
        return solved if isinstance(solved, Reading) else None
    if not row.setup or row.setup.get("mode") not in MODES:
        return None
    # A CSV holds calibrated values, so find the sample that the calibration turns into them.
    wanted = _thousandths(map(row.value, MEASURED))
    pressure_pa = None if "pressure_assumed" in row.flags else row.state.pressure
    reading, raw = Reading(), wanted
    for _ in range(6):
        try:
            reading.update(Sample(raw[0], raw[1], raw[2], pressure_pa), row.setup)
        except (LookupError, TypeError, AttributeError, ArithmeticError):  # a CSV can be edited
            return None
        found = _thousandths(map(reading.value, MEASURED))
        if any(w is not None and f is None for w, f in zip(wanted, found)):
            return None
        misses = [0 if w is None or f is None else w - f for w, f in zip(wanted, found)]
        if not any(abs(miss) > 1 for miss in misses):
            return reading
        raw = [None if value is None else value + miss for value, miss in zip(raw, misses)]
    return None


def _thousandths(values: Iterable[float | None]) -> list[int | None]:
    return [None if value is None else round(value * 1000) for value in values]
