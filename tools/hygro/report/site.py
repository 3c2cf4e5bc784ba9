"""The site file: what a declaration has to state and no instrument can know."""

import difflib
import math
import tomllib
from pathlib import Path

from hygro.calculator.typed import parse_quantity
from hygro.errors import UserError
from hygro.files import text

FORMAT_VERSION = 1
# What each key holds. The texts are printed in this order.
TEXTS = {
    "system": "Compressed-air system",
    "working_conditions": "Working conditions",
    "sampling_point": "Sampling point",
    "sampling_system": "Sampling system",
    "materials": "Materials",
    "measuring_system": "Measuring system",
    "calibration": "Calibration record",
    "sampling_date": "Date of sampling",
}
PRESSURES = ("line_pressure", "sample_pressure", "ambient_pressure")
_OTHERS = ("version", "method", "uncertainty_k", "declared_by")
_KEYS = (*TEXTS, *PRESSURES, *_OTHERS)
_PRESSURE_ROUNDING_PA = 5000  # half of the 0.1 bar to which a gauge is read


class Site:
    """Without a path it is empty, so that all that it should hold is named as missing."""

    def __init__(self, path: str | None) -> None:
        self.name = Path(path).name if path else ""
        self._items = self._load(path) if path else {}

    def text(self, key: str) -> str:
        return str(self._items.get(key, "")).strip()

    def ambient_pa(self) -> float:
        return parse_quantity(
            self.text("ambient_pressure") or "101325",
            "pressure_pa",
            f"{self.name}: ambient_pressure",
        )

    def pressure_pa(self, key: str) -> float | None:
        if not self.text(key):
            return None
        if self.text(key).lower().endswith(("bar", "psi")):
            raise UserError(f"{self.name}: {key} may be gauge or absolute; write barg or bara")
        return parse_quantity(
            self.text(key), "pressure_pa", f"{self.name}: {key}", self.ambient_pa()
        )

    def check_pressures(self, setup: dict) -> None:
        """The instrument computed with its own settings, so a declaration cannot state others."""
        at_sensor = "chamber_gauge_pa" if setup.get("sampled_at") == "reduced" else "line_gauge_pa"
        for key, setting in (("line_pressure", "line_gauge_pa"), ("sample_pressure", at_sensor)):
            stated_pa, gauge_pa = self.pressure_pa(key), setup.get(setting)
            if stated_pa is None or not isinstance(gauge_pa, int | float):
                continue
            if abs(stated_pa - self.ambient_pa() - gauge_pa) > _PRESSURE_ROUNDING_PA:
                raise UserError(
                    f"{self.name} has {key} {self.text(key)}, but the instrument was set to "
                    f"{gauge_pa / 1e5:.2f} barg; delete that line, or correct the instrument's "
                    "setting and measure again"
                )

    def uncertainty_k(self) -> float | None:
        value = self._items.get("uncertainty_k")
        if value is None:
            return None
        if (
            isinstance(value, bool)
            or not isinstance(value, int | float)
            or not 0 < value < math.inf
        ):
            raise UserError(f"{self.name}: uncertainty_k must be a number of kelvin, such as 2.0")
        return value

    def _load(self, path: str) -> dict[str, object]:
        with open(path, "rb") as stream:
            lines = [line for _, line in text.read_lines(stream, text.find_encoding(stream))]
        try:
            items = tomllib.loads("\n".join(lines))
        except tomllib.TOMLDecodeError as error:
            raise UserError(f'{self.name}: {error}; write each line like system = "..."') from None
        if items.get("version", FORMAT_VERSION) != FORMAT_VERSION:
            raise UserError(f"{self.name} is of version {items['version']}; upgrade hygro")
        for key, value in items.items():
            if key not in _KEYS:
                meant = difflib.get_close_matches(key, _KEYS, 1) or _KEYS
                raise UserError(f"{self.name}: {key} is not a key; use {', '.join(meant)}")
            if isinstance(value, list | dict):
                raise UserError(f"{self.name}: {key} must be one text in quotes")
        return items
