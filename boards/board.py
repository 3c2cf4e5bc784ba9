"""What every board does alike. boards/port_*.py add what differs between MicroPython's ports."""

import time

import machine
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from boards.console import Console
    from boards.radio import Radio
    from drivers.buses import OneWire
    from drivers.buttons import Buttons

_WATCHDOG_MS = const(8000)  # an RP2040 cannot count beyond 8388
_FIRST_TRUE_YEAR = const(2024)  # an unset clock starts in 2000 or 2021
_USB_MV = const(4300)  # 4.75 V less a diode; a battery behind its own diode stays below
_BROWN_OUT_MV = const(400)  # how far below its rated supply a board may still run
_ADC_SAMPLES = const(4)
_AWAKE_SLICE_MS = const(4)  # waiting for serial input does not end at a button, so look this often
_SHORTEST_SLEEP_MS = const(20)  # restarting the clocks costs about a millisecond


class Board:
    """Made by `boards.load`."""

    data_path = "/data"

    # Set by the port.
    inline_bytes: int  # the largest file that littlefs keeps inside its directory
    # The longest light sleep that misses no press: one meant to wake it, and a quick one in a menu.
    sleep_slice_ms: int
    attended_slice_ms: int
    reset_cause: str  # "power", "watchdog" or "reset"

    # Set by boards/startup.py.
    ticks_ms: "Callable[[], int]"
    serial: "Console"
    buttons: "Buttons"
    sda: machine.Pin
    scl: machine.Pin
    spi: machine.SPI
    chip_select: machine.Pin
    led: machine.Pin | None
    buzzer: machine.Pin | None
    usb_sense: machine.Pin | None

    def __init__(self, name: str, wiring: "dict[str, Any]", problems: list[str]) -> None:
        self.name = name
        self.wiring = wiring
        self.problems = problems
        self.battery_fitted = False  # kept up to date by the battery gauge
        self.attended = False  # the display is on; kept up to date by the instrument
        self.radio: "Radio | None" = None  # while it is on
        self._watchdog = None

    def open_i2c(self) -> None:
        """Hand the two pins to the I2C controller. Both ports give the same object each time."""
        wiring = self.wiring
        self.i2c = machine.I2C(wiring["I2C_ID"], scl=self.scl, sda=self.sda, freq=wiring["I2C_HZ"])

    def i2c_ready(self) -> bool:
        """Free the bus if a wire is held low, and say whether it can be used.

        Ask first: on a stuck bus every transfer runs into its timeout, or reads zeros.
        """
        if self.sda.value() and self.scl.value():
            return True
        from boards.wires import free_i2c

        return free_i2c(self)

    def i2c_fault(self, in_use: bool) -> str | None:
        from boards.wires import find_i2c_fault

        return find_i2c_fault(self, in_use)

    def open_radio(self) -> "Radio":
        """Raises ImportError if there is none. This alone does not turn it on."""
        from boards.radio import Radio

        return self.radio or Radio(self)

    def open_one_wire(self) -> "OneWire | None":
        """The bus of a DS18B20, if one answers. It takes the amplifier's place, on the CS pin."""
        from onewire import OneWire

        wire = OneWire(self.chip_select)  # makes it open-drain, with a pull-up
        if wire.reset():
            return wire
        self.chip_select.init(machine.Pin.OUT, value=1)
        return None

    def set_led(self, on: bool) -> None:
        if self.led:
            self.led.value(on)

    def set_buzzer(self, on: bool) -> None:
        if self.buzzer:
            self.buzzer.value(on)

    def supply_mv(self) -> int | None:
        """The voltage of the supply rail, or None if this board cannot measure it."""
        if self._adc_mv() is None:  # and the first conversion after a pause is discarded
            return None
        total = 0
        for _ in range(_ADC_SAMPLES):
            total += self._adc_mv() or 0
        supply_mv = int(total * self.wiring["SUPPLY_DIVIDER"]) // _ADC_SAMPLES
        # The processor could not run on so little: the divider is not connected.
        return supply_mv if supply_mv > self.wiring["SUPPLY_MIN_MV"] - _BROWN_OUT_MV else None

    def on_usb(self) -> bool | None:
        if self.usb_sense:
            return bool(self.usb_sense.value())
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
        from drivers import civil

        return civil.unix_from_civil(year, month, day, hour, minute, second)

    def set_clock(self, unix_s: int) -> None:
        from drivers import civil

        fields = civil.civil_from_unix(unix_s)
        machine.RTC().datetime(fields[:3] + (civil.weekday(unix_s),) + fields[3:] + (0,))

    def wait(self, ms: int, may_sleep: bool) -> None:
        """Let `ms` pass, or less if a button is pressed or serial input arrives.

        Light sleep can stop USB and the UART, and with them Ctrl-C, so it is used only when the
        board is known to be on its battery. It would also break the radio's links.
        """
        may_sleep = may_sleep and not self.radio
        start = time.ticks_ms()
        left_ms = ms
        slice_ms = self.attended_slice_ms if self.attended else self.sleep_slice_ms
        while left_ms > 0 and not self.buttons.changed():
            asleep = may_sleep and left_ms >= _SHORTEST_SLEEP_MS and self.on_usb() is False
            if self.serial.wait(0 if asleep else min(left_ms, _AWAKE_SLICE_MS)):
                return
            if asleep:
                self._sleep(min(left_ms, slice_ms))
            left_ms = ms - time.ticks_diff(time.ticks_ms(), start)

    def soft_reset(self) -> None:
        machine.soft_reset()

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

    def _sleep(self, ms: int) -> None:
        machine.lightsleep(ms)

    def _adc_mv(self) -> int | None:
        """One conversion of the SUPPLY_ADC pin."""
        raise NotImplementedError

    def _disarm_watchdog(self) -> None:
        raise NotImplementedError
