"""The contents of the report: facts, statistics, limits, plots and the chart."""

from typing import Any, NamedTuple

import numpy as np

from humidair.quantities import KEYS
from hygro.files.reader import AirFile
from hygro.report import provenance
from hygro.report.charts import chart_svg, deserves_chart
from hygro.report.limits import Limit, check_measured, excesses
from hygro.report.page import render
from hygro.report.plots import TimeAxis, plot
from hygro.report.request import Request
from hygro.report.series import Series
from hygro.report.shown import Shown

_AIR_KEYS = ("t_c", "rh_pct", "dew_point_c", "wet_bulb_c", "mixing_ratio_g_kg", "pressure_pa")
# One plot each, if the file has its first key.
_PLOTS = (
    ("pressure_dew_point_c", "reference_dew_point_c"),
    ("dew_margin_k",),
    ("t_c", "dew_point_c", "probe_c"),
    ("rh_pct", "surface_rh_pct", "sensor_rh_pct"),
    ("mixing_ratio_g_kg",),
    ("pressure_pa",),
)


class Statistic(NamedTuple):
    label: str
    unit: str
    mean: str
    deviation: str
    lowest: str
    lowest_at: str
    highest: str
    highest_at: str


def _wanted_keys(columns: tuple[str, ...], limits: list[Limit]) -> tuple[str, ...]:
    """What has to be computed for a report on a file with these columns."""
    extras = [key for key in KEYS[KEYS.index("probe_c") :] if key in columns]
    return tuple(dict.fromkeys((*_AIR_KEYS, *extras, *(limit.key for limit in limits))))


def page(air: AirFile, request: Request) -> str:
    keys = _wanted_keys(air.columns, request.limits)
    limited = tuple(limit.key for limit in request.limits)
    series = request.series(air, keys, limited)
    check_measured(series, request.limits)
    if provenance.is_pressure_assumed(series):
        keys = tuple(key for key in keys if key != "pressure_pa")
    places = series.by_place()
    return render(
        "report.html",
        title=request.title or "Temperature and humidity",
        places={name: _place(part, keys, request, len(places)) for name, part in places.items()},
        accuracy=request.accuracy.statement(request.system, series.has("probe_c")),
        **provenance.describe(series, air, request.system),
    )


def _place(
    series: Series, wanted: tuple[str, ...], request: Request, places: int
) -> dict[str, Any]:
    system, limits = request.system, request.limits
    keys, axis = list(filter(series.has, wanted)), TimeAxis(series)
    is_drawn = places == 1 or len(series) > 2
    groups = _groups(series, keys, limits) if is_drawn else []
    return {
        "facts": provenance.reading_facts(series),
        "statistics": [_statistic(series, Shown(key, system)) for key in keys],
        "limits": excesses(series, limits, system),
        "has_durations": bool(series.duration_s.any()),
        "axis": axis,
        "plots": [plot(series, axis, group, system, limits) for group in groups],
        "chart": chart_svg(series, system) if deserves_chart(series, places) else None,
    }


def _statistic(series: Series, shown: Shown) -> Statistic:
    values = series.values[shown.key]
    lowest, highest = int(np.nanargmin(values)), int(np.nanargmax(values))
    return Statistic(
        shown.label,
        shown.unit,
        shown.number(float(np.nanmean(values))),
        shown.spread(float(np.nanstd(values))),
        shown.number(values[lowest]),
        series.when(lowest),
        shown.number(values[highest]),
        series.when(highest),
    )


def _groups(series: Series, keys: list[str], limits: list[Limit]) -> list[list[str]]:
    groups = [[key for key in group if key in keys] for group in _PLOTS if group[0] in keys]
    if np.ptp(series.values["pressure_pa"]) == 0 and ["pressure_pa"] in groups:
        groups.remove(["pressure_pa"])
    plotted = {key for group in groups for key in group}
    others = dict.fromkeys(
        limit.key for limit in limits if limit.key in keys and limit.key not in plotted
    )
    return groups + [[key] for key in others]
