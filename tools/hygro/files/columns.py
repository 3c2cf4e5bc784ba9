"""Decides which column holds which quantity."""

import re
from collections.abc import Callable
from statistics import median

from humidair.quantities import KEYS, quantity
from hygro.errors import UserError
from hygro.files import vocabulary
from hygro.files.agreement import agrees
from hygro.files.grids import Cells, column_cells
from hygro.files.header import Header
from hygro.files.numbers import parse_number
from hygro.files.options import NO_COLUMN, ROLE_NAMES, Options
from hygro.files.titles import percents_beside, quantity_of
from hygro.files.vocabulary import SEA_LEVEL

# Any two of these fix the air. Of those that a row has, the first two are used.
PROPERTIES = (
    "t_c",
    "rh_pct",
    "dew_point_c",
    "wet_bulb_c",
    "frost_point_c",
    "rh_ice_pct",
    "vapour_pressure_pa",
    "mixing_ratio_g_kg",
    "enthalpy_kj_kg",
    "density_kg_m3",
)


def column_numbers(sample: list[Cells], index: int) -> list[float]:
    numbers = map(parse_number, column_cells(sample[:: len(sample) // 300 + 1], index))
    return [number.value for number in numbers if number and -900 < number.value]


def find_candidates(header: Header, options: Options) -> dict[str, list[int]]:
    """For each key, the columns that could hold it, going by the flags and the titles."""
    named = {
        key: header.find(wanted, "--column")
        for key, wanted in options.columns.items()
        if wanted != NO_COLUMN
    }
    if len(set(named.values())) < len(named):
        raise UserError("--column gives one column two roles; give each role its own")
    candidates = {key: [index] for key, index in named.items() if key in KEYS}
    percents = percents_beside(header.titles)
    for index, title in enumerate(header.titles):
        is_surface = options.wants_surface and vocabulary.names_surface(title)
        key = "probe_c" if is_surface else "rh_pct" if index in percents else quantity_of(title)
        overruled = ("pressure_pa" if key == SEA_LEVEL else key) in options.columns
        if key and not overruled and index not in named.values():
            candidates.setdefault(key, []).append(index)
    return candidates


def agreeing(
    header: Header, candidates: dict[str, list[int]], sample: list[Cells], options: Options
) -> dict[str, list[int]]:
    """Those whose numbers bear their title out. What a flag says is not doubted."""
    # Beside a V, a U is the wind's other component.
    winds = [words for words in map(vocabulary.fold, header.titles) if re.match(r"v\b", words)]

    def is_kept(key: str, index: int) -> bool:
        title = header.titles[index]
        if key in options.columns or vocabulary.own_key(title):
            return True
        if key == "pressure_pa" and vocabulary.is_plant_pressure(title):
            return False
        if key == "rh_pct" and re.sub(r"^u\b", "v", vocabulary.fold(title)) in winds:
            return False
        return key in options.units or agrees(title, key, sample, index)

    kept = {key: [i for i in indexes if is_kept(key, i)] for key, indexes in candidates.items()}
    return {key: indexes for key, indexes in kept.items() if indexes}


def choose_columns(
    header: Header,
    candidates: dict[str, list[int]],
    sample: list[Cells],
    taken: list[int],
    say: Callable[[str], None],
) -> dict[str, int]:
    """One column for each key. Says so where another would have done as well."""
    chosen: dict[str, int] = {}
    for key in sorted(candidates, key=lambda key: key != "t_c"):
        ranks = {index: _rank(header, sample, index, key) for index in candidates[key]}
        best = [index for index, rank in ranks.items() if rank == max(ranks.values())]
        chosen[key] = _break_tie(header, sample, best, key, chosen.get("t_c"))
        if key == "rh_pct" and "t_c" in chosen and len(candidates["t_c"]) > 1:
            chosen["t_c"] = _companion(header, sample, candidates["t_c"], chosen)
    for key in ("t_c", "rh_pct", "pressure_pa", "probe_c"):
        rivals = [
            index
            for index in candidates.get(key, ())
            if index != chosen[key]
            and any(column_numbers(sample, index))
            and not vocabulary.is_summary(header.titles[index])
        ]
        if rivals and not (key == "pressure_pa" and _is_station(header, chosen[key], rivals)):
            say(
                f"warning: {quantity(key).label.lower()} may also be column "
                f"{header.listing(rivals)}; choose with --column {ROLE_NAMES[key]}=NUMBER"
            )
    _drop_other_sensors(header, candidates, chosen)
    if sum(key in chosen for key in PROPERTIES) < 2:
        raise UserError(_what_is_lacking(header, chosen, sample, taken))
    for key in [key for key in PROPERTIES if key in chosen][:2] + ["pressure_pa"]:
        if key in chosen and vocabulary.is_summary(header.titles[chosen[key]]):
            say(f"warning: {header.label(chosen[key])} seems to be a highest or lowest value")
    return chosen


def _what_is_lacking(
    header: Header, chosen: dict[str, int], sample: list[Cells], taken: list[int]
) -> str:
    lacking = {"t": "temperature"} if "t_c" not in chosen else {}
    if not any(key in chosen for key in PROPERTIES[1:]):
        lacking["rh"] = "humidity"
    what = " or ".join(lacking.values())
    free = set(range(len(header.titles))) - {*chosen.values(), *taken}
    if sum(bool(column_numbers(sample, index)) for index in free) < len(lacking):
        return (
            f"two properties of the air are needed, and no column of numbers is left for a {what}"
        )
    flags = " ".join(f"--column {role}=NUMBER" for role in lacking)
    others = " (or dew-point, wet-bulb)" if "rh" in lacking else ""
    return f"no column has the title and the values of the air's {what}; give {flags}{others}"


def _is_station(header: Header, index: int, rivals: list[int]) -> bool:
    stations = [i for i in (index, *rivals) if vocabulary.is_station(header.titles[i])]
    return stations == [index]


def _rank(header: Header, sample: list[Cells], index: int, key: str) -> tuple[int, ...]:
    title, numbers = header.titles[index], column_numbers(sample, index)
    return (
        any(numbers),  # an unused channel is empty, or all zeros
        key != "rh_pct" or median(numbers or [0]) > 0,  # in Dutch files RH is the rain
        -vocabulary.summary_words(title),
        vocabulary.own_key(title) == key,
        key == "pressure_pa" and vocabulary.is_station(title),
        vocabulary.named_quantity(title) == key,
        not vocabulary.is_second_best(title),
        key == "t_c" and bool(re.search(r"dry|air|luft|ambi", vocabulary.fold(title))),
        vocabulary.is_spelled_out(title, key),
    )


def _break_tie(
    header: Header, sample: list[Cells], indexes: list[int], key: str, t_index: int | None
) -> int:
    if key == "pressure_pa" and len(indexes) > 1:
        # Of two pressures in one unit, the higher has been reduced to sea level.
        levels = {index: median(column_numbers(sample, index) or [0]) for index in indexes}
        alike = [index for index in indexes if levels[index] >= 0.8 * levels[indexes[0]]]
        return min(alike or indexes, key=lambda index: levels[index])
    return indexes[0] if t_index is None else _same_sensor(header, indexes, t_index)


def _same_sensor(header: Header, indexes: list[int], other: int) -> int:
    """The column whose title is most like the other's ("outdoor", "CH2"); else the nearest."""
    return max(
        indexes,
        key=lambda index: (
            _likeness(header, index, other),
            -min(abs(index - other), 2) if len(indexes) > 1 else 0,
            (index > other) == (min(indexes) > other),
        ),
    )


def _likeness(header: Header, index: int, other: int) -> int:
    words, others = (vocabulary.sensor_words(header.titles[i]) for i in (index, other))
    return 2 * len(words & others) - len(words ^ others)


def _companion(
    header: Header, sample: list[Cells], indexes: list[int], chosen: dict[str, int]
) -> int:
    """An RH is true only at its own sensor's temperature, which need not be the first one."""
    rh_words = vocabulary.sensor_words(header.titles[chosen["rh_pct"]])
    least = _rank(header, sample, chosen["t_c"], "t_c")[:4]
    usable = [index for index in indexes if _rank(header, sample, index, "t_c")[:4] >= least]
    return max(
        usable,
        key=lambda index: (
            len(rh_words & vocabulary.sensor_words(header.titles[index])),
            index == chosen["t_c"],
        ),
    )


def _drop_other_sensors(
    header: Header, candidates: dict[str, list[int]], chosen: dict[str, int]
) -> None:
    """With several sensors or summaries, a stray dew point must not stand in for a missing RH."""
    if "t_c" not in chosen or "rh_pct" not in chosen:
        return
    for key in PROPERTIES[2:]:
        if key in chosen and (
            len(candidates[key]) < len(candidates["rh_pct"])
            or vocabulary.is_summary(header.titles[chosen[key]])
        ):
            del chosen[key]
