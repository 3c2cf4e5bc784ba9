"""A chart of readings, to go inside a web page."""

import re
from collections.abc import Iterable

from hygro.chart.contents import Chart, Limits
from hygro.chart.drawing import draw
from hygro.chart.saving import render

_SIZE = (640, 430)


def points_svg(
    t_c: Iterable[float],
    rh_pct: Iterable[float],
    pressure_pa: float = 101325,
    system: str = "si",
    layout: str = "carrier",
    count: int | None = None,
    box: tuple[float, float, float, float] | None = None,
) -> str:
    """An `<svg>` element that fills the width it is given, with its axes fitted to the points.

    `count` is how many readings the points stand for, if the caller has already thinned them.
    `box` outlines limits: the lowest and highest temperature, then the lowest and highest RH.
    """
    chart = Chart(pressure_pa, layout, system, _SIZE, limits=Limits(*box) if box else None)
    for reading in zip(t_c, rh_pct):
        chart.readings.add(*reading)
    chart.readings.count = count or chart.readings.count
    svg = render(draw(chart, embedded=True).figure, "svg").decode()
    svg = svg[svg.index("<svg") :]
    svg = re.sub(
        r' width="[\d.]+pt" height="[\d.]+pt"',
        ' role="img" aria-label="Psychrometric chart"',
        svg,
        count=1,
    )
    # Its style sheet would apply to the whole page.
    svg = re.sub(r"<style.*?</style>", "", svg, count=1)
    return re.sub(r"\s*\n\s*", " ", svg)
