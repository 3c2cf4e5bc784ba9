"""The contents of the report: facts, statistics, limits, plots and the chart."""

from typing import Any, NamedTuple

import numpy as np

from humidair.quantities import KEYS
from hygro.chart.embed import points_svg
from hygro.files.journal import Journal, counted
from hygro.files.reader import AirFile
from hygro.report import equipment
from hygro.report.equipment import Fact
from hygro.report.limits import Excess, Limit, excesses
from hygro.report.page import render
from hygro.report.plots import TimeAxis, plot
from hygro.report.series import Series, duration_text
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
_DOUBTS = {
    "suspect": "marked as suspect in the file",
    "near_dry": "too dry for the sensor to give a trustworthy dew point",
    "upper_bound": "only an upper bound on the pressure dew point",
    "sample_too_cold": "from a sample that was hardly warmer than its dew point",
    "unmatched": "from a psychrometer whose two thermometers were not matched",
    "wick_drying": "from a wick that seemed to be drying",
}
_CHART_CELLS = 200  # across the readings' own range
_LISTED_SETUPS = 6


class Statistic(NamedTuple):
    label: str
    unit: str
    mean: str
    deviation: str
    lowest: str
    lowest_at: str
    highest: str
    highest_at: str


def wanted_keys(columns: tuple[str, ...], limits: list[Limit]) -> tuple[str, ...]:
    """What has to be computed for a report on a file with these columns."""
    extras = [key for key in KEYS[KEYS.index("probe_c") :] if key in columns]
    return tuple(dict.fromkeys((*_AIR_KEYS, *extras, *(limit.key for limit in limits))))


def report_page(series: Series, air: AirFile, title: str, system: str, limits: list[Limit]) -> str:
    journal = air.journal
    keys = [key for key in series.values if series.has(key)]
    if series.flags["pressure_assumed"] >= len(series) and "pressure_dew_point_c" not in keys:
        keys.remove("pressure_pa")  # it was never measured
    passed = [excess for limit in limits for excess in excesses(series, limit)]
    axis = TimeAxis(series)
    return render(
        "report.html",
        title=title,
        facts=_facts(series, journal, Shown("pressure_pa", system), "pressure_pa" in keys),
        warnings=warnings_of(series, journal) + _flag_warnings(series),
        statistics=[_statistic(series, Shown(key, system)) for key in keys],
        limits=[_limit_row(series, excess, system) for excess in passed],
        has_durations=bool(series.duration_s.any()),
        axis=axis,
        plots=[
            plot(series, axis, group, system, limits) for group in _groups(series, keys, limits)
        ],
        chart=_chart(series, system),
        setups=_setups(series),
        preamble=air.preamble[:8],
        flags=[f"{flag} ({count:,})" for flag, count in series.flags.most_common(20)],
        journal=journal,
    )


def warnings_of(series: Series, journal: Journal) -> list[str]:
    doubts = [note.removeprefix("warning: ") for note in journal.notes if "warning: " in note]
    return series.remarks + [f"{doubt[0].upper()}{doubt[1:]}." for doubt in doubts[:10]]


def _flag_warnings(series: Series) -> list[str]:
    return [
        f"Included: {counted(count, 'reading')}, {doubt}."
        for flag, doubt in _DOUBTS.items()
        if (count := series.flags[flag])
    ]


def period_text(series: Series) -> str:
    text = f"{series.when(0)} to {series.when(-1)}"
    if series.axis == "line":
        return text
    zone = f" {series.zone}" if series.zone and series.axis == "time" else ""
    return f"{text}{zone} ({duration_text(series.position[-1] - series.position[0])})"


def _facts(series: Series, journal: Journal, pressure: Shown, has_pressure: bool) -> list[Fact]:
    readings = f"{len(series):,}"
    if series.duration_s.any():
        usual_s = float(np.median(series.duration_s[series.duration_s > 0]))
        readings += f", typically every {duration_text(usual_s)}"
    facts = [("File", journal.name), ("Period", period_text(series)), ("Readings", readings)]
    if series.runs:
        names = [str(run) if run else "spot readings" for run in series.runs]
        facts.append(("Runs" if len(names) > 1 else "Run", ", ".join(names)))
    if series.duration_s.any():
        facts.append(("Gaps", _gaps_text(series)))
    if not has_pressure:
        assumed = pressure.text(float(np.median(series.values["pressure_pa"])))
        facts.append(("Pressure", f"{assumed}, assumed"))
    return facts


def _gaps_text(series: Series) -> str:
    missed_s = (np.diff(series.position) - series.duration_s[:-1])[series.gap_after[:-1]]
    missed_s = missed_s[missed_s > 0]
    if not len(missed_s):
        return "none"
    text = f"{len(missed_s):,}, lasting {duration_text(missed_s.sum())}"
    return text if len(missed_s) == 1 else f"{text}; the longest {duration_text(missed_s.max())}"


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


def _limit_row(series: Series, excess: Excess, system: str) -> dict[str, Any]:
    shown = Shown(excess.key, system)
    longest = ""
    if excess.longest_start is not None and excess.longest_s:
        longest = f"{duration_text(excess.longest_s)}, from {series.when(excess.longest_start)}"
    share = f"{excess.share * 100:.1f} %"
    return {
        "label": f"{shown.label} {excess.side} {shown.text(excess.bound)}",
        "passed": excess.readings > 0,
        "time": duration_text(excess.seconds) if excess.readings else "never",
        "readings": f"{excess.readings:,}",
        "share": "< 0.1 %" if excess.readings and excess.share < 0.0005 else share,
        "episodes": f"{excess.episodes:,}",
        "longest": longest,
    }


def _groups(series: Series, keys: list[str], limits: list[Limit]) -> list[list[str]]:
    groups = [[key for key in group if key in keys] for group in _PLOTS if group[0] in keys]
    if np.ptp(series.values["pressure_pa"]) == 0 and ["pressure_pa"] in groups:
        groups.remove(["pressure_pa"])
    plotted = {key for group in groups for key in group}
    others = dict.fromkeys(limit.key for limit in limits if limit.key not in plotted)
    return groups + [[key] for key in others]


def _chart(series: Series, system: str) -> str:
    """Of the readings that would share a dot, one is drawn. An outlier has a dot to itself."""
    t_c, rh_pct = series.values["t_c"], series.values["rh_pct"]
    column, row = (np.round(x / (np.ptp(x) or 1) * _CHART_CELLS) for x in (t_c, rh_pct))
    _, kept = np.unique(column * 2 * _CHART_CELLS + row, return_index=True)
    pressure_pa = float(np.median(series.values["pressure_pa"]))
    points = t_c[kept].tolist(), rh_pct[kept].tolist()
    return points_svg(*points, pressure_pa, system, count=len(series))


def _setups(series: Series) -> list[tuple[str, list[Fact]]]:
    """Each way in which the instrument was set up, headed by when it first was."""
    described: list[tuple[str, list[Fact]]] = []
    for first, setup in series.setups:
        calibration = equipment.calibration_facts(setup) or [("Calibration", "none recorded")]
        facts = equipment.instrument_facts(setup) + calibration
        if all(facts != earlier for _, earlier in described):
            found = np.flatnonzero(series.order == first)
            described.append((f"From {series.when(int(found[0]))}" if len(found) else "", facts))
    if more := described[_LISTED_SETUPS:]:
        described[_LISTED_SETUPS:] = [(f"And {counted(len(more), 'more setup')}", [])]
    return described
