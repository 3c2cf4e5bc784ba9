"""The readings of a compressed-air run, and whether they were taken as ISO 8573-3 requires."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from hygro.errors import UserError
from hygro.files.journal import Journal
from hygro.files.row import Logged, Row
from hygro.files.writer import UNCERTAINTY_COLUMN
from hygro.report import equipment
from hygro.report.methods import Method
from hygro.report.selection import Period, empty_period
from hygro.report.series import NO_PLACE, Series, collect
from hygro.report.site import TEXTS, Site
from hygro.report.steady_state import CHOOSE, DEW_POINT, SHORT_GAP_S
from instrument.measure.modes import compressed

REFERENCE, LINE = "reference_dew_point_c", "line_pressure_pa"
KEYS = ("t_c", "rh_pct", "pressure_pa", LINE, DEW_POINT, REFERENCE)
# Marks of 0 or 1, collected beside the values.
CHOSEN, _UNKNOWN_PRESSURE = "chosen", "unknown_pressure"
_FLAGS = ("upper_bound", "sample_too_cold", "suspect")
_UNCERTAINTY_EVERY_S = 60  # it costs ten states, and changes slowly
_PRESSURE_CHANGE = 0.05  # beyond which the line was at other conditions


def whole_run(rows: Iterable[Row], site: Site, period: Period) -> Series:
    """All of the one run that the period lies in."""
    keys = (*KEYS, UNCERTAINTY_COLUMN, CHOSEN, _UNKNOWN_PRESSURE, *_FLAGS)
    series = collect(_completed(rows, site, period), keys)
    chosen = series.part(series.values[CHOSEN] == 1)
    if not len(chosen):
        raise empty_period()
    if len(chosen.runs) > 1:
        runs = ", ".join(map(str, chosen.runs))
        raise UserError(f"a declaration is of one run, and the file has {runs}; give --run")
    if len(places := chosen.by_place()) > 1:
        names = ", ".join(places)
        raise UserError(f"a declaration is of one place, and the file has {names}; give --place")
    if series.axis == "line":
        raise UserError("the readings have no times, so they cannot show 20 steady minutes")
    run = series.part((series.run == chosen.run[0]) & (series.place == chosen.place[0]))
    _check_complete(run, site)
    return run


def _completed(rows: Iterable[Row], site: Site, period: Period) -> Iterator[Row]:
    """Gives every row a pressure dew point, and its marks."""
    line_pa = site.pressure_pa("line_pressure")
    reference_pa = site.ambient_pa() + compressed.REFERENCE_GAUGE_PA
    last_s, other_mode, count = -math.inf, None, 0
    for row in rows:
        if row.mode not in (None, "compressed"):
            other_mode = row.mode
            continue
        is_foreign = not row.text(LINE)  # from another maker's instrument
        row.texts[_UNKNOWN_PRESSURE] = str(int(is_foreign and "pressure_assumed" in row.flags))
        row.texts[CHOSEN] = str(int(period.holds(row)))
        if line_pa and is_foreign:
            row.texts[LINE] = str(line_pa)
            for key, pressure_pa in ((DEW_POINT, line_pa), (REFERENCE, reference_pa)):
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
    if not series.has(LINE):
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


def check_dew_points(run: Series) -> None:
    if len(lacking := np.flatnonzero(np.isnan(run.values[DEW_POINT]))):
        raise UserError(
            f"the reading at {run.when(int(lacking[0]))} gives no pressure dew point; "
            f"measure again, {CHOOSE}"
        )


def check_refused(steady: Series, journal: Journal, period: Period) -> None:
    """A failing dryer may flood the sensor, whose readings are then no air and in no series."""
    place, run = steady.places[int(steady.place[0])], steady.run[0]
    for row, problem in journal.refused:
        if period.holds(row) and (row.place or NO_PLACE) == place and row.run in (None, run):
            # A passing fault of the instrument is a gap like any other.
            is_fault = isinstance(row.given, Logged)
            since = steady.position[-1] + SHORT_GAP_S if is_fault else steady.position[0]
            if steady.position_of(row) > since:
                raise UserError(
                    f"the run was not steady to its end: at {row.time or f'reading {row.line}'} "
                    f"there is no reading ({problem}); measure again, {CHOOSE}"
                )


def sample_gauge_pa(steady: Series, ambient_pa: float) -> float:
    return float(steady.values["pressure_pa"].mean()) - ambient_pa


def check_conditions(
    steady: Series, method: Method, ambient_pa: float, uncertainty_k: float
) -> None:
    values = steady.values
    for key, name in ((LINE, "line"), ("pressure_pa", "sample")):
        if np.ptp(values[key]) > _PRESSURE_CHANGE * values[key].max():
            seen = " and ".join(
                f"{equipment.gauge_text(values[key][index] - ambient_pa)} at {steady.when(index)}"
                for index in sorted((int(values[key].argmin()), int(values[key].argmax())))
            )
            raise UserError(f"the {name}'s pressure was {seen}; measure at one pressure, {CHOOSE}")
    is_cold = values["t_c"] <= values[DEW_POINT] + uncertainty_k
    if len(cold := np.flatnonzero(is_cold | (values["sample_too_cold"] == 1))):
        raise UserError(
            f"at {steady.when(int(cold[0]))} the sample was not warmer than its dew point by the "
            "uncertainty, so water may have condensed from it; warm the sampling system and "
            "measure again"
        )
    gauge_bar = np.array([round(sample_gauge_pa(steady, ambient_pa) / 1e5, 1)])
    for name, found, limits, unit in (
        ("pressure dew point", values[DEW_POINT], method.dew_point_c, "°C"),
        ("air temperature", values["t_c"], method.air_c, "°C"),
        ("relative humidity", values["rh_pct"], method.rh_pct, "%"),
        ("sample's pressure", np.maximum(gauge_bar, 0), method.gauge_bar, "bar(e)"),
    ):
        if limits and not limits[0] <= found.min() <= found.max() <= limits[1]:
            raise UserError(
                f"the {name} is outside the range that ISO 8573-3 gives a {method.name}, "
                f"{limits[0]} to {limits[1]} {unit}; use another method"
            )
