"""The drying report: every reading by place and day, and how the places differ."""

import math
import re
from collections import defaultdict
from statistics import fmean
from typing import NamedTuple

from hygro.files.reader import AirFile
from hygro.files.row import Row
from hygro.report import provenance
from hygro.report.page import render
from hygro.report.plots import TimeAxis, places_plots
from hygro.report.request import Request
from hygro.report.selection import check_places
from hygro.report.series import NO_PLACE, clock_text, collect
from hygro.report.shown import Shown
from instrument.measure.verdict import MARGIN_WIDENING

_RATIO = "mixing_ratio_g_kg"
_KEYS = ("t_c", "rh_pct", "dew_point_c", _RATIO)
_NOT_DATED = "not dated"
# What the others are compared with: the first of these that names a place, else the first place.
_REFERENCES = (r"unaffected|reference|control", r"outside|outdoor|exterior")
_INLET, _OUTLET = r"\b(in|inlet|intake)\b", r"\b(out|outlet|exhaust)\b"
_DEHUMIDIFIER = r"dehu|\bdh|dr[yi]er|desiccant|^outlet"

Days = dict[str, list[Row]]


class Pair(NamedTuple):
    first: str
    second: str  # which is taken from the first

    @property
    def is_dehumidifier(self) -> bool:
        return _is_inlet_of(*self) and bool(re.search(_DEHUMIDIFIER, self.second, re.I))


def page(air: AirFile, request: Request) -> str:
    rows = list(request.rows(air, (*_KEYS, "pressure_pa")))
    series = collect(rows, (*_KEYS, "pressure_pa"), air.is_typical_year)
    places = _by_place_and_day(rows)
    check_places((name for pair in request.pairs for name in pair), list(places), "--between")
    pairs = [Pair(*names) for names in request.pairs] or _usual_pairs(list(places))
    shown = [Shown(key, request.system) for key in _KEYS]
    axis = TimeAxis(series, shows_gaps=False)
    differences = {pair: _differences(places, pair, shown, request) for pair in pairs}
    has_repeats = any(len(day) > 1 for days in places.values() for day in days.values())
    return render(
        "drying.html",
        title=request.title or "Drying report",
        job=request.job,
        shown=shown,
        axis=axis,
        plots=[
            plot
            for key in (_RATIO, "rh_pct", "t_c")
            for plot in places_plots(series, axis, Shown(key, request.system))
        ],
        differences=differences,
        accuracy=request.accuracy.statement(request.system),
        means={name: _means(days, shown) for name, days in places.items() if has_repeats},
        readings={name: _readings(days, shown) for name, days in places.items()},
        **provenance.describe(series, air, request.system),
    )


def _by_place_and_day(rows: list[Row]) -> dict[str, Days]:
    places: dict[str, Days] = {row.place or NO_PLACE: defaultdict(list) for row in rows}
    for row in sorted(rows, key=lambda row: row.time_text or _NOT_DATED):
        places[row.place or NO_PLACE][str(row.time.date()) if row.time else _NOT_DATED].append(row)
    return places


def _usual_pairs(names: list[str]) -> list[Pair]:
    """Each inlet less its outlet, and every other place less the reference."""
    across = [Pair(a, b) for a in names for b in names if _is_inlet_of(a, b)]
    rooms = [name for name in names if not any(name in pair for pair in across)]
    named = (name for words in _REFERENCES for name in rooms if re.search(words, name, re.I))
    reference = next(named, rooms[0] if rooms else "")
    return [Pair(name, reference) for name in rooms if name != reference] + across


def _is_inlet_of(inlet: str, outlet: str) -> bool:
    """ "Dehu 2 in" is that of "Dehu 2 out"."""
    stem, found = re.subn(_INLET, "|", inlet.lower())
    return bool(found) and stem == re.sub(_OUTLET, "|", outlet.lower())


def _mean(rows: list[Row], key: str) -> float:
    """NaN if any lacks it, as bone-dry air lacks a dew point."""
    return fmean(math.nan if (value := row.value(key)) is None else value for row in rows)


def _differences(
    places: dict[str, Days], pair: Pair, shown: list[Shown], request: Request
) -> list[list[str]]:
    """For each day on which both were read: the differences, a ±, and what they show."""
    table, ratio = [], shown[-1]
    for day in filter(places[pair.second].__contains__, places[pair.first]):
        both = [places[name][day] for name in pair]
        deltas = [_mean(both[0], key) - _mean(both[1], key) for key in _KEYS]
        wettest = (max(rows, key=lambda row: row.value(_RATIO) or 0) for rows in both)
        errors = (request.accuracy.of(row, _RATIO) or 0 for row in wettest)
        spread = math.hypot(*errors) * MARGIN_WIDENING
        finding = "no clear difference"
        if abs(deltas[-1]) > spread and ratio.spread(abs(deltas[-1])) != ratio.spread(spread):
            finding = f"{pair.second if deltas[-1] > 0 else pair.first} is drier"
        cells = [column.spread(delta, plus=True) for column, delta in zip(shown, deltas)]
        table.append([day, *cells, f"±{ratio.spread(spread)}", finding])
    return table


def _means(days: Days, shown: list[Shown]) -> list[list[str]]:
    return [
        [day, f"{len(rows):,}", *(column.number(_mean(rows, column.key)) for column in shown)]
        for day, rows in days.items()
    ]


def _readings(days: Days, shown: list[Shown]) -> list[list[str]]:
    return [
        [day, _clock(row), *(c.number(row.value(c.key)) for c in shown), provenance.remarks(row)]
        for day, rows in days.items()
        for row in rows
    ]


def _clock(row: Row) -> str:
    if row.time:
        return row.time.strftime("%H:%M:%S")
    return "" if row.elapsed_s is None else clock_text(row.elapsed_s)
