"""The live reading, in the digits and units of the instrument's own screen."""

from instrument.measure.reading import Reading
from instrument.sensing.sample import Sample
from instrument.storage import settings_table
from instrument.ui.figures import Figures
from instrument.ui.formats import DASHES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_HEADLINES = 3


class _Settings(dict):
    """Stands in for the instrument's. Older firmware has fewer, so the defaults fill in."""

    revision = 0


def as_settings(values: dict) -> "Any":
    settings = _Settings()
    settings.update(settings_table.defaults())
    settings.update(values)
    return settings


def show(sample: list, setup: dict, values: dict) -> dict:
    """From the replies to `sample` and `get`."""
    if setup["mode"] not in settings_table.MODES:
        raise ValueError("the instrument is in a mode that is newer than this page")
    reading = Reading()
    reading.update(Sample(*sample), setup)
    first = reading.mode.SHOWN[:_HEADLINES]
    if "line_pressure_pa" in reading.keys and "line_pressure_pa" not in first:
        first = (first[0], "line_pressure_pa", first[1])  # a pressure dew point needs it
    keys = first + tuple(key for key in reading.keys if key not in first)
    rows = [
        {
            "label": form.label,
            "number": "—" if number == DASHES else number.replace("-", "−"),
            "unit": form.unit,
            "spread": spread,
        }
        for form, number, spread in Figures(as_settings(values)).of(reading, keys)
    ]
    return {
        "headlines": rows[:_HEADLINES],
        "others": rows[_HEADLINES:],
        "fault": reading.fault,
        "flags": reading.flags,
    }
