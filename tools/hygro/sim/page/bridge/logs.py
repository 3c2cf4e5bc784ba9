"""Lists the runs on the instrument's flash, and turns one into the CSV that `hygro log` writes.

A reset loads the firmware anew, and old modules do not catch the new ones' exceptions. So those
that decode the log are imported where they are used.
"""

from instrument.sensing.clock import time_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from instrument.app import Instrument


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
            summary += "\nfrom " + (time_text(run.start) or "").replace("T", " ")[:16]
        entries.append(
            {
                "number": number,
                "title": "Spot readings" if run.spot else f"Run {number}",
                "summary": summary,
            }
        )
    return entries


def download(instrument: "Instrument", number: int) -> "Iterator[dict]":
    from hygro.link.entries import Log
    from hygro.link.log_csv import Csv
    from instrument.log import runs

    run, log, table = runs.Run(instrument.flash, number), Log(), Csv()
    # All are read at once, since the run may go on between the parts.
    for name in run.names:
        log.add_bytes(name, instrument.flash.read(name))
    for text in table.parts(log.entries(number)):
        yield {"text": text, "share": table.rows / max(run.count, table.rows), "done": False}
    warning = "Part of this run is damaged, and is left out." if log.damaged else None
    yield {"text": table.rest(), "done": True, "warning": warning}
