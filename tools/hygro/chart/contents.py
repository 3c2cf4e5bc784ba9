"""What to draw. Light to import, so that a command can read its flags before matplotlib loads."""

from dataclasses import dataclass, field

from humidair.floats import Air
from humidair.processes import Process

LINES = ("saturation", "rh", "wet-bulb", "enthalpy", "volume", "density", "protractor")
PAPERS = {"a4": (841.89, 595.28), "a3": (1190.55, 841.89), "letter": (792, 612)}  # points


def usual_lines(layout: str) -> tuple[str, ...]:
    """Volume and density together would crowd a chart, so each layout has its customary one."""
    left_out = "volume" if layout == "mollier" else "density"
    return tuple(name for name in LINES if name != left_out)


@dataclass(frozen=True)
class Limits:
    """A range of temperature and of RH within which the air should stay."""

    lowest_c: float
    highest_c: float
    lowest_rh_pct: float
    highest_rh_pct: float

    def corners(self) -> list[tuple[float, float]]:
        humidities = self.lowest_rh_pct, self.highest_rh_pct
        return [(t_c, rh_pct) for t_c in (self.lowest_c, self.highest_c) for rh_pct in humidities]


@dataclass(frozen=True)
class Mark:
    name: str
    air: Air


@dataclass
class Readings:
    """Any number of readings, in bounded memory: those that would share a dot count once."""

    name: str = "Readings"
    count: int = 0
    _cells: dict[tuple[int, int], tuple[float, float]] = field(default_factory=dict)
    _cell_size: float = 0.02  # K, and twice as many %RH

    def add(self, t_c: float, rh_pct: float) -> None:
        self.count += 1
        self._keep(t_c, rh_pct)
        if len(self._cells) > 100_000:
            kept, self._cells = self.points(), {}
            self._cell_size *= 2
            for point in kept:
                self._keep(*point)

    def points(self) -> list[tuple[float, float]]:
        """Temperature and relative humidity."""
        return list(self._cells.values())

    def _keep(self, t_c: float, rh_pct: float) -> None:
        cell = round(t_c / self._cell_size), round(rh_pct / 2 / self._cell_size)
        self._cells.setdefault(cell, (t_c, rh_pct))


@dataclass
class Chart:
    """Limits left at None are chosen to suit the pressure and to take in all that is overlaid."""

    pressure_pa: float = 101325
    layout: str = "carrier"
    system: str = "si"
    size: tuple[float, float] = PAPERS["a4"]  # the long side, then the short
    title: str = "Psychrometric chart"
    lines: tuple[str, ...] | None = None  # the usual ones
    lowest_c: float | None = None
    highest_c: float | None = None
    highest_g_kg: float | None = None
    marks: list[Mark] = field(default_factory=list)
    processes: list[Process] = field(default_factory=list)
    readings: Readings = field(default_factory=Readings)
    places: dict[str, Readings] = field(default_factory=dict)  # each in a colour of its own
    limits: Limits | None = None
