"""The coating report: a row a reading, with GO or NO GO (ISO 8502-4)."""

from collections import Counter
from typing import NamedTuple

from hygro.errors import UserError
from hygro.files.journal import counted
from hygro.files.reader import AirFile
from hygro.files.row import Row
from hygro.report import provenance
from hygro.report.inspection import Inspection, inspect, limits_for
from hygro.report.limits import check_measured
from hygro.report.page import render
from hygro.report.plots import TimeAxis, places_plots
from hygro.report.request import Request
from hygro.report.series import collect
from hygro.report.shown import Shown
from hygro.report.uncertainty import MARGIN
from instrument.measure.verdict import FAIL, PASS, UNDECIDED

_MEASURED = ("rh_pct", "t_c", "probe_c")
_KEYS = (*_MEASURED, "dew_point_c", "frost_point_c", "pressure_pa")
_FEWEST_PLOTTED = 5


class Line(NamedTuple):
    when: str
    place: str
    numbers: list[str]
    is_go: bool
    remarks: str


def page(air: AirFile, request: Request) -> str:
    system = request.system
    keys = tuple(dict.fromkeys((*_KEYS, *(x.key for x in request.limits if x.key != MARGIN))))
    rows, left_out = _of_surfaces(list(request.rows(air, keys)))
    limits = [limits_for(row, request.limits) for row in rows]
    inspections = [inspect(row, own, request.accuracy) for row, own in zip(rows, limits)]
    for row, checks in inspections:
        row.texts[MARGIN] = "" if checks[0].value is None else str(checks[0].value)
    series = collect(rows, (*keys, MARGIN))
    check_measured(series, request.limits)

    # The time axis leaves out readings that have no time, but each has a verdict.
    timed = {int(order): series.when(index) for index, order in enumerate(series.order)}
    untimed = {index: "not dated" for index in range(len(rows)) if index not in timed}
    contents = provenance.describe(series, air, system)
    contents["warnings"] += left_out + provenance.unread_warning(air.journal)
    axis, bounds = TimeAxis(series, shows_gaps=False), {x.margin.bound for x in inspections}
    is_plotted = series.axis != "line" and len(series) >= _FEWEST_PLOTTED
    return render(
        "coating.html",
        title=request.title or "Coating conditions",
        job=request.job,
        result=_result(inspections),
        is_go=all(inspection.verdict == PASS for inspection in inspections),
        required=dict.fromkeys("; ".join(x.text(system) for x in own) for own in limits),
        accuracy=request.accuracy.statement(system, surface=True),
        axis=axis,
        plots=places_plots(series, axis, Shown(MARGIN, system), [*bounds]) if is_plotted else [],
        degrees=Shown("t_c", system),
        has_places=any(row.place for row in rows),
        lines=[_line(inspections[i], when, system) for i, when in (timed | untimed).items()],
        **contents,
    )


def _of_surfaces(rows: list[Row]) -> tuple[list[Row], list[str]]:
    """In another mode the probe may be in the air, or in a wick. Also gives a warning of those."""
    kept = [row for row in rows if row.mode in (None, "surface")]
    if not kept:
        raise UserError(f"this was measured in {rows[0].mode} mode; measure in surface mode")
    if not any(row.text("probe_c") for row in kept):
        raise UserError(
            "no reading has a surface temperature; "
            + ("fit the probe" if kept[0].mode else "name its column with --column probe=COLUMN")
        )
    others = len(rows) - len(kept)
    return kept, [f"Left out: {counted(others, 'reading')} in other modes."] if others else []


def _result(inspections: list[Inspection]) -> str:
    counts, total = Counter(inspection.verdict for inspection in inspections), len(inspections)
    if counts[PASS] == total:
        return "GO at the one reading" if total == 1 else f"GO at all {total:,} readings"
    undecided = f" ({counts[UNDECIDED]:,} undecided)" if counts[UNDECIDED] else ""
    return (
        f"NO GO at {counts[FAIL] + counts[UNDECIDED]:,} of {counted(total, 'reading')}{undecided}"
    )


def _line(inspection: Inspection, when: str, system: str) -> Line:
    row, margin = inspection.row, inspection.margin
    numbers = [inspection.digits(key, row.value(key), system)[0] for key in _MEASURED]
    remarks = inspection.reasons(system)
    if inspection.verdict == UNDECIDED:
        remarks[0] = f"undecided: {remarks[0]}"
    wet_at = "dew_point_c" if row.value("frost_point_c") is None else "frost_point_c"
    remarks += ["frost point"] if wet_at == "frost_point_c" else []
    margin_text, spread_text = inspection.digits(MARGIN, margin.value, system)
    is_bound = margin.value is not None and margin.spread is None
    numbers += [
        Shown(wet_at, system).number(None if is_bound else row.value(wet_at)),
        f"> {margin_text}" if is_bound else margin_text,
        spread_text,
    ]
    remarks += filter(None, [provenance.remarks(row)])
    return Line(when, row.place or "", numbers, inspection.verdict == PASS, "; ".join(remarks))
