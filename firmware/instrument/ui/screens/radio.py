"""The radio's menu, its state and addresses, and the question that unlocks a Bluetooth link."""

from instrument.ui.canvas import WIDTH
from instrument.ui.widgets.menu import MORE, Menu
from instrument.ui.widgets.page import Page
from instrument.ui.widgets.setting_rows import setting_row

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from instrument.ui.canvas import Canvas
    from instrument.ui.navigator import Navigator
    from instrument.ui.widgets.menu import Row

_STATES = {"Bluetooth state": "bluetooth", "MQTT state": "mqtt"}
_ITEMS = ("bluetooth", "Bluetooth state", "mqtt", "MQTT state")


def show(ui: "Navigator", radios: "Callable[[], Any]") -> None:
    """`radios` gives link/radios.py's object, or None while both are off."""

    def row(item: str) -> "Row":
        if item in _STATES:
            return item, MORE, lambda: ui.push(State(ui, item, radios))
        return setting_row(ui, item)

    ui.push(Menu(ui, "Radio", _ITEMS, row))


class State(Page):
    def __init__(self, ui: "Navigator", title: str, radios: "Callable[[], Any]") -> None:
        super().__init__(ui, title, "")
        self._radios = radios

    def draw(self, canvas: "Canvas") -> None:
        radios = self._radios()
        status = radios.status(_STATES[self._title]) if radios else {"state": "off"}
        text = status["state"][0].upper() + status["state"][1:]
        if status.get("address"):
            text += "\n\nAddress:\n" + status["address"]
        self._lines = canvas.wrap(text, WIDTH - 4)
        self.move(0)
        super().draw(canvas)


class Question(Page):
    """It goes by itself once the guard has its answer, or has stopped asking."""

    def __init__(self, ui: "Navigator", guard: "Any") -> None:
        text = "The connected device wants to change or erase something.\nBACK hangs up."
        super().__init__(ui, "Bluetooth", text, "allow")
        self._guard = guard

    def choose(self) -> None:
        self._guard.allow()

    def back(self) -> None:
        self._guard.deny()

    def keeps_awake(self) -> bool:
        return True

    def work(self) -> bool:
        if not self._guard.asking:
            self.ui.close()
            self.ui.stale = True
        return not self._guard.asking  # the screen below has its turn at once
