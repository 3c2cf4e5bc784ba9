"""The `onewire` module of the stock firmware. A DS18B20 is wired to the amplifier's CS pin."""

from hygro.sim.models.one_wire import OneWireBus
from hygro.sim.port.hardware import Hardware
from hygro.sim.port.machine_buses import forward
from hygro.sim.port.machine_pins import Pin


class OneWire:
    def __init__(self, pin: Pin) -> None:
        pin.init(Pin.OPEN_DRAIN, Pin.PULL_UP)
        self.pin = pin

    def _bus(self) -> OneWireBus:
        rig, pad = Hardware.current.rig, self.pin.pad
        wired = pad.signal == "cs" and pad.mode == "open_drain" and not pad.held
        return rig.one_wire if wired else OneWireBus(rig.clock)


forward(OneWire, ("reset", "readbit", "writebit", "readinto", "write", "crc8"))
