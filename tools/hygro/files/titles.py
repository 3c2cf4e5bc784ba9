"""What a column holds, going by its title: the words name a quantity, and the unit must agree."""

import re
from functools import lru_cache

from hygro.files import vocabulary
from hygro.files.unit_labels import has_foreign_unit, labelled_unit, written_scale
from hygro.files.vocabulary import SEA_LEVEL

_TEMPERATURES = ("t_c", "dew_point_c", "wet_bulb_c", "frost_point_c")
_PERCENTS = ("rh_pct", "rh_ice_pct")
_PRESSURES = ("pressure_pa", SEA_LEVEL, "vapour_pressure_pa")


@lru_cache(maxsize=4096)
def quantity_of(title: str) -> str | None:
    """The key that a title stands for, by its words or else by its unit alone."""
    if key := vocabulary.own_key(title):
        return key
    if vocabulary.is_not_air(title) or has_foreign_unit(title):
        return None
    if re.fullmatch(r"t ?[(\[/] ?(min|h)\W*", title):
        return None  # a time, where "T (min)" may be a lowest temperature
    named = vocabulary.named_quantities(title)
    if "rh_pct" in named and not labelled_unit(title, "percent"):
        if labelled_unit(title, "ratio"):
            return "mixing_ratio_g_kg"
        if labelled_unit(title, "concentration"):
            return None
    allowed = _keys_of_its_unit(title)
    agreeing = [key for key in named if key in allowed or not allowed]
    if agreeing or (named and vocabulary.is_spelled_out(title, named[0])):
        return next(iter(agreeing), None)
    if "t_c" in allowed and (written_scale(title) or not vocabulary.sensor_names(title)):
        return "t_c"
    if "rh_pct" in allowed and not vocabulary.sensor_names(title):
        return "rh_pct"
    return "pressure_pa" if "pressure_pa" in allowed and not named else None


def _keys_of_its_unit(title: str) -> tuple[str, ...]:
    """Empty if the title has no unit. A lone C, as in "Room C humidity", is none."""
    if written_scale(title) or re.search(r"[(\[]\s*[CFK]\s*[)\]]\s*$", title):
        return _TEMPERATURES
    if re.search("[%％]", title):
        return _PERCENTS
    # In "Hotel bar temperature" and "Erie PA humidity" it is part of a name.
    last = re.search(r"[(\[].*|[^\s_]+$", title)
    return _PRESSURES if last and labelled_unit(f"in {last[0]}", "pressure") else ()


def percents_beside(titles: list[str]) -> list[int]:
    """The columns that are like "Cellar (%)" beside "Cellar (°C)"."""
    sensors = [vocabulary.sensor_names(title) for title in titles if quantity_of(title) == "t_c"]
    return [
        index
        for index, title in enumerate(titles)
        if _keys_of_its_unit(title) == _PERCENTS
        and not quantity_of(title)
        and not vocabulary.is_not_air(title)
        and vocabulary.sensor_names(title) in sensors
    ]
