"""A series' readings on the psychrometric chart."""

import numpy as np

from hygro.chart.embed import points_svg
from hygro.report.series import Series

_CHART_CELLS = 200  # across the readings' own range
_FEWEST_READINGS = 10


def deserves_chart(series: Series, places: int) -> bool:
    """A chart takes half a page, which a few readings at one of several places do not earn."""
    return places == 1 or len(series) >= _FEWEST_READINGS


def chart_svg(series: Series, system: str) -> str:
    """Of the readings that would share a dot, one is drawn. An outlier has a dot to itself."""
    t_c, rh_pct = series.values["t_c"], series.values["rh_pct"]
    column, row = (np.round(x / (np.ptp(x) or 1) * _CHART_CELLS) for x in (t_c, rh_pct))
    _, kept = np.unique(column * 2 * _CHART_CELLS + row, return_index=True)
    pressure_pa = float(np.median(series.values["pressure_pa"]))
    points = t_c[kept].tolist(), rh_pct[kept].tolist()
    return points_svg(*points, pressure_pa, system, count=len(series))
