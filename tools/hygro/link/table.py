"""Live readings as rows of a table on a terminal."""

from collections.abc import Mapping, Sequence
from typing import Any

from humidair import quantities, units

_USUAL = ("t_c", "rh_pct", "dew_point_c", "wet_bulb_c", "pressure_pa")
_OF_MODES = ("probe_c", "dew_margin_k", "surface_rh_pct", "pressure_dew_point_c")
_OF_MODES += ("leaf_vpd_pa", "delta_t_k", "delta_mixing_ratio_g_kg", "total_heat_w", "water_kg_h")
_TIME_WIDTH = 19
_NUMBER_WIDTH = 8


class Table:
    """With no `keys` it shows the usual ones, and those that the mode or the probe adds."""

    def __init__(self, keys: Sequence[str], system: str) -> None:
        self._chosen = tuple(keys)
        self._system = system
        self._keys: tuple[str, ...] = ()

    def lines(self, reading: Mapping[str, Any]) -> list[str]:
        """The reading's row, after a heading if the columns are new."""
        keys = self._chosen or _USUAL + tuple(
            key
            for key in _OF_MODES
            # A column stays through a fault, which would otherwise reprint the heading.
            if key in reading and (reading[key] is not None or key in self._keys)
        )
        headings = [self._heading(key) for key in keys]
        rows = [] if keys == self._keys else [("time", headings, "flags")]
        self._keys = keys
        cells = [self._cell(key, reading.get(key)) for key in keys]
        rows.append((reading["time"].replace("T", " "), cells, " ".join(reading["flags"])))
        widths = [max(_NUMBER_WIDTH, len(heading)) for heading in headings]
        return [
            "  ".join([time.ljust(_TIME_WIDTH), *map(str.rjust, texts, widths), flags]).rstrip()
            for time, texts, flags in rows
        ]

    def _heading(self, key: str) -> str:
        quantity = quantities.quantity(key)
        return f"{quantity.symbol} {units.default(quantity.kind, self._system)}"

    def _cell(self, key: str, value: float | None) -> str:
        if value is None:
            return "--"
        kind = quantities.quantity(key).kind
        unit = units.default(kind, self._system)
        return f"{units.to_unit(value, kind, unit):z.{units.decimals(kind, unit) + 1}f}"
