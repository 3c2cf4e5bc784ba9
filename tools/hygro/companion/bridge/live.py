"""The live reading, in the digits and units of the instrument's own screen."""

from instrument.measure.reading import Reading
from instrument.sensing.sample import Sample
from instrument.storage import settings_table
from instrument.ui.figures import Figures
from instrument.ui.formats import DASHES
from instrument.ui.views.surface import margin_digits

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from instrument.ui.figures import Figure

_HEADLINES = 3
_MARGIN = "dew_margin_k"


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
    rows = [_row(reading, figure) for figure in Figures(as_settings(values)).of(reading, keys)]
    return {
        "headlines": rows[:_HEADLINES],
        "others": rows[_HEADLINES:],
        "fault": reading.fault,
        "flags": reading.flags,
    }


def _row(reading: Reading, figure: "Figure") -> dict:
    form, number, spread = figure
    if form.key == _MARGIN:  # its digits must not contradict the verdict
        margin = (reading.upper_limit() if reading.is_bound(_MARGIN) else reading).value(_MARGIN)
        if margin is not None:
            least = reading.setup["margin_k"]
            number, spread = margin_digits(form, margin, reading.uncertainty(_MARGIN), least)
    number = "—" if number == DASHES else number.replace("-", "−")
    return {"label": form.label, "number": number, "unit": form.unit, "spread": spread}
