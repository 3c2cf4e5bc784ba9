"""The reading in surface mode: the verdict, with all that a coating inspector writes down."""

from math import ceil, floor

from instrument.measure.calibrated import is_doubtful
from instrument.measure.verdict import FAIL, PASS, guard_band
from instrument.ui.canvas import HEIGHT, LINE, WIDTH
from instrument.ui.fonts import MEDIUM
from instrument.ui.formats import Format, fixed, scaled
from instrument.ui.views.home import LABEL_Y, UPPER_Y, Home

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.reading import Reading
    from instrument.ui.canvas import Canvas
    from instrument.ui.figures import Figure

_MARGIN = "dew_margin_k"
_BOX_X, _BOX_Y, _BOX_WIDTH, _BOX_HEIGHT = 81, 21, 47, 24
_SLACK = 0.002  # of a last digit, for the board's single precision


class View(Home):
    _formats: dict[str, Format]
    _formats_of = -1  # the settings' revision

    def draw(self, canvas: "Canvas") -> None:
        if self.large_key() != _MARGIN:
            self.right = WIDTH
            super().draw(canvas)
            return
        reading = self.ui.held or self.meter.reading
        margin = self._margin(reading)
        self.right = _BOX_X
        self.draw_status(canvas, reading)
        self.draw_large(canvas, margin)
        _draw_verdict(canvas, reading.flags)
        wet_at = "dew_point_c" if reading.value("frost_point_c") is None else "frost_point_c"
        self._draw_small(canvas, reading, "rh_pct", 0, LABEL_Y)
        self._draw_small(canvas, reading, "t_c", WIDTH // 2, LABEL_Y)
        self._draw_small(canvas, reading, "probe_c", 0, UPPER_Y)
        self._draw_small(canvas, reading, wet_at, WIDTH // 2, UPPER_Y)
        if not self.draw_warning(canvas, self.warnings(reading, margin)):
            least = margin[0].with_unit(reading.setup["margin_k"])
            canvas.write("Margin; GO needs " + least, 0, HEIGHT - LINE + 1)

    def warnings(self, reading: "Reading", large: "Figure") -> list[str]:
        warnings, flags = super().warnings(reading, large), reading.flags
        if "no_go" in flags and large[0].key != _MARGIN:
            warnings.append("NO GO: unsure" if "marginal" in flags else "NO GO")
        if "rh_limit" in flags:
            highest = reading.setup["highest_rh_pct"]
            over = _rh_verdict(reading) == FAIL
            warnings.append(f"RH {'is' if over else 'may be'} over {highest:g} %")
        if "marginal" in flags:
            warnings.append(_cure(reading))
        if "calibration_due" in flags and large[0].key == _MARGIN:
            warnings.append("Calibration is due")
        return warnings

    def _format(self, key: str) -> Format:
        if self._formats_of != self.settings.revision:
            self._formats, self._formats_of = {}, self.settings.revision
        if key not in self._formats:
            self._formats[key] = Format(key, self.settings)
        return self._formats[key]

    def _margin(self, reading: "Reading") -> "Figure":
        form, margin = self._format(_MARGIN), reading.value(_MARGIN)
        if reading.is_bound(_MARGIN):
            margin = reading.upper_limit().value(_MARGIN)
        if margin is None:
            return form, form.number(None), ""
        spread = reading.uncertainty(_MARGIN)
        number, band = margin_digits(form, margin, spread, reading.setup["margin_k"])
        return form, number, band

    def _draw_small(self, canvas: "Canvas", reading: "Reading", key: str, x: int, y: int) -> None:
        form = self._format(key)
        if reading.is_bound(key):
            number = form.number(reading.upper_limit().value(key), "<")
        else:
            number = form.number(reading.value(key))
        canvas.write(form.symbol, x, y)
        canvas.write(form.unit, canvas.write(number, x + 15, y) + 2, y)


def margin_digits(
    form: Format, margin: float, spread: float | None, least: float
) -> tuple[str, str]:
    """The margin rounded down, and its ± rounded so that the digits give the same verdict."""
    per_unit = 10**form.places / form.size
    count = floor(margin * per_unit + _SLACK)
    if spread is None:
        return fixed(count, form.places, ">"), ""
    spare = count - ceil(least * per_unit - _SLACK)
    widest_decided = spare if spare >= 0 else -spare - 1
    band = scaled(spread / form.size, form.places)
    if guard_band(margin, spread, least) in (PASS, FAIL):
        band = min(band, widest_decided)
    else:
        band = max(band, widest_decided + 1)
    return fixed(count, form.places), fixed(band, form.places, "±")


def _rh_verdict(reading: "Reading") -> int:
    rh_pct, spread_pct = reading.inputs.rh / 1000, reading.input_spread("rh")
    return guard_band(-rh_pct, spread_pct / 1000, -reading.setup["highest_rh_pct"])


def _cure(reading: "Reading") -> str:
    """What would do most for an undecided verdict."""
    setup = reading.setup
    margin_k = reading.uncertainty(_MARGIN)
    probe_k = reading.input_spread("probe") / 1000
    chip = setup["probe"] or ""
    if "rh_limit" in reading.flags or margin_k is None or probe_k < 0.6 * margin_k:
        if not _is_at_its_best("rh", setup, 2):
            return "Less ±: RH over 2 salts"
    elif not _is_at_its_best("probe", setup, 1):
        # A MAX6675 reads nothing at 0 °C.
        return "Less ±: " + ("match probe" if chip == "max6675 K" else "probe in ice")
    elif chip in ("max31855 K", "max6675 K"):
        return "Less ±: fit a MAX31856"
    return "Warm it, or dry the air"


def _is_at_its_best(kind: str, setup: dict, points: int) -> bool:
    """Whether calibrating again would gain nothing."""
    if kind not in setup["calibration"] or kind in setup.get("overdue_months", ()):
        return False
    return len(setup["calibration"][kind]["points"]) == points and not is_doubtful(kind, setup)


def _draw_verdict(canvas: "Canvas", flags: list[str]) -> None:
    def centred(text: str, y: int, *font: bytes) -> None:
        x = _BOX_X + (_BOX_WIDTH - canvas.measure(text, *font)) // 2
        canvas.write(text, x, _BOX_Y + y, *font)

    if "marginal" in flags:
        for x in range(_BOX_X, WIDTH, 4):
            canvas.hline(x, _BOX_Y, 3, 1)
            canvas.hline(x, _BOX_Y + _BOX_HEIGHT - 1, 3, 1)
        centred("UNSURE", 4)
        centred("NO GO", 13)
    elif "no_go" in flags:
        canvas.fill_rect(_BOX_X, _BOX_Y, _BOX_WIDTH, _BOX_HEIGHT, 1)
        centred("NO GO", 4, MEDIUM)
    elif "go" in flags:
        canvas.rect(_BOX_X, _BOX_Y, _BOX_WIDTH, _BOX_HEIGHT, 1)
        centred("GO", 4, MEDIUM)
