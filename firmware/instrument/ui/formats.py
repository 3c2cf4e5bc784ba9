"""Quantities as the screen shows them: in the user's units, and to the digits they deserve."""

from humidair import units
from humidair.quantities import quantity

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.reading import Reading
    from instrument.settings import Settings
    from instrument.ui.canvas import Canvas

    # A quantity's format, its number or dashes, and its ±.
    Figure = tuple["Format", str, str]

DASHES = "--.-"


def unit_of(kind: str, settings: "Settings") -> str:
    if kind in ("temperature", "difference") and settings["temperature_unit"] != "auto":
        unit = settings["temperature_unit"]
        return "K" if unit == "K" or (unit == "C" and kind == "difference") else "°" + unit
    if kind in ("pressure", "vapour") and settings["pressure_unit"] != "auto":
        return settings["pressure_unit"]
    return units.default(kind, settings["units"])


def scaled(value: float, places: int) -> int:
    # A value on an exact half must round the same way in the board's single precision.
    size = int(abs(value) * 10**places + 0.502)
    return -size if value < 0 else size


def fixed(count: int, places: int, sign: str = "") -> str:
    """A count of last digits, as a decimal number. In one go: the board is slow to make strings."""
    minus = "-" if count < 0 else ""
    if not places:
        return "%s%d" % (sign, count)
    return "%s%s%d.%0*d" % (sign, minus, abs(count) // 10**places, places, abs(count) % 10**places)


def duration(seconds: int) -> str:
    for unit_s, name in ((86400, "d"), (3600, "h"), (60, "min")):
        if seconds >= 2 * unit_s:
            return f"{seconds // unit_s} {name}"
    return f"{seconds} s"


class Format:
    """How one quantity is shown. Slow to make and quick to use."""

    def __init__(self, key: str, settings: "Settings") -> None:
        self.key, self.label, self.symbol, kind, _ = quantity(key)
        self.unit = unit = unit_of(kind, settings)
        self.places = units.decimals(kind, unit)
        self.size = units.size(kind, unit)
        self.zero = units.from_unit(0, kind, unit)  # in the key's unit
        self._spread = (0, "")  # it seldom changes, and the board is slow to make a string

    def number(self, value: float | None, sign: str = "") -> str:
        return DASHES if value is None else self._text((value - self.zero) / self.size, 5, sign)

    def with_unit(self, value: float | None) -> str:
        return self.number(value) + " " + self.unit

    def spread(self, uncertainty: float | None) -> str:
        if uncertainty is None:
            return ""
        count = scaled(uncertainty / self.size, self.places) or 1
        if count != self._spread[0]:
            self._spread = count, self._text(count / 10**self.places, 3, "±")
        return self._spread[1]

    def _text(self, value: float, most_digits: int, sign: str) -> str:
        places = self.places
        count = scaled(value, places)
        while places and abs(count) >= 10**most_digits:
            places -= 1
            count = scaled(value, places)
        return fixed(count, places, sign)


class Figures:
    """Gives a reading's numbers as text, keeping the formats from one reading to the next."""

    def __init__(self, settings: "Settings") -> None:
        self._settings = settings
        self._formats: list[Format] = []
        self._made_for = self._units = ()

    def of(self, reading: "Reading", keys: tuple[str, ...]) -> "list[Figure]":
        """A bound has < or > in front, and no ±."""
        if (keys, self._settings.revision) != self._made_for:
            self._made_for = keys, self._settings.revision
            self._make_formats(keys)
        shown = []
        for form, uncertainty in zip(self._formats, reading.uncertainties(keys)):
            key = form.key
            if key == "line_pressure_pa":
                form.zero = reading.inputs.pressure  # it is shown as a gauge would
            if reading.is_bound(key):
                sign = ">" if key == "dew_margin_k" else "<"
                number = form.number(reading.upper_limit().value(key), sign)
            else:
                number = form.number(reading.value(key))
            shown.append((form, number, form.spread(uncertainty)))
        return shown

    def _make_formats(self, keys: tuple[str, ...]) -> None:
        """Paging changes one key of three, and must not wait for the other two."""
        settings = self._settings
        chosen = settings["units"], settings["temperature_unit"], settings["pressure_unit"]
        kept = {form.key: form for form in self._formats if chosen == self._units}
        self._formats = [kept.get(key) or Format(key, settings) for key in keys]
        self._units = chosen


def draw_figure(canvas: "Canvas", figure: "Figure", y: int) -> None:
    form, number, spread = figure
    canvas.write(form.symbol, 0, y)
    x = canvas.write(form.unit, canvas.write(number, 22, y) + 3, y)
    canvas.write(spread, max(x + 3, 68), y)
