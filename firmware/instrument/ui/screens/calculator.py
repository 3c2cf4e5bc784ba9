"""Any two properties and the pressure give the rest. It starts from the live reading."""

from drivers import const
from humidair import AirError, State
from instrument.ui.formats import Format, quantity
from instrument.ui.widgets.menu import MORE, Menu, pick
from instrument.ui.widgets.number import NumberEditor
from instrument.ui.widgets.page import Page
from instrument.ui.widgets.scale import Scale, entry_limits

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.reading import Reading
    from instrument.ui.navigator import Navigator
    from instrument.ui.widgets.menu import Row

_ENTRIES = (
    "t_c",
    "rh_pct",
    "wet_bulb_c",
    "dew_point_c",
    "frost_point_c",
    "mixing_ratio_g_kg",
    "vapour_pressure_pa",
    "enthalpy_kj_kg",
    "density_kg_m3",
)
_ROOM = const(116)  # for a label and its value in a menu's row


def show(ui: "Navigator", reading: "Reading") -> None:
    ui.push(Menu(ui, "Calculator", range(6), Calculator(ui, reading).row))


class Calculator:
    def __init__(self, ui: "Navigator", reading: "Reading") -> None:
        self._ui = ui
        self._settings = ui.settings
        self._state = State()
        self._keys = ["t_c", "rh_pct", "pressure_pa"]
        self._values = [20.0, 50.0, reading.inputs.pressure]
        if reading.result.has_state:
            self._values = [reading.value(key) or 0.0 for key in self._keys]

    def row(self, index: int) -> "Row":
        if index < 3:
            label, text = self._label_and_value(self._keys[index], self._values[index])
            return label, text, lambda: self._enter(index)
        if index == 3:
            return "Results", MORE, self._show_results
        label = "Change first" if index == 4 else "Change second"
        return label, MORE, lambda: self._pick_property(index - 4)

    def _label_and_value(self, key: str, value: float | None) -> tuple[str, str]:
        form = Format(key, self._settings)
        text = form.with_unit(value)
        return form.label if self._ui.canvas.measure(
            form.label + text
        ) < _ROOM else form.symbol, text

    def _enter(self, index: int) -> None:
        _, label, _, kind, _ = quantity(self._keys[index])

        def store(value: float) -> None:
            self._values[index] = value

        scale, value = Scale(kind, self._settings), self._values[index]
        self._ui.push(NumberEditor(self._ui, label, scale, value, entry_limits(kind), store))

    def _pick_property(self, index: int) -> None:
        def chosen(key: str) -> None:
            # Start from the same air, where there is such air.
            self._values[index] = (None if self._solve() else self._state.value(key)) or 0.0
            self._keys[index] = key
            self._enter(index)

        keys = [key for key in _ENTRIES if key != self._keys[1 - index]]
        pick(self._ui, "Property", keys, self._keys[index], chosen, lambda k: quantity(k).label)

    def _solve(self) -> str | None:
        """Returns the refusal, if there is one."""
        from humidair.pairs import solve

        keys, values = self._keys, self._values
        try:
            solve(self._state, values[2], **{keys[0]: values[0], keys[1]: values[1]})
        except AirError as error:
            return error.reason
        return None

    def _show_results(self) -> None:
        from humidair.quantities import AIR_KEYS

        ui, state = self._ui, self._state
        refusal = self._solve()
        if refusal:
            ui.push(Page(ui, "No such air", refusal + ".\nChange a value or a property."))
            return
        title = "Results: poorly fixed" if "ill_conditioned" in state.flag_names() else "Results"
        keys = [key for key in AIR_KEYS if key not in self._keys and state.value(key) is not None]
        ui.push(Menu(ui, title, keys, lambda k: self._label_and_value(k, state.value(k)) + (None,)))
