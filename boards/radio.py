"""The radio's power, which Bluetooth and Wi-Fi share. Imported when one of them is turned on."""

import errno
import gc

import machine
import network
from machine import Pin
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from boards.peripheral import Peripheral
    from boards.station import Station

_SPARE_BYTES = const(12_000)  # that the instrument must be left with
# Assumed. An ESP32's stacks come out of the same RAM, and may restart the board if it is short.
_ESP32_STACK_BYTES = const(45_000)
_SELECT_PIN, _CLOCK_PIN = 25, 29  # of a Pico W's radio chip, and of its battery gauge too


class Radio:
    """Starting a part raises MemoryError if the heap is too small, and OSError if it fails."""

    def __init__(self, board: "Any") -> None:
        self.unique_id = machine.unique_id()
        self._board = board
        self._parts: "list[Peripheral | Station]" = []
        self._shares_pins = board.wiring["PORT"] == "rp2"
        self._own_usb_sense = board.usb_sense

    def start_bluetooth(self, name: str, linked: bool) -> "Peripheral":
        from boards.peripheral import Peripheral

        return self._start(Peripheral(name, linked))

    def start_wifi(self) -> "Station":
        from boards.station import Station

        return self._start(Station())

    def stop(self, part: "Peripheral | Station") -> None:
        self._parts.remove(part)
        try:
            part.stop()
        except OSError:
            pass  # it never started
        if not self._parts:
            self._power_down()

    def stop_all(self) -> None:
        while self._parts:
            self.stop(self._parts[-1])

    def has_room(self, size_bytes: int) -> bool:
        """Whether the radio's work may take that much of the heap."""
        if gc.mem_free() < size_bytes + _SPARE_BYTES:
            gc.collect()
        return gc.mem_free() >= size_bytes + _SPARE_BYTES

    def _start(self, part: "Any") -> "Any":
        gc.collect()  # an ESP32 then gives back the RAM that garbage took from its radio stacks
        if not self.has_room(0 if self._shares_pins else _ESP32_STACK_BYTES):
            raise MemoryError
        self._parts.append(part)
        try:
            self._power_up()
            part.start()
        except (OSError, MemoryError, RuntimeError) as error:
            self.stop(part)
            # An ESP32's Wi-Fi says it in words, or as the number 0x0101.
            short = "emory" in repr(error) or "0x0101" in str(error) or errno.ENOMEM in error.args
            raise MemoryError() if short else OSError(errno.EIO)
        return part

    def _power_up(self) -> None:
        board = self._board
        board.radio = self
        if self._shares_pins:
            # The radio drives these pins from an interrupt, which Python cannot hold off. The
            # gauge would read its clock, so it reads nothing; the chip tells USB from a battery.
            if board.wiring["SUPPLY_ADC"] == _CLOCK_PIN:
                board.supply_adc = None
            board.usb_sense = self._own_usb_sense or Pin("WL_GPIO2", Pin.IN)

    def _power_down(self) -> None:
        board = self._board
        board.radio = None
        if self._shares_pins:
            board.usb_sense = self._own_usb_sense
            wlan: "Any" = network.WLAN(network.STA_IF)
            wlan.deinit()  # nothing else cuts the chip's power
            if board.wiring["SUPPLY_ADC"] == _CLOCK_PIN:
                Pin(_SELECT_PIN, Pin.OUT, value=1)
                board.supply_adc = machine.ADC(Pin(_CLOCK_PIN))  # without the radio's pull-down
