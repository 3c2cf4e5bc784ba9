"""A series' readings on the psychrometric chart."""

from collections.abc import Sequence

import numpy as np

from hygro.chart.embed import points_svg
from hygro.report.gaps import Floats
from hygro.report.limits import Limit
from hygro.report.series import Series

_CHART_CELLS = 200  # across the readings' own range
_FEWEST_READINGS = 10
_BEYOND_K = 3


def deserves_chart(series: Series, places: int) -> bool:
    """A chart takes half a page, which a few readings at one of several places do not earn."""
    return places == 1 or len(series) >= _FEWEST_READINGS


def chart_svg(series: Series, system: str, limits: Sequence[Limit] = ()) -> str:
    """Of the readings that would share a dot, one is drawn. An outlier has a dot to itself."""
    t_c, rh_pct = series.values["t_c"], series.values["rh_pct"]
    column, row = (np.round(x / (np.ptp(x) or 1) * _CHART_CELLS) for x in (t_c, rh_pct))
    _, kept = np.unique(column * 2 * _CHART_CELLS + row, return_index=True)
    pressure_pa = float(np.median(series.values["pressure_pa"]))
    points = t_c[kept].tolist(), rh_pct[kept].tolist()
    return points_svg(*points, pressure_pa, system, count=len(series), box=_box(t_c, limits))


def _box(t_c: Floats, limits: Sequence[Limit]) -> tuple[float, float, float, float] | None:
    """A side that has no limit is put beyond the readings."""
    ends = {(x.key, side): bound for x in limits for side, bound in x.sides()}
    if not any(key in ("t_c", "rh_pct") for key, _ in ends):
        return None
    all_c = [
        float(t_c.min()),
        float(t_c.max()),
        *(c for (key, _), c in ends.items() if key == "t_c"),
    ]
    return (
        ends.get(("t_c", "below"), max(min(all_c) - _BEYOND_K, -60)),
        ends.get(("t_c", "above"), max(all_c) + _BEYOND_K),
        ends.get(("rh_pct", "below"), 0),
        ends.get(("rh_pct", "above"), 100),
    )
