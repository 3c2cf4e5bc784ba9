"""The simulator's chip models, wired to the emulated Pico as boards/pico.py says."""

from typing import Any

from rp2040py.peripherals.i2c import R_TX_EMPTY, I2CMode

import boards
from hygro.emulator.pico import Pico
from hygro.sim.models.rig import Rig

_I2C_BITS_PER_BYTE = 9  # with the acknowledgement
_SPI_BYTE_MS = 8 / 1000  # at the board's 1 MHz
_ADC_FULL_SCALE_MV = 3300
_USB_SUPPLY_MV = 4750
_FIRST_ADC_PIN = 26


class Wiring:
    """`bus_ms` is the time that transfers have taken. It passes on the chip's clock too."""

    def __init__(self, pico: Pico, chips: Any = None, noise: bool = False) -> None:
        self.rig = Rig(chips=chips, noise=noise, clock=_Clock(pico))
        self.bus_ms = 0.0
        self.display_writes_ms: list[float] = []  # when each transfer to the display ended
        self._pico = pico
        self._pins = pins = boards.declaration("pico")
        self._chip: Any = None
        self._written: bytearray | None = None
        gpio = pico.mcu.gpio
        for name in ("SDA", "SCL", "UP", "DOWN", "OK", "BACK"):
            gpio[pins[name]].set_input_value(True)
        self.set_battery(None)

        self._i2c = i2c = pico.mcu.i2c[pins["I2C_ID"]]
        i2c.on_connect = self._on_address
        i2c.on_write_byte = self._on_write
        i2c.on_read_byte = self._on_read
        i2c.on_stop = self._on_stop
        self._spi = pico.mcu.spi[pins["SPI_ID"]]
        self._spi.on_transmit = self._on_spi_byte
        select = gpio[pins["CS"]]
        select.add_listener(
            lambda *_: self.rig.spi.cs(int(select.output_value or not select.output_enable))
        )

    def frame(self) -> bytes:
        """The picture on the glass, as decoded from the I2C bus."""
        return bytes(self.rig.chip("display").frame())

    def set_key(self, key: str, down: bool) -> None:
        self._pico.mcu.gpio[self._pins[key.upper()]].set_input_value(not down)

    def set_battery(self, battery_mv: int | None) -> None:
        """None is USB power."""
        pins, mcu = self._pins, self._pico.mcu
        mcu.gpio[pins["USB_SENSE"]].set_input_value(battery_mv is None)
        supply_mv = battery_mv - pins["DIODE_DROP_MV"] if battery_mv else _USB_SUPPLY_MV
        counts = 4095 * supply_mv // (pins["SUPPLY_DIVIDER"] * _ADC_FULL_SCALE_MV)
        mcu.adc.channel_values[pins["SUPPLY_ADC"] - _FIRST_ADC_PIN] = counts

    def _on_address(self, address: int, mode: I2CMode) -> None:
        self._finish_write()  # after a repeated start
        self._pass_i2c_byte()
        self._chip = self.rig.i2c.select(address, mode == I2CMode.READ)
        if self._chip and mode == I2CMode.WRITE:
            self._written = bytearray()
        self._i2c.complete_connect(self._chip is not None)
        if self._chip is None:
            # The real controller empties its queue on a NACK and says so; rp2040py does not.
            self._i2c.int_raw |= R_TX_EMPTY

    def _on_write(self, value: int) -> None:
        self._pass_i2c_byte()
        if self._written is not None:
            self._written.append(value)
        self._i2c.complete_write(True)

    def _on_read(self, _acknowledged: bool) -> None:
        self._pass_i2c_byte()
        self._i2c.complete_read(self._chip.read(1)[0])

    def _on_stop(self) -> None:
        self._finish_write()
        self._i2c.complete_stop()

    def _finish_write(self) -> None:
        written, self._written = self._written, None
        if written is not None:
            self._chip.write(bytes(written))
            if hasattr(self._chip, "frame"):
                self.display_writes_ms.append(self._pico.time_ms)
                self._pico.pause()

    def _on_spi_byte(self, value: int) -> None:
        self._pass(_SPI_BYTE_MS)
        self._spi.complete_transmit(self.rig.spi.exchange(value))

    def _pass_i2c_byte(self) -> None:
        self._pass(1000 * _I2C_BITS_PER_BYTE / self._pins["I2C_HZ"])

    def _pass(self, duration_ms: float) -> None:
        self.bus_ms += duration_ms
        self._pico.mcu.clock.tick(duration_ms * 1e6)


class _Clock:
    """The models' view of the emulator's time, which they cannot move."""

    def __init__(self, pico: Pico) -> None:
        self._pico = pico

    @property
    def ms(self) -> float:
        return self._pico.time_ms

    def advance(self, duration_ms: float) -> None:
        pass
