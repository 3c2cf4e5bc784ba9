"""A reading's quantities as text, each with its ±."""

from instrument.ui.formats import Format

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from instrument.measure.reading import Reading
    from instrument.storage.settings import Settings
    from instrument.ui.canvas import Canvas

    # A quantity's format, its number or dashes, and its ±.
    Figure = tuple[Format, str, str]


class Figures:
    """Gives a reading's numbers as text, keeping the formats from one reading to the next."""

    def __init__(self, settings: "Settings") -> None:
        self._settings = settings
        self._formats: list[Format] = []
        self._made_for = self._units = ()

    def formats(self, keys: tuple[str, ...]) -> list[Format]:
        if (keys, self._settings.revision) != self._made_for:
            self._made_for = keys, self._settings.revision
            self._make_formats(keys)
        return self._formats

    def of(self, reading: "Reading", keys: tuple[str, ...]) -> "list[Figure]":
        """A bound has < or > in front, and no ±."""
        shown = []
        for form, uncertainty in zip(self.formats(keys), reading.uncertainties(keys)):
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


def large_key(reading: "Reading", settings: "Settings") -> str:
    """The quantity that the user has paged to, or else the first page."""
    key = settings["quantity"]
    return key if key in reading.keys else pages(reading, settings)[0]


def pages(reading: "Reading", settings: "Settings") -> "Sequence[str]":
    """The quantities that UP and DOWN page through."""
    chosen, own = settings[reading.setup["mode"] + "_pages"], reading.mode.PAGES
    if chosen == "auto":
        return own
    if chosen == "all":
        return list(own) + [key for key in reading.keys if key not in own]
    return _listed(chosen, reading.keys) or own


def _listed(text: str, known: tuple[str, ...]) -> list[str]:
    keys = []
    for key in text.split(","):
        if key in known and key not in keys:
            keys.append(key)
    return keys


def draw_figure(canvas: "Canvas", figure: "Figure", y: int) -> None:
    form, number, spread = figure
    canvas.write(form.symbol, 0, y)
    x = canvas.write(form.unit, canvas.write(number, 22, y) + 3, y)
    canvas.write(spread, max(x + 3, 68), y)
