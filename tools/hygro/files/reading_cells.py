"""The columns of a table of readings, and what its cells hold.

The bench and the companion page run this in MicroPython, so it keeps to what both Pythons have.
"""

from humidair.quantities import AIR_KEYS, KEYS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from instrument.measure.reading import Reading

UNCERTAINTY_COLUMN = "pressure_dew_point_uncertainty_k"

_AFTER_PRESSURE = AIR_KEYS.index("pressure_pa") + 1
_AIR_NUMBERS = AIR_KEYS[:_AFTER_PRESSURE] + ("probe_c",) + AIR_KEYS[_AFTER_PRESSURE:]
AIR_COLUMNS = ("time",) + _AIR_NUMBERS + ("flags",)
# Columns keep their positions from one release to the next, so newer ones follow `setup`.
_NEWER = KEYS[KEYS.index("leaf_vpd_pa") :]
_OLDER = tuple(key for key in KEYS if key not in AIR_COLUMNS + _NEWER) + (UNCERTAINTY_COLUMN,)
MODE_COLUMNS = _OLDER + _NEWER
_LOG_COLUMNS = ("run", "elapsed_s", "mode", "fault", "setup")
INSTRUMENT_COLUMNS = AIR_COLUMNS + _OLDER + _LOG_COLUMNS + _NEWER + ("place",)
NUMBER_COLUMNS = frozenset(KEYS + (UNCERTAINTY_COLUMN, "run", "elapsed_s"))

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def reading_values(reading: "Reading") -> "dict[str, Any]":
    """The columns that a reading fills by itself."""
    values: "dict[str, Any]" = {key: reading.text(key) for key in reading.keys}
    values[UNCERTAINTY_COLUMN] = declared_uncertainty(reading)
    values.update(flags=reading.flag_names(), fault=reading.fault, mode=reading.setup.get("mode"))
    return values


def declared_uncertainty(reading: "Reading") -> str | None:
    """The one uncertainty that a CSV carries, since an ISO 8573-3 declaration has to state it."""
    if reading.fault or "pressure_dew_point_c" not in reading.keys:
        return None
    uncertainty_k = reading.uncertainty("pressure_dew_point_c")
    return None if uncertainty_k is None else f"{uncertainty_k:.2f}"


def cell_text(column: str, value: "Any") -> str:
    if column == "time":
        return str(value).replace("T", " ", 1)  # Excel takes the T form for text
    return " ".join(value) if isinstance(value, (list, tuple)) else str(value)


def as_text(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running a cell as a formula."""
    return "'" + text if text.lstrip(" \n'").startswith(_FORMULA_STARTS) else text
