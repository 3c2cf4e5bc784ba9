"""Someone at the bench: the simulated instrument, with the page's scenes and controls."""

from host_tests.support.user import User
from hygro.sim import bundle

_NOW = 1772357400  # the page sets the clock too
_ACTIONS = "hygro.sim.page.bridge.actions"
# The page's own packages are not part of a plain simulator, so they travel on its flash.
_IMPORT_FROM_FLASH = f"""
import hygro.sim
_home, hygro.sim.__path__ = hygro.sim.__path__, "/page/lib/hygro/sim"
import {_ACTIONS}
hygro.sim.__path__ = _home
"""


class Student(User):
    def __init__(self, device):
        everything = bundle.files("hygro.sim.scenes", "hygro.sim.page.bridge")
        extra = [path for path in everything if "/sim/scenes/" in path or "/sim/page/" in path]
        unit = device(files={"/page" + path: everything[path] for path in extra}, clock=_NOW)
        unit.execute(_IMPORT_FROM_FLASH)
        unit.call("call", f"{_ACTIONS}.open_bench", {})
        super().__init__(unit)

    def controls(self, **values):
        for key, value in values.items():
            self.unit.call("call", f"{_ACTIONS}.set_control", key, value)

    def come_back_after(self, minutes):
        """The scene moves on, but the firmware sleeps through it, which saves the test its time."""
        self.set(watchdog="off")
        self.unit.execute(f"rig.clock.advance({60_000 * minutes})")
        self.unit.wait(30)

    def wait_to_see(self, text, timeout_s, glance_s=20):
        for _ in range(round(timeout_s / glance_s)):
            if text in self.look():
                return
            self.unit.wait(glance_s)
        self.sees(text)

    def wait_for_scene(self, state, timeout_s, glance_s=0.25):
        """Until the scene's panel says, for instance, that it is "misted"."""
        for _ in range(round(timeout_s / glance_s)):
            if ["It is", state] in self.unit.call("call", f"{_ACTIONS}.view", "wiring")["facts"]:
                return
            self.unit.wait(glance_s)
        raise AssertionError(f"the scene is still not {state}")

    def value(self, key):
        """A quantity and its ±."""
        reading = f"instrument.reading.value({key!r}), instrument.reading.uncertainty({key!r})"
        return self.unit.evaluate(f"[{reading}]")

    def interrupt(self):
        self.unit.write_serial(b"\x03")
        self.unit.wait(1)
        assert self.unit.read_serial().endswith(b">>> ")

    def type(self, lines):
        """At the REPL. Gives what was printed, without the prompts and the echo."""
        for line in lines.splitlines():
            self.unit.write_serial(line.encode() + b"\r")
            self.unit.wait(0.3)
        printed = self.unit.read_serial().decode().splitlines()[1:]
        return [line for line in printed if not line.startswith((">>>", "..."))]
