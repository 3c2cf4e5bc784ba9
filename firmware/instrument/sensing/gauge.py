"""A battery's charge, estimated from its voltage under the instrument's light load."""

# Typical millivolts of one cell at 0, 10, 25, 50, 75 and 100 % of its charge.
_PERCENTS = (0, 10, 25, 50, 75, 100)
_LITHIUM = (3300, 3620, 3730, 3830, 3980, 4170)
_ALKALINE = (1000, 1100, 1190, 1270, 1370, 1560)
_NICKEL = (1050, 1170, 1220, 1250, 1280, 1380)

# The curve and the number of cells, for each choice of the `battery` setting that names one.
KINDS = {
    "lipo": (_LITHIUM, 1),
    "aa2": (_ALKALINE, 2),
    "aa3": (_ALKALINE, 3),
    "nimh2": (_NICKEL, 2),
    "nimh3": (_NICKEL, 3),
}


def percent_left(kind: str, battery_mv: int, lowest_mv: int) -> int:
    """Of the usable charge: what remains at `lowest_mv`, where the board stops, does not count."""
    curve, cells = KINDS[kind]
    unusable = _percent(curve, lowest_mv // cells)
    usable = max(0, _percent(curve, battery_mv // cells) - unusable)
    return usable * 100 // max(1, 100 - unusable)


def _percent(curve: tuple[int, ...], cell_mv: int) -> int:
    for index in range(1, len(curve)):
        if cell_mv < curve[index]:
            rise = max(0, cell_mv - curve[index - 1]) * (_PERCENTS[index] - _PERCENTS[index - 1])
            return _PERCENTS[index - 1] + rise // (curve[index] - curve[index - 1])
    return 100
