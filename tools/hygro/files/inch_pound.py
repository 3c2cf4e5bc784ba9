"""This project's columns in inch-pound units: `t_c` becomes `t_f`, and so on."""

import math
import re
import unicodedata
from functools import cache
from typing import NamedTuple

from humidair import units
from humidair.quantities import KEYS, quantity
from hygro.files.reading_cells import UNCERTAINTY_COLUMN


class InchPoundColumn(NamedTuple):
    key: str
    title: str
    unit: str
    size: float  # of the unit, and
    zero: float  # where its zero lies, both in the key's unit

    def text(self, metric: str) -> str:
        """With enough digits to give the metric ones back."""
        places = len(metric.partition(".")[2]) + math.ceil(math.log10(self.size))
        places = max(places, 0)
        return f"{round((float(metric) - self.zero) / self.size, places) + 0.0:.{places}f}"


@cache
def inch_pound_columns() -> dict[str, InchPoundColumn]:
    """By key, the columns whose unit differs between the two systems."""
    kinds = {key: quantity(key).kind for key in KEYS} | {UNCERTAINTY_COLUMN: "difference"}
    columns = {}
    for key, kind in kinds.items():
        metric, unit = units.names(kind)[0], units.default(kind, "ip")
        if unit in units.GAUGE_UNITS:
            unit = "psia"  # a file does not hold the ambient pressure that a gauge counts from
        if unit != metric:
            title = key.removesuffix(_ending(metric)) + _ending(unit)
            scale = units.size(kind, unit), units.from_unit(0, kind, unit)
            columns[key] = InchPoundColumn(key, title, unit, *scale)
    return columns


@cache
def _by_title() -> dict[str, InchPoundColumn]:
    return {column.title: column for column in inch_pound_columns().values()}


def titled(title: str) -> InchPoundColumn | None:
    return _by_title().get(re.sub(r"[\s-]+", "_", title.strip().lower()))


def _ending(unit: str) -> str:
    """ "gr/ft³" is "_gr_ft3"."""
    return "_" + "_".join(re.findall(r"[a-z\d]+", unicodedata.normalize("NFKC", unit).lower()))
