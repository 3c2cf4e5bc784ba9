"""Quantities as the screen shows them: in the user's units, and to the digits they deserve."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from humidair.quantities import Quantity
    from instrument.storage.settings import Settings

DASHES = "--.-"


def quantity(key: str) -> "Quantity":
    """Screens ask here, so that they do not hold on to the whole table."""
    from humidair import quantities

    return quantities.quantity(key)


def unit_of(kind: str, settings: "Settings") -> str:
    from humidair import units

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
        from humidair import units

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
