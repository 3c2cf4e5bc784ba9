"""What the command line asks of a page, and the readings that it chooses."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from hygro.files.reader import AirFile
from hygro.files.row import Row
from hygro.report.limits import Limit
from hygro.report.selection import Period, at_places, within
from hygro.report.series import Series, collect
from hygro.report.uncertainty import Accuracy, spread_key


class Job(NamedTuple):
    """What is left empty is a line to fill in by hand."""

    name: str
    operator: str
    instrument: str
    calibration: str


@dataclass
class Request:
    title: str | None
    system: str
    period: Period
    places: list[str]
    limits: list[Limit]
    accuracy: Accuracy
    job: Job
    pairs: list[list[str]]  # of places to compare

    def rows(self, air: AirFile, keys: tuple[str, ...]) -> Iterator[Row]:
        return within(at_places(air.rows(keys), self.places), self.period)

    def series(self, air: AirFile, keys: tuple[str, ...], uncertain: tuple[str, ...]) -> Series:
        """Of `keys`, and of the ± of those that are `uncertain`."""
        rows = self.rows(air, keys)
        if uncertain:
            rows = self.accuracy.added(rows, uncertain)
        return collect(rows, (*keys, *map(spread_key, uncertain)), air.is_typical_year)
