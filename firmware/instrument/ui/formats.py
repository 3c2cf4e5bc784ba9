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
_TEMPERATURE_UNITS = {"C": "°C", "F": "°F", "K": "K"}


def unit_of(kind: str, settings: "Settings") -> str:
    if kind in ("temperature", "difference") and settings["temperature_unit"] != "auto":
        unit = _TEMPERATURE_UNITS[settings["temperature_unit"]]
        return "K" if kind == "difference" and unit == "°C" else unit
    if kind in ("pressure", "vapour") and settings["pressure_unit"] != "auto":
        return settings["pressure_unit"]
    return units.default(kind, settings["units"])


def scaled(value: float, places: int) -> int:
    # A value on an exact half must round the same way in the board's single precision.
    size = int(abs(value) * 10**places + 0.502)
    return -size if value < 0 else size


def fixed(count: int, places: int) -> str:
    """A count of last digits, as a decimal number."""
    if not places:
        return str(count)
    digits = str(abs(count))
    digits = "0" * (places + 1 - len(digits)) + digits
    return ("-" if count < 0 else "") + digits[:-places] + "." + digits[-places:]


def duration(seconds: int) -> str:
    for unit_s, name in ((86400, "d"), (3600, "h"), (60, "min")):
        if seconds >= 2 * unit_s:
            return f"{seconds // unit_s} {name}"
    return f"{seconds} s"


class Format:
    """How one quantity is shown."""

    def __init__(self, key: str, settings: "Settings", ambient_pa: int = 101325) -> None:
        _, self.label, self.symbol, self.kind, _ = quantity(key)
        self.key = key
        self.unit = unit_of(self.kind, settings)
        self.places = units.decimals(self.kind, self.unit)
        self._ambient_pa = ambient_pa

    def convert(self, value: float) -> float:
        return units.to_unit(value, self.kind, self.unit, self._ambient_pa)

    def number(self, value: float | None) -> str:
        if value is None:
            return DASHES
        value = self.convert(value)
        places = self._places_for(value)
        return fixed(scaled(value, places), places)

    def with_unit(self, value: float | None) -> str:
        return self.number(value) + " " + self.unit

    def spread(self, value: float | None, uncertainty: float | None) -> str:
        if value is None or uncertainty is None:
            return ""
        uncertainty /= units.size(self.kind, self.unit)
        places = self._places_for(self.convert(value))
        while places and scaled(uncertainty, places) >= 1000:
            places -= 1
        return "±" + fixed(max(scaled(uncertainty, places), 1), places)

    def _places_for(self, value: float) -> int:
        """Five digits at most: no sensor here earns more."""
        places = self.places
        while places and abs(scaled(value, places)) >= 100_000:
            places -= 1
        return places


def figures(reading: "Reading", keys: tuple[str, ...], settings: "Settings") -> "list[Figure]":
    """A bound has < or > in front, and no ±."""
    shown = []
    for key, uncertainty in zip(keys, reading.uncertainties(keys)):
        form = Format(key, settings, reading.inputs.pressure)
        value, sign = reading.value(key), ""
        if reading.is_bound(key):
            value = reading.upper_limit().value(key)
            sign = "" if value is None else ">" if key == "dew_margin_k" else "<"
        shown.append((form, sign + form.number(value), form.spread(value, uncertainty)))
    return shown


def draw_figure(canvas: "Canvas", figure: "Figure", y: int) -> None:
    form, number, spread = figure
    canvas.write(form.symbol, 0, y)
    canvas.write(number + " " + form.unit, 22, y)
    canvas.write_right(spread, y)
