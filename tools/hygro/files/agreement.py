"""Whether a column's numbers can be what its title makes it. A title alone is easily mistaken."""

import re
from statistics import median

from hygro.files import vocabulary
from hygro.files.cells import is_marker, is_plausible
from hygro.files.grids import Cells, column_cells
from hygro.files.numbers import parse_number
from hygro.files.unit_labels import Unit, labelled_unit

_INHABITED_PA = (55e3, 108.5e3)  # station pressures, from the Andes to a record high
_BAROMETRIC_PA = (30e3, 112e3)
_LOWLAND_HPA = (850, 1085)
_UNMISTAKABLE = (Unit("Pa"), Unit("hPa"), Unit("mmHg"), Unit("hPa", 0.1))
_SMALL = (Unit("kPa"), Unit("inHg"))  # a setpoint or a power can be of their size,
_TINY = (Unit("bar"), Unit("psia"))  # and a duct's pressure of theirs


def level_of(sample: list[Cells], index: int) -> float | None:
    """The column's typical number."""
    cells = column_cells(sample[:: len(sample) // 100 + 1], index)
    numbers = [number.value for cell in cells if (number := parse_number(cell))]
    numbers = [number for number in numbers if not is_marker(number) or 0 < number < 1000]
    return median(numbers) if numbers else None


def pressure_units(level: float) -> list[Unit]:
    """Those in which a station can have this pressure."""
    lowest, highest = _INHABITED_PA
    units = (*_UNMISTAKABLE, *_SMALL, *_TINY)
    return [unit for unit in units if lowest <= unit.to_key(level, "pressure") <= highest]


def is_lowland_pressure(level: float) -> bool:
    return any(_LOWLAND_HPA[0] <= level / size <= _LOWLAND_HPA[1] for size in (1, 100))


def agrees(title: str, key: str, sample: list[Cells], index: int) -> bool:
    level = level_of(sample, index)
    if level is None or vocabulary.own_key(title):
        return True
    is_sure = vocabulary.is_spelled_out(title, key)
    if key in ("pressure_pa", vocabulary.SEA_LEVEL):
        first = parse_number(column_cells(sample, index)[0])
        unit = labelled_unit(f"{title} ({first.suffix if first else ''})", "pressure")
        # "1,013" is over a thousand, whichever mark it is written with.
        is_grouped = level < 1000 and any(map(_has_three_places, column_cells(sample[:9], index)))
        levels = (level, level * 1000) if is_grouped else (level,)
        return any(_is_barometric(title, unit, level) for level in levels)
    if key == "rh_pct":
        return 0 <= level <= (1050 if is_sure else 105) or _is_in_tenths(title, level)
    if key == "t_c" and not labelled_unit(title, "temperature") and not is_sure:
        return -100 <= level <= 450
    return True


def _is_in_tenths(title: str, level: float) -> bool:
    unit = labelled_unit(title, "percent")
    return bool(unit) and is_plausible(unit.to_key(level, "percent"), "percent")


def _has_three_places(cell: str) -> bool:
    return bool(re.search(r"\d[.,]\d{3}(?!\d)", cell))


def _is_barometric(title: str, unit: Unit | None, level: float) -> bool:
    if unit:
        pressure_pa = unit.to_key(level, "pressure")
        highest = 2.2e6 if vocabulary.is_station(title) else _BAROMETRIC_PA[1]
        # One that only its unit is wrong for is kept, to be refused rather than passed over.
        is_mislabelled = is_lowland_pressure(level) and vocabulary.named_quantities(title)
        return not unit.is_gauge and (
            _BAROMETRIC_PA[0] <= pressure_pa <= highest or bool(is_mislabelled)
        )
    allowed = _UNMISTAKABLE
    if not vocabulary.is_ambiguous_pressure(title):
        allowed += _SMALL + (_TINY if vocabulary.is_barometer(title) else ())
    return any(unit in allowed for unit in pressure_units(level))
