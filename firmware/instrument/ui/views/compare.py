"""The reading in compare mode. Until there is a reference, OK keeps the present air as that."""

from drivers import const
from instrument.measure.modes.compare import FLOW_KEYS, KEYS
from instrument.ui.figures import Figures
from instrument.ui.formats import Format, duration
from instrument.ui.views.home import Home

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from instrument.measure.reading import Reading
    from instrument.ui.canvas import Canvas
    from instrument.ui.figures import Figure

_WIDEST = const(13)  # characters of a number and its ± that fit a line


class _TradeFigures(Figures):
    """In inch-pound a change of mixing ratio is a grain depression: the water taken out."""

    def of(self, reading: "Reading", keys: tuple[str, ...]) -> "list[Figure]":
        shown = super().of(reading, keys)
        for index, (form, number, spread) in enumerate(shown):
            change = reading.value(form.key)
            if form.key == "delta_mixing_ratio_g_kg" and form.unit == "gr/lb":
                form.label, form.symbol = "Grain depression", "GD"
                shown[index] = form, form.number(change and -change), spread
            elif form.unit == "Btu/h" and len(number + spread) > _WIDEST:
                form = Format(form.key, self._settings)
                form.unit, form.size = "kBtu/h", 1000 * form.size
                shown[index] = form, form.number(change), form.spread(reading.uncertainty(form.key))
        return shown


class View(Home):
    def __init__(self, *parts: "Any") -> None:
        super().__init__(*parts)
        self.figures = _TradeFigures(self.settings)

    def choose(self) -> None:
        if "no_reference" in self.meter.reading.flags and not self.ui.held:
            self.meter.keep_reference()
        elif self._lacks_flow():
            self.directory.mode_settings()
        else:
            super().choose()

    def keys(self, reading: "Reading") -> tuple[str, ...]:
        large = self.large_key()
        if "reference" not in reading.setup:
            large = "t_c" if large in KEYS else large
            return large, "t_c" if large == "rh_pct" else "rh_pct", "mixing_ratio_g_kg"
        if large in FLOW_KEYS:
            return (large,) + tuple(key for key in FLOW_KEYS if key != large)
        return super().keys(reading)

    def steadiness(self, reading: "Reading") -> str:
        return "settling" if "settling" in reading.flags else super().steadiness(reading)

    def draw_status(self, canvas: "Canvas", reading: "Reading") -> None:
        age = duration(self.meter.reference_age_ms // 1000)
        self._title = "Ref " + age if "reference" in reading.setup else "COMPARE"
        super().draw_status(canvas, reading)

    def warnings(self, reading: "Reading", large: "Figure") -> list[str]:
        warnings = super().warnings(reading, large)
        if self._lacks_flow():
            return ["OK sets the air flow"]
        if "no_reference" in reading.flags and not self.ui.held:
            warnings.append("OK keeps this air")
        if "reference_unsettled" in reading.flags:
            warnings.append("Ref had not settled")
        return warnings

    def _lacks_flow(self) -> bool:
        is_live = self.meter.reference and not (self.ui.held or self.meter.reading.fault)
        return bool(is_live) and self.large_key() in FLOW_KEYS and not self.settings["airflow_m3_h"]
