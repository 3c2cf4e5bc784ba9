"""Everything that is decided about a table before its rows are read, and the telling of it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from statistics import median

from humidair import AirError
from humidair.quantities import KEYS, quantity
from humidair.units import STANDARD_PRESSURE_PA
from hygro.errors import UserError
from hygro.files import vocabulary
from hygro.files.agreement import is_lowland_pressure, level_of
from hygro.files.cells import BadCell, Column
from hygro.files.column_units import UnitFinder
from hygro.files.columns import (
    PROPERTIES,
    agreeing,
    choose_columns,
    column_numbers,
    find_candidates,
)
from hygro.files.grids import Cells, Line, leading
from hygro.files.header import Header
from hygro.files.inch_pound import UNCERTAINTY_COLUMN, inch_pound_columns
from hygro.files.numbers import is_number
from hygro.files.options import Options
from hygro.files.places import Places, find_places, places_by_time
from hygro.files.row import Pair, solve
from hygro.files.time_readers import Timing
from hygro.files.timing import find_timing
from hygro.files.unit_labels import has_foreign_unit
from hygro.files.vocabulary import SEA_LEVEL
from hygro.files.writer import MODE_COLUMNS, as_text

_SAMPLED_ROWS = 2000
_DISAGREEMENT_K = 2
Say = Callable[[str], None]


@dataclass
class Layout:
    header: Header
    conditions: dict[int, str]  # what a row must hold to be kept
    sample: list[Cells]
    properties: list[Column]  # in the order of PROPERTIES
    pressure: Column | None
    pressure_factor: float  # from the column's pressure to the station's
    usual_pressure_pa: float  # for rows that give none
    pressure_is_stated: bool
    carried: list[Column]  # values that are passed on as they are, such as the thermocouple's
    own: dict[str, int]  # the other columns of this project's own files
    timing: Timing | None
    places: Places | None


def kept_rows(header: Header, conditions: dict[int, str]) -> Iterator[Line]:
    if not conditions:
        return header.rows()
    return (
        (number, cells)
        for number, cells in header.rows()
        if all(
            index < len(cells) and cells[index].strip() in (text, as_text(text))
            for index, text in conditions.items()
        )
    )


def find_layout(header: Header, options: Options, times: bool, say: Say) -> Layout:
    """A refusal lists the columns, since most cures need one of their numbers."""
    try:
        return _find_layout(header, options, times, say)
    except UserError as error:
        if header.series or header.listing() in str(error):
            raise
        raise UserError(f"{error}. The columns are {header.listing()}") from None


def _find_layout(header: Header, options: Options, times: bool, say: Say) -> Layout:
    conditions = {header.find(name, "--where"): text for name, text in options.where.items()}
    if options.run is not None:
        conditions[header.find("run", "--run")] = str(options.run)
    candidates = find_candidates(header, options)
    sample = _sample(header, conditions, candidates)
    say(header.grid.description + _describe_header(header))
    timing = find_timing(header, sample, options, say) if times else _rough_timing(header, sample)
    if timing:
        # "HR" beside a year, a month and a day is the hour, not the French for RH.
        free = {key: [i for i in c if i not in timing.indexes] for key, c in candidates.items()}
        candidates = {key: indexes for key, indexes in free.items() if indexes}
        if times and not header.series:  # whose own time column has been named already
            say(f"time: {timing.describe(header)}")
    elif times:
        say("time: none found; if there is one, give --column time=NUMBER")

    warnings: list[str] = []
    titled, candidates = candidates, agreeing(header, candidates, sample, options)
    taken = timing.indexes if timing else []
    chosen = choose_columns(header, candidates, sample, taken, warnings.append)
    taken = [*taken, *chosen.values()]
    is_settled = {"pressure_pa", SEA_LEVEL} & {*chosen, *options.columns}
    if not is_settled and not options.stated_pressure_pa():
        warnings += _passed_over(header, titled.get("pressure_pa", []), sample, taken)
    finder = UnitFinder(header, chosen, sample, options, warnings.append)
    properties = _properties(header, chosen, sample, finder, say)
    pressure = _pressure(header, chosen, sample, finder, options, say)
    is_own = header.series or "t_c" in map(vocabulary.own_key, header.titles)
    own = _own_columns(header) if is_own else {}
    carried = [
        finder.column(key)[0] for key in ("probe_c", *MODE_COLUMNS) if key in chosen and key in KEYS
    ]
    if options.wants_surface and "probe_c" in chosen:
        say(f"surface: {header.label(carried[0].index)}, in {carried[0].unit}")
    readings = _with_numbers(kept_rows(header, conditions), [properties[0].index])
    whole = (line for line in readings if len(line[1]) >= len(header.names))
    places = find_places(header, whole, options)
    if timing and not places and "place" not in options.columns:
        places = places_by_time(header, sample, timing, taken)
    if places and not header.series:
        say("place: " + ", ".join(map(header.label, places.indexes)))
    timing = timing if times else None
    layout = Layout(header, conditions, sample, properties, *pressure, carried, own, timing, places)
    _cross_check(layout, warnings.append)
    for warning in warnings:
        say(warning)
    return layout


def _rough_timing(header: Header, sample: list[Cells]) -> Timing | None:
    """For a caller that needs no times. Which columns hold them still helps to know the others."""
    return find_timing(header, sample, Options(date_order="dmy"), lambda warning: None)


def _sample(
    header: Header, conditions: dict[int, str], candidates: dict[str, list[int]]
) -> list[Cells]:
    """The first rows that have a humidity, however far into the file they are."""
    humid = [index for key in PROPERTIES[1:] for index in candidates.get(key, ())]
    rows = _with_numbers(kept_rows(header, conditions), humid)
    sample = [cells for _, cells in leading(rows, _SAMPLED_ROWS)]
    if not sample and conditions:
        raise UserError("no row with a reading matches; check --where and --run")
    if not sample:
        cure = "if another holds the humidity, give --column rh=NUMBER"
        raise UserError(f"there are no numbers in column {header.listing(humid)}; {cure}")
    return sample


def _with_numbers(rows: Iterator[Line], indexes: list[int]) -> Iterator[Line]:
    for number, cells in rows:
        if not indexes or any(index < len(cells) and is_number(cells[index]) for index in indexes):
            yield number, cells


def _describe_header(header: Header) -> str:
    if header.is_epw:
        return ", an EPW weather file"
    return f", titles on line {header.line}" if header.line else ""


def _describe(header: Header, column: Column, evidence: str) -> str:
    text = f"{quantity(column.key).label.lower()}: {header.label(column.index)}, in {column.unit}"
    return f"{text} ({evidence})" if evidence else text


def _properties(
    header: Header, chosen: dict[str, int], sample: list[Cells], finder: UnitFinder, say: Say
) -> list[Column]:
    keys = [key for key in PROPERTIES if key in chosen]
    filled = [key for key in keys if column_numbers(sample, chosen[key])]
    keys = filled if len(filled) >= 2 else keys
    columns = []
    for key in keys[:2]:
        column, evidence = finder.column(key)
        say(_describe(header, column, evidence))
        columns.append(column)
    # These two stand in where a row lacks its RH, and check the others.
    for key in [key for key in keys[2:] if key in ("dew_point_c", "wet_bulb_c")]:
        try:
            columns.append(finder.column(key)[0])
        except UserError:
            continue
    return columns


def _pressure(
    header: Header,
    chosen: dict[str, int],
    sample: list[Cells],
    finder: UnitFinder,
    options: Options,
    say: Say,
) -> tuple[Column | None, float, float, bool]:
    stated = options.stated_pressure_pa()
    filled = [key for key, index in chosen.items() if any(column_numbers(sample, index))]
    if stated and options.pressure_pa is None and SEA_LEVEL in filled:
        column, evidence = finder.column(SEA_LEVEL, "pressure_pa")
        say(f"{_describe(header, column, evidence)}, reduced to {options.altitude_m:g} m")
        return column, stated / STANDARD_PRESSURE_PA, stated, False
    if stated:
        say(f"pressure: {stated:.0f} Pa, as given")
        return None, 1, stated, True
    if "pressure_pa" in filled:
        column, evidence = finder.column("pressure_pa")
        title = header.titles[column.index]
        is_sure = vocabulary.is_station(title) or vocabulary.own_key(title)
        doubt = "" if is_sure else "; if it is at sea level, give --altitude"
        say(_describe(header, column, evidence) + doubt)
        return column, 1, next(_values(column, sample), STANDARD_PRESSURE_PA), False
    assumed = f"assuming {STANDARD_PRESSURE_PA} Pa; give --pressure or --altitude"
    if SEA_LEVEL in filled:
        say(f"warning: {header.label(chosen[SEA_LEVEL])} is not the station's pressure; {assumed}")
    else:
        say(f"pressure: none in the file; {assumed}")
    return None, 1, STANDARD_PRESSURE_PA, False


def _passed_over(
    header: Header, titled: list[int], sample: list[Cells], taken: list[int]
) -> Iterator[str]:
    """With no pressure taken, points out the columns that a user might have expected."""
    if titled:
        yield f"passed over, as no barometer's: column {header.listing(titled)}"
    sized = [
        index
        for index, title in enumerate(header.titles)
        if index not in titled + taken
        and (not title or "p" in title.lower())
        and not has_foreign_unit(title)
        and is_lowland_pressure(level_of(sample, index) or 0)
    ]
    if sized:
        yield f"if column {header.listing(sized)} is the pressure, give --column pressure=NUMBER"


def _values(column: Column, sample: list[Cells]) -> Iterator[float]:
    for cells in sample:
        try:
            if found := column.read(cells):
                yield found[0]
        except BadCell:
            continue


def _own_columns(header: Header) -> dict[str, int]:
    titles = [title.lower() for title in header.titles]
    wanted = ("flags", "run", "elapsed_s", "mode", "fault", "setup", UNCERTAINTY_COLUMN)
    wanted += (inch_pound_columns()[UNCERTAINTY_COLUMN].title,)
    return {title: titles.index(title) for title in wanted if title in titles}


def _cross_check(layout: Layout, say: Say) -> None:
    """A third property that disagrees with the first two betrays a wrong unit or column."""
    first, second, *others = layout.properties
    for other in others:
        misses = []
        for cells in layout.sample[:: len(layout.sample) // 30 + 1]:
            found = [value for c in (first, second, other) for value in _values(c, [cells])]
            if len(found) < 3:
                continue
            pair = Pair(first.key, found[0], second.key, found[1], round(layout.usual_pressure_pa))
            try:
                misses.append(abs((solve(pair).value(other.key) or 0) - found[2]))
            except AirError:
                continue
        if misses and median(misses) > _DISAGREEMENT_K:
            say(
                f"warning: {layout.header.label(other.index)} is typically {median(misses):.1f} K "
                "from what the columns taken give; check --column and --column-unit"
            )
            layout.properties.remove(other)
