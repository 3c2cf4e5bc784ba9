"""A setting or a quantity as the digits that the user sees and enters."""

from instrument.ui.formats import fixed, scaled, unit_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.storage.settings import Settings

# What can be entered for each kind of quantity, in the keys' units.
_LIMITS = {
    "temperature": (-100, 200),
    "difference": (-200, 200),
    "pressure": (0, 2_200_000),
    "line": (101_325, 2_200_000),
    "vapour": (0, 1_600_000),
    "ppm": (0, 1_700_000),
    "ratio": (0, 999),
    "concentration": (0, 9999),
    "enthalpy": (-99, 3500),
    "density": (0, 40),
    "volume": (0, 20),
    "deficit": (-9990, 9990),
    "enthalpy_change": (-999, 999),
    "heat": (-999_000, 999_000),
    "water": (-999, 999),
}


def entry_limits(kind: str) -> tuple[float, float]:
    return _LIMITS.get(kind, (0, 100))


class Scale:
    """Between a value in its key's unit and a count of last digits in the user's."""

    def __init__(
        self, kind: str, settings: "Settings", extra_places: int = 0, relative: bool = False
    ) -> None:
        """A relative value is a difference, as a gauge pressure is."""
        self.unit, self.places = "s" if kind == "seconds" else "", 0
        self._zero, self._size = 0.0, 1.0
        if kind in ("count", "seconds"):
            return
        if kind == "gauge":
            kind, relative = "line", True
        elif kind == "temperature" and relative:
            kind = "difference"
        from humidair import units

        self.unit = unit_of(kind, settings)
        self.places = units.decimals(kind, self.unit) + extra_places
        self._size = units.size(kind, self.unit)
        self._zero = 0.0 if relative else units.from_unit(0, kind, self.unit)

    def count(self, value: float) -> int:
        return scaled((value - self._zero) / self._size, self.places)

    def value(self, count: int) -> float:
        return count / 10**self.places * self._size + self._zero

    def text(self, value: float) -> str:
        return (fixed(self.count(value), self.places) + " " + self.unit).strip()
