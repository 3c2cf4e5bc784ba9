"""The Pico family."""

import machine
from micropython import const

from boards.board import Board

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ADC_REFERENCE_MV = const(3300)

# The watchdog's registers, as offsets from its address.
_CONTROL = 0x00
_SCRATCH_4 = 0x1C
# The Pico SDK writes this when it starts the watchdog, and clears it for a deliberate reset.
_WATCHDOG_STARTED = const(0x6AB73121)


class Rp2Board(Board):
    inline_bytes = 512
    # A pin interrupt ends a timed light sleep, so buttons need no polling. Without USB_SENSE,
    # a USB cable does: it must be noticed before the computer gives up on it.
    sleep_slice_ms = 2000
    # A press whose interrupt comes just before the sleep is kept, but waits for the sleep to end.
    attended_slice_ms = 100

    def __init__(self, name: str, wiring: "dict[str, Any]", problems: list[str]) -> None:
        super().__init__(name, wiring, problems)
        pin = wiring["SUPPLY_ADC"]
        # Given a pin rather than a channel, ADC also turns off the pad's pull-down.
        self.supply_adc = None if pin is None else machine.ADC(machine.Pin(pin))

        self._watchdog_address = 0x40058000 if wiring["PROCESSOR"] == "RP2040" else 0x400D8000
        mark = self._watchdog_address + _SCRATCH_4
        self.reset_cause = "power"
        if machine.reset_cause() == machine.WDT_RESET:
            # machine.reset() and copying a UF2 file restart through the watchdog too.
            self.reset_cause = "watchdog" if machine.mem32[mark] == _WATCHDOG_STARTED else "reset"
            machine.mem32[mark] = 0  # a soft reset must not find it

    def _adc_mv(self) -> int | None:
        return self.supply_adc.read_u16() * _ADC_REFERENCE_MV // 65535 if self.supply_adc else None

    def _disarm_watchdog(self) -> None:
        machine.mem32[self._watchdog_address + _CONTROL] &= ~(1 << 30)  # its ENABLE bit
        machine.mem32[self._watchdog_address + _SCRATCH_4] = 0
