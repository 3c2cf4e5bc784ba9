"""One reading from a file, and the two things that its air can be computed from."""

import json
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from typing import Any, NamedTuple

from humidair import State
from humidair.constants import SATURATED
from humidair.quantities import AIR_KEYS
from hygro.files.writer import UNCERTAINTY_COLUMN, declared_uncertainty
from instrument.measure.reading import Reading
from instrument.sensing.sample import Sample


class Pair(NamedTuple):
    """Two properties from a table, in their keys' units."""

    first_key: str
    first: float
    second_key: str
    second: float
    pressure_pa: int


class Logged(NamedTuple):
    """A sample from the instrument's log, with its setup as JSON."""

    sample: tuple[int | None, int | None, int | None, int | None, int]
    setup: str


Given = Pair | Logged


class Outcome(NamedTuple):
    texts: str  # joined by commas, which takes a tenth of the memory of a list
    flags: tuple[str, ...]
    problem: str | None


@dataclass(slots=True)
class Row:
    line: int  # for a binary log, the count of its entries
    given: Given
    time: datetime | None = None
    elapsed_s: float | None = None
    flags: tuple[str, ...] = ()
    run: int | None = None
    setup: dict[str, Any] | None = None
    texts: dict[str, str] = field(default_factory=dict)  # what is known already; "" for no value
    place: str | None = None  # which of a file's sensors or places it is from

    @property
    def state(self) -> State:
        """Equal rows share one, so it must not be changed."""
        solved = solve(self.given)
        return solved.result.state if isinstance(solved, Reading) else solved

    @property
    def time_text(self) -> str | None:
        if self.time is None:
            return None
        return self.time.isoformat("T", "milliseconds" if self.time.microsecond else "seconds")

    def text(self, key: str) -> str | None:
        """The value as a JSON number, or None where it does not exist."""
        text = self.texts.get(key)
        if text is None and (key in AIR_KEYS or isinstance(self.given, Logged)):
            text = texts_of(solve(self.given), (key,))[0]
        return text or None

    def value(self, key: str) -> float | None:
        text = self.text(key)
        return None if text is None else float(text)

    @property
    def mode(self) -> str | None:
        return self.texts.get("mode") or (self.setup or {}).get("mode")

    def cells(self) -> dict[str, Any]:
        """All that is known already, for a `TableWriter`."""
        cells = {"time": self.time_text, "flags": self.flags, "place": self.place, **self.texts}
        if self.run is not None:
            cells["run"] = self.run
        if self.elapsed_s is not None:
            cells["elapsed_s"] = f"{self.elapsed_s:.12g}"
        if self.setup:
            cells.update(mode=self.mode, setup=self.setup)
        return cells


def texts_of(solved: State | Reading, keys: tuple[str, ...]) -> list[str]:
    """An empty text is no value."""
    if isinstance(solved, State):
        return [key in AIR_KEYS and solved.text(key) or "" for key in keys]
    known, text = solved.keys, solved.result.text
    texts = [key in known and text(key) or "" for key in keys]
    if UNCERTAINTY_COLUMN in keys:
        texts[keys.index(UNCERTAINTY_COLUMN)] = declared_uncertainty(solved) or ""
    return texts


@lru_cache(maxsize=2048)
def solve(given: Given) -> State | Reading:
    return solve_into(given, State(), Reading())


def solve_into(given: Given, state: State, reading: Reading) -> State | Reading:
    """Raises AirError for a pair that no air has. A logged fault stays in its Reading."""
    if isinstance(given, Pair):
        _fill(state, given)
        return state
    reading.update(Sample(*given.sample), _parsed_setup(given.setup))
    return reading


_parsed_setup = lru_cache(maxsize=16)(json.loads)


def _fill(state: State, pair: Pair) -> None:
    first_key, first, second_key, second, pressure = pair
    t, other = round(first * 1000), round(second * 1000)
    if (first_key, second_key) == ("t_c", "rh_pct"):
        state.from_rh(t, other, pressure)
    elif (first_key, second_key) == ("t_c", "dew_point_c") and other > t:
        # In fog, rounding and sensor error do this. It is clipped or refused as its RH would be.
        state.from_rh(other, SATURATED, pressure)
        state.from_rh(t, state.rh_at(t), pressure)
    elif (first_key, second_key) == ("t_c", "wet_bulb_c") and other > t >= 0:
        state.from_psychrometer(t, other, pressure)
    else:
        from humidair import pairs

        pairs.solve(state, pressure, **{first_key: first, second_key: second})
