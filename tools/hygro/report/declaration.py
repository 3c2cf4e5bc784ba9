"""The declaration of a pressure dew point to ISO 8573-3, or the reason why there can be none."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import numpy as np

from hygro.errors import UserError
from hygro.files.journal import Journal
from hygro.files.row import Row
from hygro.files.writer import UNCERTAINTY_COLUMN
from hygro.report import equipment, sampling
from hygro.report.equipment import Fact
from hygro.report.methods import METHODS, Method
from hygro.report.page import render
from hygro.report.plots import TimeAxis, plot
from hygro.report.provenance import gaps_text, period_text, unread_warning, warnings_of
from hygro.report.sampling import CHOSEN, LINE, REFERENCE
from hygro.report.selection import Period
from hygro.report.series import Series
from hygro.report.shown import rounded_up, temperature_text
from hygro.report.site import TEXTS, Site
from hygro.report.steady_state import DEW_POINT, steady_part
from instrument.measure.modes import compressed
from instrument.measure.verdict import MARGIN_WIDENING

_BOUND_ACCURACY_K = 2  # the best that the standard credits a capacitive sensor with


@dataclass
class Result:
    steady: Series
    accuracy_k: float
    uncertainty_k: float  # 0 if the dew points are upper bounds, which include it
    actual_c: float
    reference_c: float
    guard_k: float  # 0 likewise
    highest_c: float  # of any one reading, with the guard band

    @property
    def humidity_class(self) -> int | None:
        limits = enumerate(compressed.CLASS_LIMITS_C, 1)
        return next((number for number, limit_c in limits if self.highest_c <= limit_c), None)


def declaration_page(
    rows: Iterable[Row], journal: Journal, site: Site, period: Period, title: str | None
) -> str:
    run = sampling.whole_run(rows, site, period)
    method = _method(site)
    chosen = run.part(run.values[CHOSEN] == 1)
    result = evaluate(chosen, site.uncertainty_k())
    steady = result.steady
    sampling.check_refused(steady, journal, period)
    setup = _setup_in_force(steady)
    if setup:
        site.check_pressures(setup)
    ambient_pa = _ambient_pa(steady, setup, site)
    sampling.check_conditions(steady, method, ambient_pa, result.uncertainty_k)

    axis = TimeAxis(run)
    return render(
        "declaration.html",
        title=title or "Declaration of pressure dew point",
        result=result,
        actual=temperature_text(result.actual_c),
        reference=temperature_text(result.reference_c),
        highest=temperature_text(result.highest_c),
        line_pressure=equipment.gauge_text(float(steady.values[LINE].mean()) - ambient_pa),
        sample_pressure=equipment.gauge_text(sampling.sample_gauge_pa(steady, ambient_pa)),
        air=temperature_text(float(steady.values["t_c"].mean())),
        choice=_choice_text(run, chosen) if period.is_chosen else None,
        site=_site_facts(steady, setup, site, method),
        steady=_steady_facts(run, chosen, result),
        warnings=warnings_of(run, journal) + unread_warning(journal),
        axis=axis,
        plot=plot(run, axis, [DEW_POINT, REFERENCE], "si", []),
        band=axis.band(*np.searchsorted(run.position, steady.position[[0, -1]])),
        today=date.today().isoformat(),
        declared_by=site.text("declared_by"),
        journal=journal,
    )


def evaluate(run: Series, stated_k: float | None) -> Result:
    """Of the instrument's own uncertainty and a stated one, the larger counts."""
    sampling.check_dew_points(run)
    own = run.values[UNCERTAINTY_COLUMN]
    typical_k = float(np.nanmedian(own)) if run.has(UNCERTAINTY_COLUMN) else 0
    accuracy_k = max(typical_k, stated_k or 0) or _BOUND_ACCURACY_K
    steady = steady_part(run, accuracy_k)
    own_k = float(np.nanmax(steady.values[UNCERTAINTY_COLUMN], initial=0))
    uncertainty_k, guard_k = (
        rounded_up(max(own_k * widening, stated_k or 0) or accuracy_k)
        for widening in (1, MARGIN_WIDENING)
    )
    is_bound = steady.values["upper_bound"] == 1
    raised_k = np.where(is_bound, 0, guard_k)
    highest_c = rounded_up(float((steady.values[DEW_POINT] + raised_k).max()))
    if not is_bound.any():
        actual_c, reference_c = (float(steady.values[key].mean()) for key in (DEW_POINT, REFERENCE))
        return Result(steady, accuracy_k, uncertainty_k, actual_c, reference_c, guard_k, highest_c)
    # If some are bounds, the others are raised to theirs: the mean of bounds bounds the mean.
    actual_c, reference_c = (
        rounded_up(float((steady.values[key] + raised_k).mean())) for key in (DEW_POINT, REFERENCE)
    )
    return Result(steady, accuracy_k, 0, actual_c, reference_c, 0, highest_c)


def _method(site: Site) -> Method:
    method = METHODS.get(site.text("method").lower() or "capacitive")
    if method is None:
        raise UserError(f"{site.name}: method must be one of {', '.join(METHODS)}")
    return method


def _setup_in_force(steady: Series) -> dict | None:
    """At the end of the steady period. Another maker's file has none."""
    last = steady.order.max()
    return next((setup for first, setup in reversed(steady.setups) if first <= last), None)


def _ambient_pa(steady: Series, setup: dict | None, site: Site) -> float:
    """The instrument counted its line pressure from the ambient that it measured or assumed."""
    gauge_pa = setup and setup.get("line_gauge_pa")
    if isinstance(gauge_pa, int | float):
        return float(steady.values[LINE][-1] - gauge_pa)
    return site.ambient_pa()


def _site_facts(steady: Series, setup: dict | None, site: Site, method: Method) -> list[Fact]:
    texts = {key: [site.text(key)] for key in TEXTS}
    if setup:
        texts["measuring_system"].append(
            f"Hygro hygrometer, its sensor {equipment.sensor_text(setup)}"
        )
        texts["calibration"] += map(": ".join, equipment.calibration_facts(setup))
    texts["measuring_system"].append(f"Method: {method.description()}")
    if steady.axis == "time":
        days = dict.fromkeys(steady.when(index)[:10] for index in (0, -1))
        texts["sampling_date"] = [" to ".join(days)]
    return [(label, "\n".join(filter(None, texts[key]))) for key, label in TEXTS.items()]


def _choice_text(run: Series, chosen: Series) -> str:
    text = f"This covers only a period chosen with --from and --to: {period_text(chosen)}."
    others = run.part(run.values[CHOSEN] == 0)
    if not others.has(DEW_POINT):
        return text
    index = int(np.nanargmax(others.values[DEW_POINT]))
    highest = temperature_text(others.values[DEW_POINT][index])
    return f"{text} Outside it, the run reached {highest}, at {others.when(index)}."


def _steady_facts(run: Series, chosen: Series, result: Result) -> list[Fact]:
    steady = result.steady
    facts = [("Whole run", period_text(run))]
    if len(steady) < len(chosen):
        settling = chosen.part(slice(len(chosen) - len(steady)))
        facts.append(("Left out as settling", f"{_span(settling)}, until {steady.when(0)}"))
    if suspect := int(steady.values["suspect"].sum()):
        facts.append(("Marked as suspect", f"{suspect:,} of the readings averaged"))
    return [
        *facts,
        ("Steady period", period_text(steady)),
        ("Readings averaged", _span(steady)),
        ("Gaps in it", gaps_text(steady)),
        ("Criterion", f"all its readings agree within {result.accuracy_k:.1f} K"),
    ]


def _span(series: Series) -> str:
    values = series.values[DEW_POINT]
    lowest, highest = temperature_text(values.min()), temperature_text(values.max())
    return f"{len(series):,}, from {lowest} to {highest}"
