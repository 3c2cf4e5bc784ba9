"""Lists the runs on the instrument's flash, and turns one into the CSV that `hygro log` writes.

A reset loads the firmware anew, and old modules do not catch the new ones' exceptions. So those
that decode the log are imported where they are used.
"""

import json

from instrument.sensing.clock import time_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from instrument.app import Instrument
    from instrument.measure.reading import Reading

_ROWS_A_PART = 50


def listing(instrument: "Instrument") -> list[dict]:
    """Newest first. The open run is counted with the readings that are still in RAM."""
    from instrument.log import runs

    recorder = instrument.recorder
    numbers = set(runs.numbers(instrument.flash))
    if recorder.running:
        numbers.add(recorder.run_number)
    entries = []
    for number in sorted(numbers, reverse=True):
        run = runs.Run(instrument.flash, number)
        recording = recorder.running and number == recorder.run_number
        count = recorder.count if recording else run.count
        summary = f"{count} reading" + ("" if count == 1 else "s")
        if not run.spot:
            summary += f", every {recorder.interval_s if recording else run.interval_s} s"
        if recording:
            summary += ", recording"
        if run.start is not None:
            summary += "\nfrom " + _spreadsheet_time(run.start)[:16]
        entries.append(
            {
                "number": number,
                "title": "Spot readings" if run.spot else f"Run {number}",
                "summary": summary,
            }
        )
    return entries


def download(instrument: "Instrument", number: int, columns: list[str]) -> "Iterator[dict]":
    """The CSV in parts, between which the page can draw and MicroPython collect its garbage."""
    from instrument.log import runs
    from instrument.measure.reading import Reading

    run = runs.Run(instrument.flash, number)
    reading, last_setup = Reading(), None
    text = ",".join(columns) + "\n"
    for index, (time, elapsed_s, sample, setup) in enumerate(run.readings()):
        reading.update(sample, setup)
        row = _row(reading, time)
        row.update(run=str(number), elapsed_s="" if run.spot else str(elapsed_s))
        row["place"] = _as_text(run.place)
        if setup != last_setup:
            row["setup"], last_setup = json.dumps(setup, separators=(",", ":")), setup
        text += ",".join(_cell(row.get(column) or "") for column in columns) + "\n"
        if index % _ROWS_A_PART == _ROWS_A_PART - 1:
            yield {"text": text, "share": index / max(run.count, index), "done": False}
            text = ""
    warning = "Part of this run is damaged, and is left out." if run.damaged else None
    yield {"text": text, "done": True, "warning": warning}


def _row(reading: "Reading", time: int | None) -> dict[str, str | None]:
    row = {key: reading.text(key) for key in reading.keys}
    row["time"] = None if time is None else _spreadsheet_time(time)
    row["flags"] = " ".join(reading.flag_names() + (["time_unknown"] if time is None else []))
    row["mode"], row["fault"] = reading.setup["mode"], reading.fault
    if not reading.fault and "pressure_dew_point_c" in reading.keys:
        uncertainty_k = reading.uncertainty("pressure_dew_point_c")
        if uncertainty_k is not None:
            row["pressure_dew_point_uncertainty_k"] = f"{uncertainty_k:.2f}"
    return row


def _spreadsheet_time(unix_s: int) -> str:
    return (time_text(unix_s) or "").replace("T", " ")


def _as_text(name: str) -> str:
    """An apostrophe keeps a spreadsheet from running it as a formula."""
    return "'" + name if name.lstrip(" '")[:1] in ("=", "+", "-", "@") else name


def _cell(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text
