"""The Pico family."""

import machine
from machine import Pin

from boards.board import Board

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ADC_REFERENCE_MV = 3300

# The watchdog's registers, as offsets from its address.
_CONTROL = 0x00
_SCRATCH_4 = 0x1C
# The Pico SDK writes this when it starts the watchdog, and clears it for a deliberate reset.
_WATCHDOG_STARTED = 0x6AB73121


class Rp2Board(Board):
    inline_bytes = 512
    # A pin interrupt ends a timed light sleep, so buttons need no polling. A Pico W has to look
    # for a USB cable, which must be noticed before the computer gives up on it.
    sleep_slice_ms = 2000

    def __init__(self, name: str, wiring: "dict[str, Any]", problems: list[str]) -> None:
        self._watchdog_address = 0x40058000 if wiring["PROCESSOR"] == "RP2040" else 0x400D8000
        super().__init__(name, wiring, problems)
        pin = wiring["SUPPLY_ADC"]
        # Given a pin rather than a channel, ADC also turns off the pad's pull-down.
        self._adc = None if pin is None else machine.ADC(Pin(pin))
        if self._usb_sense:
            # Any handler will do: the interrupt itself wakes the board.
            self._usb_sense.irq(handler=self.buttons.notice, trigger=Pin.IRQ_RISING)

    def _adc_mv(self) -> int | None:
        return self._adc.read_u16() * _ADC_REFERENCE_MV // 65535 if self._adc else None

    def _find_reset_cause(self) -> str:
        if machine.reset_cause() != machine.WDT_RESET:
            return "power"
        # machine.reset() and copying a UF2 file restart through the watchdog too.
        expired = machine.mem32[self._watchdog_address + _SCRATCH_4] == _WATCHDOG_STARTED
        machine.mem32[self._watchdog_address + _SCRATCH_4] = 0  # a soft reset must not find it
        return "watchdog" if expired else "reset"

    def _disarm_watchdog(self) -> None:
        machine.mem32[self._watchdog_address + _CONTROL] &= ~(1 << 30)  # its ENABLE bit
        machine.mem32[self._watchdog_address + _SCRATCH_4] = 0
