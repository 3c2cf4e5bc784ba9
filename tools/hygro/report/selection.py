"""The readings that --from, --to and --place choose."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from hygro.errors import UserError
from hygro.files.row import Row
from hygro.report.series import NO_PLACE


@dataclass(frozen=True)
class Period:
    """By the time as the file shows it."""

    start: datetime = datetime.min
    end: datetime = datetime.max

    @property
    def is_chosen(self) -> bool:
        return self != Period()

    def holds(self, row: Row) -> bool:
        if row.time is None:
            return not self.is_chosen
        return self.start <= row.time.replace(tzinfo=None) <= self.end


def parse_period(start: str | None, end: str | None) -> Period:
    first = _time(start, "--from") if start is not None else datetime.min
    last = _time(end, "--to") if end is not None else datetime.max
    if end and len(end) <= len("2026-03-14"):
        last += timedelta(days=1, microseconds=-1)
    return Period(first, last)


def _time(typed: str, flag: str) -> datetime:
    try:
        return datetime.fromisoformat(typed).replace(tzinfo=None)
    except ValueError:
        raise UserError(f"{flag} {typed} is not a time; write it like 2026-03-14T08:00") from None


def within(rows: Iterable[Row], period: Period) -> Iterator[Row]:
    is_empty = True
    for row in filter(period.holds, rows) if period.is_chosen else rows:
        is_empty = False
        yield row
    if is_empty:
        raise empty_period()


def empty_period() -> UserError:
    return UserError("no reading lies between --from and --to; widen them")


def at_places(rows: Iterable[Row], wanted: list[str]) -> Iterator[Row]:
    """All the rows, if no place is wanted."""
    seen: dict[str, None] = {}
    for row in rows:
        seen[row.place or NO_PLACE] = None
        if not wanted or (row.place or NO_PLACE) in wanted:
            yield row
    check_places(wanted, list(seen), "--place")


def check_places(wanted: Iterable[str], present: list[str], flag: str) -> None:
    for name in wanted:
        if name not in present:
            raise UserError(f"{flag} {name} has no readings; the places are: {', '.join(present)}")
