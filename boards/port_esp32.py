"""The ESP32 family."""

import machine
from machine import Pin
from micropython import const

from boards.board import Board

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SIX_DAYS_MS = const(6 * 86_400_000)


class Esp32Board(Board):
    inline_bytes = 128
    # No wake-up source serves four buttons to ground on all three chips, so the board wakes
    # often enough to see the shortest press.
    sleep_slice_ms = 50
    attended_slice_ms = 25

    def __init__(self, name: str, wiring: "dict[str, Any]", problems: list[str]) -> None:
        super().__init__(name, wiring, problems)
        pin = wiring["SUPPLY_ADC"]
        self._adc = None if pin is None else machine.ADC(Pin(pin), atten=machine.ADC.ATTN_11DB)
        causes = {machine.PWRON_RESET: "power", machine.WDT_RESET: "watchdog"}
        self.reset_cause = causes.get(machine.reset_cause(), "reset")
        self._parked_watchdog = None
        if machine.reset_cause() == machine.SOFT_RESET:  # which leaves a watchdog counting
            self._disarm_watchdog()

    def wait(self, ms: int, may_sleep: bool) -> None:
        if self._parked_watchdog and not self._watchdog:
            self._parked_watchdog.feed()
        super().wait(ms, may_sleep)

    def _sleep(self, ms: int) -> None:
        # An S3 or C3 lets its pins float in light sleep, which would abort a conversion and
        # silence an alarm.
        try:
            self._hold_outputs(True)
            machine.lightsleep(ms)
        finally:
            self._hold_outputs(False)

    def _hold_outputs(self, hold: bool) -> None:
        for pin in (self.chip_select, self.led, self.buzzer):
            if pin:
                # The stubs lack `hold`, which this port's Pin.init has.
                pin.init(hold=hold)  # pyright: ignore[reportCallIssue]

    def _adc_mv(self) -> int | None:
        # The divider comes with the battery. Without it the pin floats, and could read anything.
        if self._adc is None or not self.battery_fitted:
            return None
        return self._adc.read_uv() // 1000  # unlike read_u16, this uses the factory calibration

    def _disarm_watchdog(self) -> None:
        # It cannot be stopped, but constructing it again sets a new timeout.
        self._parked_watchdog = machine.WDT(timeout=_SIX_DAYS_MS)
        self._parked_watchdog.feed()
