"""What every page says of its readings: their period and gaps, doubts, and the instrument."""

from typing import Any

import numpy as np

from hygro.files.journal import Journal, counted
from hygro.files.reader import AirFile
from hygro.files.row import Row
from hygro.report import equipment
from hygro.report.equipment import Fact
from hygro.report.series import NO_PLACE, Series, duration_text
from hygro.report.shown import Shown

_DOUBTS = {
    "suspect": "marked as suspect in the file",
    "clipped": "above 100 %RH, and taken as 100",
    "near_dry": "too dry for the sensor to give a trustworthy dew point",
    "upper_bound": "only an upper bound on the pressure dew point",
    "sample_too_cold": "from a sample that was hardly warmer than its dew point",
    "soaked": "from a soaked sensor",
    "calibration_due": "taken when the calibration was overdue",
    "unmatched": "from a psychrometer whose two thermometers were not matched",
    "wick_drying": "from a wick that seemed to be drying",
}
_LISTED_SETUPS = 6


def describe(series: Series, air: AirFile, system: str) -> dict[str, Any]:
    """For the templates' `facts`, `warnings`, `instrument` and `how_read`."""
    return {
        "facts": _file_facts(series, air.journal, system),
        "warnings": warnings_of(series, air.journal) + _doubts(series),
        "setups": _setups(series),
        "preamble": air.preamble[:8],
        "flags": [f"{flag} ({count:,})" for flag, count in series.flags.most_common(20)],
        "journal": air.journal,
    }


def warnings_of(series: Series, journal: Journal) -> list[str]:
    notes = [note.removeprefix("warning: ") for note in journal.notes if "warning: " in note]
    return series.remarks + [f"{note[0].upper()}{note[1:]}." for note in notes[:10]]


def unread_warning(journal: Journal) -> list[str]:
    """For a page that gives a verdict, which the rows that were left out might have changed."""
    warnings = []
    if journal.bad:
        rows = counted(journal.bad, "row")
        warnings.append(
            f"{rows} of the file could not be read. The first is {journal.bad_rows[0]}."
        )
    if journal.empty:
        warnings.append(f"The file has {counted(journal.empty, 'row')} without a reading.")
    if journal.faults:
        faults = counted(journal.faults.total(), "sensor fault")
        warnings.append(f"The file has {faults}, and nothing is known of the air at those times.")
    return warnings


def _doubts(series: Series) -> list[str]:
    return [
        f"Included: {counted(count, 'reading')}, {doubt}."
        for flag, doubt in _DOUBTS.items()
        if (count := series.flags[flag])
    ]


def remarks(row: Row) -> str:
    """For a table that lists each reading."""
    return ", ".join(flag.replace("_", " ") for flag in row.flags if flag in _DOUBTS)


def period_text(series: Series) -> str:
    text = f"{series.when(0)} to {series.when(-1)}"
    if series.axis == "line":
        return text
    zone = f" {series.zone}" if series.zone and series.axis == "time" else ""
    return f"{text}{zone} ({duration_text(series.position[-1] - series.position[0])})"


def is_pressure_assumed(series: Series) -> bool:
    """A line's pressure is set, whatever the ambient."""
    never_measured = series.flags["pressure_assumed"] >= len(series)
    return never_measured and not series.has("pressure_dew_point_c")


def _file_facts(series: Series, journal: Journal, system: str) -> list[Fact]:
    facts = [("File", journal.name)]
    if len(series.places) > 1:
        readings = f"{len(series):,}, at {len(series.places)} places"
        facts += [("Period", period_text(series)), ("Readings", readings)]
    else:
        facts += [("Place", name) for name in series.places if name != NO_PLACE]
        facts += reading_facts(series)
    if is_pressure_assumed(series):
        assumed_pa = float(np.median(series.values["pressure_pa"]))
        facts.append(("Pressure", f"{Shown('pressure_pa', system).text(assumed_pa)}, assumed"))
    return facts


def reading_facts(series: Series) -> list[Fact]:
    """Of one place."""
    readings = f"{len(series):,}"
    if series.duration_s.any():
        usual_s = float(np.median(series.duration_s[series.duration_s > 0]))
        readings += f", typically every {duration_text(usual_s)}"
    facts = [("Period", period_text(series)), ("Readings", readings)]
    if series.runs:
        names = [str(run) if run else "spot readings" for run in series.runs]
        facts.append(("Runs" if len(names) > 1 else "Run", ", ".join(names)))
    if series.duration_s.any():
        facts.append(("Gaps", gaps_text(series)))
    return facts


def gaps_text(series: Series) -> str:
    missed_s = (np.diff(series.position) - series.duration_s[:-1])[series.gap_after[:-1]]
    missed_s = missed_s[missed_s > 0]
    if not len(missed_s):
        return "none"
    text = f"{len(missed_s):,}, lasting {duration_text(missed_s.sum())}"
    return text if len(missed_s) == 1 else f"{text}; the longest {duration_text(missed_s.max())}"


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
