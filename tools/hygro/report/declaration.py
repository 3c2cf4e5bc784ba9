"""The declaration of a pressure dew point to ISO 8573-3, or the reason why there can be none."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np

from hygro.errors import UserError
from hygro.files.journal import Journal
from hygro.files.row import Row
from hygro.files.writer import UNCERTAINTY_COLUMN
from hygro.report import equipment
from hygro.report.methods import METHODS, Method
from hygro.report.page import render
from hygro.report.plots import TimeAxis, plot
from hygro.report.series import Series, collect, duration_text
from hygro.report.shown import signed
from hygro.report.site import TEXTS, Site
from hygro.report.steady_state import STEADY_S, steady_period
from hygro.report.summary import period_text, warnings_of
from instrument.measure.modes import compressed

_ACTUAL, _REFERENCE, _LINE = "pressure_dew_point_c", "reference_dew_point_c", "line_pressure_pa"
KEYS = ("t_c", "rh_pct", "pressure_pa", _LINE, _ACTUAL, _REFERENCE)
_FLAGS = ("upper_bound", "sample_too_cold")
_UNKNOWN_PRESSURE = "unknown_pressure"
_BOUND_ACCURACY_K = 2  # the best that the standard credits a capacitive sensor with
_UNCERTAINTY_EVERY_S = 60  # it costs ten states, and changes slowly
_PRESSURE_CHANGE = 0.05  # between two readings: the line was set to other conditions


@dataclass
class Result:
    steady: Series
    period: slice
    accuracy_k: float
    uncertainty_k: float | None  # None if the dew points are upper bounds, which include it
    actual_c: float
    reference_c: float


def declaration_page(rows: Iterable[Row], journal: Journal, site: Site, title: str | None) -> str:
    series = collect(
        _completed(rows, site), (*KEYS, UNCERTAINTY_COLUMN, _UNKNOWN_PRESSURE, *_FLAGS)
    )
    if len(series.runs) > 1:
        runs = ", ".join(map(str, series.runs))
        raise UserError(f"a declaration is of one run, and the file has {runs}; give --run")
    if series.axis == "line":
        raise UserError("the readings have no times, so they cannot show 20 steady minutes")
    _check_complete(series, site)
    method = _method(site)
    result = _result(series, site)
    ambient_pa = _ambient_pa(series, site)
    if setup := _setup_in_force(series, result):
        site.check_pressures(setup)
    _check_conditions(result.steady, method, ambient_pa)

    steady, axis = result.steady, TimeAxis(series)
    uncertainty_k = math.ceil(round((result.uncertainty_k or 0) * 10, 6)) / 10
    highest_c = round(round(result.actual_c, 1) + uncertainty_k, 1)  # as the reader will add them
    classes = [n for n, limit in enumerate(compressed.CLASS_LIMITS_C, 1) if highest_c <= limit]
    return render(
        "declaration.html",
        title=title or "Declaration of pressure dew point",
        is_bound=result.uncertainty_k is None,
        actual=_temperature_text(result.actual_c),
        reference=_temperature_text(result.reference_c),
        uncertainty=uncertainty_k,
        over_ice=min(result.actual_c, result.reference_c) < 0,
        line_pressure=equipment.gauge_text(float(steady.values[_LINE].mean()) - ambient_pa),
        sample_pressure=equipment.gauge_text(_sample_gauge_pa(steady, ambient_pa)),
        air=_temperature_text(float(steady.values["t_c"].mean())),
        humidity_class=classes[0] if classes else None,
        site=_site_facts(series, result, site, method),
        steady=_steady_facts(series, result),
        warnings=warnings_of(series, journal),
        axis=axis,
        plot=plot(series, axis, [_ACTUAL, _REFERENCE], "si", []),
        band=axis.band(result.period.start, result.period.stop - 1),
        today=date.today().isoformat(),
        declared_by=site.text("declared_by"),
        journal=journal,
    )


def _completed(rows: Iterable[Row], site: Site) -> Iterator[Row]:
    """Gives every row a pressure dew point, and its flags as values of 0 or 1."""
    line_pa = site.pressure_pa("line_pressure")
    reference_pa = site.ambient_pa() + compressed.REFERENCE_GAUGE_PA
    last_s, other_mode, count = -math.inf, None, 0
    for row in rows:
        if row.mode not in (None, "compressed"):
            other_mode = row.mode
            continue
        is_foreign = not row.text(_LINE)  # from another maker's instrument
        row.texts[_UNKNOWN_PRESSURE] = str(int(is_foreign and "pressure_assumed" in row.flags))
        if line_pa and is_foreign:
            row.texts[_LINE] = str(line_pa)
            for key, pressure_pa in ((_ACTUAL, line_pa), (_REFERENCE, reference_pa)):
                point = compressed.condenses_at(row.state, round(pressure_pa))
                row.texts[key] = "" if point is None else str(point / 1000)
        if row.elapsed_s is None or not 0 <= row.elapsed_s - last_s < _UNCERTAINTY_EVERY_S:
            row.texts[UNCERTAINTY_COLUMN] = row.text(UNCERTAINTY_COLUMN) or ""
            last_s = row.elapsed_s or 0
        row.texts.update({flag: str(int(flag in row.flags)) for flag in _FLAGS})
        count += 1
        yield row
    if other_mode and not count:
        raise UserError(f"this was measured in {other_mode} mode; log in compressed-air mode")


def _check_complete(series: Series, site: Site) -> None:
    setups = [setup for _, setup in series.setups]
    known = {
        "measuring_system": bool(setups),
        "calibration": bool(setups) and all(_has_rh_record(setup) for setup in setups),
        "sampling_date": series.axis == "time",
    }
    missing = [key for key in TEXTS if not site.text(key) and not known.get(key)]
    if not setups and not site.text("method"):
        missing.append("method")
    if not series.has(_LINE):
        missing.append("line_pressure")
    if series.values[_UNKNOWN_PRESSURE].all():
        missing.append("sample_pressure")
    if not (site.uncertainty_k() or series.has(UNCERTAINTY_COLUMN) or series.flags["upper_bound"]):
        missing.append("uncertainty_k")
    if missing:
        place = site.name or "a file named after --iso8573,"
        raise UserError(
            f'the declaration lacks {", ".join(missing)}; add each to {place} as key = "text"'
        )


def _has_rh_record(setup: dict) -> bool:
    return any(name.startswith("Humidity") for name, _ in equipment.calibration_facts(setup))


def _method(site: Site) -> Method:
    method = METHODS.get(site.text("method").lower() or "capacitive")
    if method is None:
        raise UserError(f"{site.name}: method must be one of {', '.join(METHODS)}")
    return method


def _result(series: Series, site: Site) -> Result:
    accuracy_k = _uncertainty_k(series, site) or _BOUND_ACCURACY_K
    line = series.values[_LINE]
    changed = np.append(False, np.abs(np.diff(line)) > _PRESSURE_CHANGE * line[1:])
    changed |= np.append(False, series.gap_after[:-1] & (np.diff(series.position) > STEADY_S / 4))
    period = steady_period(series.position, series.values[_ACTUAL], changed, accuracy_k)
    if period is None:
        lasted = duration_text(series.position[-1] - series.position[0])
        raise UserError(
            f"the run never reached steady state: in its {lasted}, the pressure dew point did not "
            f"stay within {accuracy_k:.1f} K for 20 minutes; measure for longer"
        )
    steady = series.part(period)
    uncertainty_k = _uncertainty_k(steady, site) or accuracy_k
    is_bound = steady.values["upper_bound"] == 1
    # If some are bounds, the others are raised to theirs: the mean of bounds bounds the mean.
    raised = np.where(is_bound, 0, uncertainty_k) if is_bound.any() else 0
    actual_c, reference_c = (np.mean(steady.values[key] + raised) for key in (_ACTUAL, _REFERENCE))
    stated_k = None if is_bound.any() else uncertainty_k
    return Result(steady, period, accuracy_k, stated_k, float(actual_c), float(reference_c))


def _uncertainty_k(series: Series, site: Site) -> float | None:
    """The instrument's own or the site file's, whichever is larger."""
    own = np.nanmedian(series.values[UNCERTAINTY_COLUMN]) if series.has(UNCERTAINTY_COLUMN) else 0
    return max(float(own), site.uncertainty_k() or 0) or None


def _ambient_pa(series: Series, site: Site) -> float:
    """The instrument counted its line pressure from the ambient that it measured or assumed."""
    gauge_pa = series.setups[-1][1].get("line_gauge_pa") if series.setups else None
    if isinstance(gauge_pa, int | float):
        return float(series.values[_LINE][-1] - gauge_pa)
    return site.ambient_pa()


def _sample_gauge_pa(steady: Series, ambient_pa: float) -> float:
    return float(steady.values["pressure_pa"].mean()) - ambient_pa


def _check_conditions(steady: Series, method: Method, ambient_pa: float) -> None:
    values = steady.values
    if values["sample_too_cold"].any() or (values["t_c"] <= values[_ACTUAL]).any():
        raise UserError(
            "the sample was not warmer than its dew point, so water may have condensed from it; "
            "warm the sampling system and measure again"
        )
    gauge_bar = np.array([round(_sample_gauge_pa(steady, ambient_pa) / 1e5, 1)])
    for name, found, limits, unit in (
        ("pressure dew point", values[_ACTUAL], method.dew_point_c, "°C"),
        ("air temperature", values["t_c"], method.air_c, "°C"),
        ("relative humidity", values["rh_pct"], method.rh_pct, "%"),
        ("sample's pressure", np.maximum(gauge_bar, 0), method.gauge_bar, "bar(e)"),
    ):
        if limits and not limits[0] <= found.min() <= found.max() <= limits[1]:
            raise UserError(
                f"the {name} is outside the range that ISO 8573-3 gives a {method.name}, "
                f"{limits[0]} to {limits[1]} {unit}; use another method"
            )


def _temperature_text(t_c: float) -> str:
    return f"{'+' if round(t_c, 1) > 0 else ''}{signed(t_c, 1)} °C"


def _setup_in_force(series: Series, result: Result) -> dict | None:
    """At the end of the steady period. Another maker's file has none."""
    last = result.steady.order.max()
    return next((setup for first, setup in reversed(series.setups) if first <= last), None)


def _site_facts(series: Series, result: Result, site: Site, method: Method) -> list[equipment.Fact]:
    texts = {key: [site.text(key)] for key in TEXTS}
    if setup := _setup_in_force(series, result):
        texts["measuring_system"].append(
            f"Hygro hygrometer, its sensor {equipment.sensor_text(setup)}"
        )
        texts["calibration"] += map(": ".join, equipment.calibration_facts(setup))
    texts["measuring_system"].append(f"Method: {method.description()}")
    if series.axis == "time":
        days = dict.fromkeys(result.steady.when(index)[:10] for index in (0, -1))
        texts["sampling_date"] = [" to ".join(days)]
    return [(label, "\n".join(filter(None, texts[key]))) for key, label in TEXTS.items()]


def _steady_facts(series: Series, result: Result) -> list[equipment.Fact]:
    dew_points = result.steady.values[_ACTUAL]
    span = " to ".join(_temperature_text(float(f(dew_points))) for f in (np.min, np.max))
    return [
        ("Whole run", period_text(series)),
        ("Steady period", period_text(result.steady)),
        ("Readings averaged", f"{len(dew_points):,}, from {span}"),
        ("Criterion", f"readings over any 20 minutes agree within {result.accuracy_k:.1f} K"),
    ]
