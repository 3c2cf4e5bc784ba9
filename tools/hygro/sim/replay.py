"""Puts the simulated chips in each row's air, and asks the firmware what it reads."""

from typing import Any, NamedTuple

from hygro.sim.device import Device, FirmwareError
from hygro.sim.script import change_setting

_AMBIENT_PA = 101_325
_HIGHEST_AMBIENT_PA = 120_000  # in compressed mode, a row above this is air in the line
_MIST_K = 0.05  # how far past the dew point the mist appears, and clears
_NOTICES_S = 21  # until the last of them has left the screen, and takes no key press
# Flags that pass by themselves, and how many readings that may take.
_UNSETTLED = {"starting": 5, "heated": 300, "barometer_lost": 5}
_CYCLE_S = 2


class Air(NamedTuple):
    time: str | None
    t_c: float
    rh_pct: float
    pressure_pa: float
    probe_c: float | None


def choose_mode(device: Device, mode: str | None) -> None:
    """Set the mode, or keep the saved one, and put the thermocouple where that mode wants it."""
    if mode:
        change_setting(device, "mode", mode)
    if _settings(device)["mode"] == "psychrometer":
        device.set_probe("wick")


def settled_reading(device: Device) -> dict[str, Any]:
    """The next reading that is not from a sensor still starting or warm from its heater."""
    count = 0
    while True:
        reading = _demand(device, "read")["reading"]
        device.read_serial()  # a stream, if one is on, would pile up
        count += 1
        if all(count >= _UNSETTLED.get(flag, 0) for flag in reading["flags"]):
            return reading


class Replay:
    def __init__(self, device: Device) -> None:
        self._device = device
        self._settings = _settings(device)
        self._line_pa: float | None = None
        self._probe_moved = False
        if self._settings["mode"] == "mirror":
            change_setting(device, "quantity", "auto")  # OK marks the mist only on the first page
            device.wait(_NOTICES_S)
        settled_reading(device)

    def read(self, air: Air) -> dict[str, Any]:
        self._between_cycles()
        self.expose(air)
        mirror = self._settings["mode"] == "mirror"
        reading = self._read_mirror(air) if mirror else settled_reading(self._device)
        return reading | {"time": air.time or reading["time"]}

    def expose(self, air: Air) -> None:
        device, mode = self._device, self._settings["mode"]
        in_line = mode == "compressed" and air.pressure_pa > _HIGHEST_AMBIENT_PA
        ambient_pa = _AMBIENT_PA if in_line else air.pressure_pa
        device.set_air(t_c=air.t_c, rh_pct=air.rh_pct, pressure_pa=ambient_pa)
        if mode == "compressed":
            self._set_line(air.pressure_pa if in_line else None)
        if air.probe_c is not None:
            device.set_probe("surface", air.probe_c)
        elif self._probe_moved:
            device.set_probe("wick" if mode == "psychrometer" else "air")
        self._probe_moved = air.probe_c is not None

    def _between_cycles(self) -> None:
        """What is changed now is all that the next reading sees."""
        self._device.wait_until("not (instrument and instrument.sensors.busy)", _CYCLE_S)

    def _set_line(self, line_pa: float | None) -> None:
        """The firmware cannot measure the line's pressure, so it is told, as a user would."""
        if line_pa == self._line_pa:
            return
        self._line_pa = line_pa
        self._device.set_sensor(
            line_pressure_pa=line_pa, in_line=self._settings["sampled_at"] == "line"
        )
        gauge_pa = self._settings["line_gauge_pa"] if line_pa is None else line_pa - _AMBIENT_PA
        change_setting(self._device, "line_gauge_pa", str(round(gauge_pa)))

    def _read_mirror(self, air: Air) -> dict[str, Any]:
        device, mist_c = self._device, air.probe_c
        if mist_c is None:
            truth = device.truth()
            frost = self._settings["mirror_deposit"] == "frost"
            mist_c = truth["frost_point_c"] if frost else None
            mist_c = truth["dew_point_c"] if mist_c is None else mist_c
        if mist_c is None or not (self._mark(mist_c - _MIST_K) and self._mark(mist_c + _MIST_K)):
            # No mist, or no thermocouple. Leaving the mode drops the marks of the row before.
            change_setting(device, "mode", "air")
            change_setting(device, "mode", "mirror")
        else:
            self._move_mirror(mist_c)
        return settled_reading(device)

    def _mark(self, mirror_c: float) -> bool:
        self._move_mirror(mirror_c)
        if settled_reading(self._device)["probe_c"] is None:
            return False
        self._device.press("ok")
        return True

    def _move_mirror(self, t_c: float) -> None:
        self._between_cycles()
        self._device.set_probe("mirror", t_c)


def _settings(device: Device) -> dict[str, Any]:
    return _demand(device, "get")["settings"]


def _demand(device: Device, line: str) -> dict[str, Any]:
    reply = device.command(line)
    if not reply["ok"]:
        raise FirmwareError(reply["error"])
    return reply
