"""The conservation report: what each place's climate does to a collection."""

from typing import Any

import numpy as np

from hygro.files.reader import AirFile
from hygro.report import provenance
from hygro.report.charts import chart_svg, deserves_chart
from hygro.report.climate import KEYS, Climate
from hygro.report.gaps import Marks
from hygro.report.limits import Limit, check_measured, excesses
from hygro.report.page import render
from hygro.report.plots import TimeAxis, plot
from hygro.report.request import Request
from hygro.report.series import Series
from hygro.report.shown import Shown

_USUAL_LIMITS = [Limit("t_c", 16, 25), Limit("rh_pct", 40, 60)]


def page(air: AirFile, request: Request) -> str:
    limits, system = request.limits or _USUAL_LIMITS, request.system
    keys = tuple(dict.fromkeys((*KEYS, *(limit.key for limit in limits))))
    series = request.series(air, (*keys, "pressure_pa"), keys)
    check_measured(series, limits)
    places = {name: Climate(part, limits, system) for name, part in series.by_place().items()}
    contents = provenance.describe(series, air, system)
    contents["warnings"] += provenance.unread_warning(air.journal)
    stated = "; ".join(limit.text(system) for limit in limits)
    contents["facts"].append(("Limits", stated + ("" if request.limits else " (the default)")))
    return render(
        "conservation.html",
        title=request.title or "Conservation report",
        job=request.job,
        overview=[(name, place.figures(place.everything)) for name, place in places.items()],
        places={name: _place(climate, len(places)) for name, climate in places.items()},
        degrees=Shown("t_c", system).unit,
        accuracy=request.accuracy.statement(system),
        **contents,
    )


def _place(climate: Climate, places: int) -> dict[str, Any]:
    series, limits, system = climate.series, climate.limits, climate.system
    axis = TimeAxis(series)
    keys = [key for key in dict.fromkeys((*KEYS, *(x.key for x in limits))) if series.has(key)]
    is_drawn = deserves_chart(series, places)
    return {
        "facts": provenance.reading_facts(series),
        "findings": climate.findings(),
        "months": {name: climate.figures(among) for name, among in _months(series).items()},
        "limits": excesses(series, limits, system),
        "has_durations": bool(series.duration_s.any()),
        "axis": axis,
        "plots": [plot(series, axis, [key], system, limits) for key in keys if is_drawn],
        "chart": chart_svg(series, system, limits) if is_drawn else None,
    }


def _months(series: Series) -> dict[str, Marks]:
    if series.axis != "time":
        return {}
    months = series.position.astype("datetime64[s]").astype("datetime64[M]")
    style = "%b" if series.is_typical_year else "%Y-%m"
    return {month.item().strftime(style): months == month for month in np.unique(months)}
