"""Someone holding the simulated instrument: presses buttons, reads the glass and the port."""

import json
from pathlib import Path

from host_tests.support.picture import Picture

LAYOUT_GUARD = (Path(__file__).parent / "layout_guard.py").read_text(encoding="utf-8")


class User:
    def __init__(self, unit):
        self.unit = unit
        self.start()

    def start(self):
        """Wait for the first reading. From here on, any clipped text fails the test."""
        self.unit.wait(1.5)
        self.unit.execute(LAYOUT_GUARD + "\ncheck_layout = guard(instrument)")

    def press(self, keys):
        self.unit.batch([("press", key) for key in keys.split()])

    def hold(self, key):
        self.unit.press(key, 0.7)

    def look(self):
        return Picture(self.unit.frame())

    def sees(self, *texts):
        picture = self.look()
        for text in texts:
            assert text in picture, f"no {text!r} in {picture}"

    def choose(self, *labels):
        """In each menu in turn, move down to the label and press OK."""
        for label in labels:
            for _ in range(30):
                if self.look().is_selected(label):
                    break
                self.press("down")
            else:
                raise AssertionError(f"no {label!r} in the menu {self.look()}")
            self.press("ok")

    def menu(self, *labels):
        self.press("ok")
        self.choose(*labels)

    def mode(self, label):
        self.press("back")
        self.choose(label)

    def ask(self, command):
        reply = json.loads(self.unit.ask(command)[-1])
        assert reply["ok"], reply
        return reply

    def set(self, **settings):
        for key, value in settings.items():
            self.ask(f"set {key} {value}")

    def setting(self, key):
        return self.ask(f"get {key}")["settings"][key]

    def reading(self):
        return self.ask("read")["reading"]
