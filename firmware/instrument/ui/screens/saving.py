"""Saving the reading, live or held, at a place."""

from instrument.log import places
from instrument.measure.reading import Reading
from instrument.sensing.sample import Sample
from instrument.ui.widgets.menu import Menu
from instrument.ui.widgets.names import fitted

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from instrument.log.recorder import Recorder
    from instrument.measure.meter import Meter
    from instrument.ui.navigator import Navigator
    from instrument.ui.widgets.menu import Row

_NO_CLOCK = "The clock is not set, so saved readings have no time. Set it under Settings, Clock."
_REMARKS = {
    "go": "GO",
    "no_go": "NO GO",
    "leaf_assumed": "Leaf by offset",
    "leaf_dew": "Risk of dew",
    "settling": "Still settling",
    "reference_unsettled": "Ref had not settled",
}


class Held(Reading):
    """The reading of this moment, with what it takes to save it later."""

    def __init__(self, meter: "Meter", time: int | None) -> None:
        super().__init__()
        live = meter.sample  # which the next measurement fills again
        self.sample = Sample(live.t, live.rh, live.probe, live.pressure, live.flags)
        self.time = time
        self.update(self.sample, meter.setup)


class Saving:
    def __init__(self, ui: "Navigator", meter: "Meter", recorder: "Recorder") -> None:
        self._ui = ui
        self._meter = meter
        self._recorder = recorder
        self._names = places.load(recorder.flash)
        self._next = places.next_index(self._names, ui.settings)

    def save_at_next(self) -> None:
        self._save(self._next)

    def choose_place(self) -> None:
        def row(index: int) -> "Row":
            return self._name(index, 104), str(index + 1), lambda: self._save(index)

        self._ui.push(Menu(self._ui, "Save at", range(len(self._names)), row, self._next))

    def _name(self, index: int, width: int) -> str:
        return fitted(self._ui.canvas, self._names[index], width)

    def _save(self, index: int) -> None:
        ui, recorder = self._ui, self._recorder
        held: "Any" = ui.held
        reading = held or self._meter.reading
        sample = (held or self._meter).sample
        time = held.time if held else recorder.clock.now()
        ui.home()
        if reading.fault:
            ui.notify("Not saved: " + reading.fault + ".")
            return
        refusal = recorder.spot(sample, reading.setup, self._names[index], time)
        if refusal:
            ui.notify(refusal)  # a held reading stays held, for another try
            return
        ui.held = None
        ui.settings.update({"next_place": (index + 1) % len(self._names) + 1})
        ui.notify("\n".join(["Saved: " + self._name(index, 86)] + self._summary(reading)))
        if time is None and not recorder.warned_of_clock:
            recorder.warned_of_clock = True
            ui.notify(_NO_CLOCK)

    def _summary(self, reading: Reading) -> list[str]:
        view: "Any" = self._ui.screens[0]
        figures = view.figures.of(reading, view.keys(reading))
        lines = [f"{form.symbol} {number} {form.unit} {spread}" for form, number, spread in figures]
        return lines + [_REMARKS[flag] for flag in reading.flags if flag in _REMARKS]
