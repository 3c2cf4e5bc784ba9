"""`machine.I2C` and `machine.SPI`. They reach the chips only on the pins that are wired to them."""

from hygro.sim.models.i2c import I2CBus
from hygro.sim.models.spi import SpiBus
from hygro.sim.port.hardware import Hardware
from hygro.sim.port.machine_pins import Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hygro.sim.port.circuit import Pad

_I2C_METHODS = ("scan", "writeto", "writevto", "readfrom", "readfrom_into")
_I2C_METHODS += ("writeto_mem", "readfrom_mem", "readfrom_mem_into")
_SPI_METHODS = ("write", "read", "readinto", "write_readinto")
# On rp2 a pin serves one signal of one controller: the period, and controller 0's place in it.
_RP2_PLACES = {"SDA": (4, 0), "SCL": (4, 1), "MISO": (16, 0), "SCK": (16, 2), "MOSI": (16, 3)}


def _claim(pin: "Any", signal: str, mode: str, controller: "int | None") -> "Pad":
    """Hand a pin to a controller. It keeps it until `Pin` sets another mode."""
    hardware = Hardware.current
    pin = Pin(pin)
    if hardware.port == "rp2" and controller is not None:
        period, place = _RP2_PLACES[signal]
        offset = int(pin.number) % period - controller * period // 2
        if not 0 <= offset < period // 2 or offset % 4 != place:
            raise ValueError(f"bad {signal} pin")
    if signal != "MISO" and pin.number in hardware.limits.input_only_pins:
        raise ValueError("pin can only be input")
    pin.pad.mode = mode
    hardware.circuit.changed(pin.pad)
    return pin.pad


def forward(owner: type, names: "tuple[str, ...]") -> None:
    """Give a class these methods of the bus that its `_bus()` finds at the time of the call."""

    def method(name: str) -> "Any":
        def transfer(self: "Any", *values: "Any", **options: "Any") -> "Any":
            Hardware.current.core.glance()
            return getattr(self._bus(), name)(*values, **options)

        return transfer

    for name in names:
        setattr(owner, name, method(name))


class SoftI2C:
    def __init__(
        self, scl: "Any", sda: "Any", *, freq: int = 400_000, timeout: int = 50_000
    ) -> None:
        self._set_up(None, scl, sda, freq, timeout)

    def _set_up(
        self, controller: "int | None", scl: "Any", sda: "Any", freq: int, timeout: int
    ) -> None:
        self._mode = "soft_i2c" if controller is None else "i2c"
        self._scl = _claim(scl, "SCL", self._mode, controller)
        self._sda = _claim(sda, "SDA", self._mode, controller)
        self._scl.pull = self._sda.pull = "up"
        self._settings = ("soft" if controller is None else Hardware.current.port, freq, timeout)

    def _bus(self) -> I2CBus:
        rig, scl, sda = Hardware.current.rig, self._scl, self._sda
        wired = scl.signal == "scl" and sda.signal == "sda"
        bus = rig.i2c if wired and scl.mode == sda.mode == self._mode else I2CBus(rig.clock)
        bus.port, bus.frequency_hz, bus.timeout_us = self._settings
        return bus


class I2C(SoftI2C):
    def __init__(
        self, controller: int, *, scl: "Any", sda: "Any", freq: int = 400_000, timeout: int = 50_000
    ) -> None:
        if controller not in Hardware.current.limits.i2c_ids:
            raise ValueError(f"I2C({controller}) doesn't exist")
        self._set_up(controller, scl, sda, freq, timeout)


class SPI:
    MSB = 1 if Hardware.current.port == "rp2" else 0

    def __init__(
        self,
        controller: int,
        baudrate: int = 1_000_000,
        *,
        sck: "Any",
        mosi: "Any",
        miso: "Any",
        polarity: int = 0,
        phase: int = 0,
    ) -> None:
        if controller not in Hardware.current.limits.spi_ids:
            raise ValueError(f"SPI({controller}) doesn't exist")
        self._sck = _claim(sck, "SCK", "spi", controller)
        self._mosi = _claim(mosi, "MOSI", "spi", controller)
        self._miso = _claim(miso, "MISO", "spi", controller)
        self._settings = {"baudrate": baudrate, "polarity": polarity, "phase": phase}

    def init(
        self,
        baudrate: "int | None" = None,
        *,
        polarity: "int | None" = None,
        phase: "int | None" = None,
    ) -> None:
        given = {"baudrate": baudrate, "polarity": polarity, "phase": phase}
        self._settings.update({name: value for name, value in given.items() if value is not None})

    def deinit(self) -> None:
        self._sck.mode = self._mosi.mode = self._miso.mode = "in"

    def _bus(self) -> SpiBus:
        rig, sck, miso = Hardware.current.rig, self._sck, self._miso
        wired = sck.signal == "sck" and miso.signal == "miso" and sck.mode == "spi"
        bus = rig.spi if wired else SpiBus(rig.clock)
        bus.init(**self._settings)
        bus.miso_pulled_up = miso.pull == "up"
        bus.mosi_connected = self._mosi.signal == "mosi"
        return bus


forward(SoftI2C, _I2C_METHODS)
forward(SPI, _SPI_METHODS)
