"""What every board does alike. boards/port_*.py add what differs between MicroPython's ports."""

import time

import machine
from machine import Pin

from boards.console import Console
from drivers import civil
from drivers.buttons import Buttons

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_SPI_HZ = 1_000_000
_WATCHDOG_MS = 8000  # an RP2040 cannot count beyond 8388
_FIRST_TRUE_YEAR = 2024  # an unset clock starts in 2000 or 2021
_USB_MV = 4300  # 4.75 V less a diode; a battery behind its own diode stays below
_ADC_SAMPLES = 4
_AWAKE_SLICE_MS = 10  # waiting for serial input does not end at a button, so look this often
_SHORTEST_SLEEP_MS = 20  # restarting the clocks costs about a millisecond


class Board:
    data_path = "/data"
    inline_bytes = 0  # the largest file that littlefs keeps inside its directory
    sleep_slice_ms = 0  # the longest light sleep after which no button press has been missed

    def __init__(self, name: str, wiring: "dict[str, Any]", problems: list[str]) -> None:
        self.name = name
        self.wiring = wiring
        self.problems = problems
        self.reset_cause = self._find_reset_cause()  # "power", "watchdog" or "reset"
        self.battery_fitted = False  # kept up to date by the battery gauge
        # Ticks are plain integers, though the stubs give them a type of their own.
        self.ticks_ms: "Callable[[], int]" = time.ticks_ms  # pyright: ignore[reportAttributeAccessIssue]
        self.serial = Console(wiring["PORT"] == "rp2")
        self._watchdog = None
        self._led = _output(wiring["LED"], 0)
        self._buzzer = _output(wiring["BUZZER"], 0)
        _output(wiring["SUPPLY_ENABLE"], 1)
        pin = wiring["USB_SENSE"]
        self._usb_sense = None if pin is None else Pin(pin, Pin.IN)

        pins = [Pin(wiring[key], Pin.IN, Pin.PULL_UP) for key in ("UP", "DOWN", "OK", "BACK")]
        self._sda = Pin(wiring["SDA"])
        self._scl = Pin(wiring["SCL"])
        self.i2c = self.open_i2c()
        self.chip_select = Pin(wiring["CS"], Pin.OUT, value=1)
        self.spi = machine.SPI(
            wiring["SPI_ID"],
            baudrate=_SPI_HZ,
            polarity=0,
            phase=0,
            sck=Pin(wiring["SCK"]),
            mosi=Pin(wiring["MOSI"]),
            # Left floating, the line of an absent amplifier can read as a believable temperature.
            miso=Pin(wiring["MISO"], Pin.IN, Pin.PULL_UP),
        )
        # Only now have the pull-ups had time to charge the buttons' wires.
        self.buttons = Buttons(pins)
        for pin in pins:
            pin.irq(handler=self.buttons.notice, trigger=Pin.IRQ_FALLING)

    def open_i2c(self) -> machine.I2C:
        """Hand the two pins to the I2C controller. Both ports return the same object each time."""
        wiring = self.wiring
        return machine.I2C(wiring["I2C_ID"], scl=self._scl, sda=self._sda, freq=wiring["I2C_HZ"])

    def i2c_ready(self) -> bool:
        """Free the bus if a wire is held low, and say whether it can be used.

        Ask first: on a stuck bus every transfer runs into its timeout, or reads zeros.
        """
        if self._sda.value() and self._scl.value():
            return True
        from boards.wires import free_i2c

        return free_i2c(self)

    def i2c_fault(self, in_use: bool) -> str | None:
        from boards.wires import find_i2c_fault

        return find_i2c_fault(self, in_use)

    def set_led(self, on: bool) -> None:
        if self._led:
            self._led.value(on)

    def set_buzzer(self, on: bool) -> None:
        if self._buzzer:
            self._buzzer.value(on)

    def supply_mv(self) -> int | None:
        """The voltage of the supply rail, or None if this board cannot measure it."""
        if self._adc_mv() is None:  # and the first conversion after a pause is discarded
            return None
        total = 0
        for _ in range(_ADC_SAMPLES):
            total += self._adc_mv() or 0
        supply_mv = int(total * self.wiring["SUPPLY_DIVIDER"]) // _ADC_SAMPLES
        # The processor could not run on so little: the divider is not connected.
        return supply_mv if supply_mv * 4 > self.wiring["SUPPLY_MIN_MV"] * 3 else None

    def on_usb(self) -> bool | None:
        if self._usb_sense:
            return bool(self._usb_sense.value())
        supply_mv = self.supply_mv()
        return None if supply_mv is None else supply_mv > _USB_MV

    def battery_mv(self) -> int | None:
        """None on USB power too, which hides the battery behind its diode."""
        supply_mv = None if self.on_usb() else self.supply_mv()
        return None if supply_mv is None else supply_mv + self.wiring["DIODE_DROP_MV"]

    def read_clock(self) -> int | None:
        """Unix seconds. Going by the calendar avoids the ports' different epochs."""
        year, month, day, _, hour, minute, second, _ = machine.RTC().datetime()
        if year < _FIRST_TRUE_YEAR:
            return None
        return civil.unix_from_civil(year, month, day, hour, minute, second)

    def set_clock(self, unix_s: int) -> None:
        fields = civil.civil_from_unix(unix_s)
        machine.RTC().datetime(fields[:3] + (civil.weekday(unix_s),) + fields[3:] + (0,))

    def wait(self, ms: int, may_sleep: bool) -> None:
        """Let `ms` pass, or less if a button is pressed or serial input arrives.

        Light sleep can stop USB and the UART, and with them Ctrl-C, so it is used only when the
        board is known to be on its battery.
        """
        start = time.ticks_ms()
        left_ms = ms
        while left_ms > 0 and not self.buttons.changed():
            asleep = may_sleep and left_ms >= _SHORTEST_SLEEP_MS and self.on_usb() is False
            if self.serial.wait(0 if asleep else min(left_ms, _AWAKE_SLICE_MS)):
                return
            if asleep:
                machine.lightsleep(min(left_ms, self.sleep_slice_ms))
            left_ms = ms - time.ticks_diff(time.ticks_ms(), start)

    def start_watchdog(self) -> None:
        self._watchdog = machine.WDT(timeout=_WATCHDOG_MS)

    def feed_watchdog(self) -> None:
        if self._watchdog:
            self._watchdog.feed()

    def stop_watchdog(self) -> None:
        """Nothing feeds it at the REPL, where it would reset the board under mpremote."""
        if self._watchdog:
            self._watchdog = None
            self._disarm_watchdog()

    def reset(self) -> None:
        machine.reset()

    def _adc_mv(self) -> int | None:
        """One conversion of the SUPPLY_ADC pin."""
        raise NotImplementedError

    def _find_reset_cause(self) -> str:
        raise NotImplementedError

    def _disarm_watchdog(self) -> None:
        raise NotImplementedError


def _output(pin: int | None, level: int) -> Pin | None:
    return None if pin is None else Pin(pin, Pin.OUT, value=level)
