"""`machine.Pin` and `machine.ADC`."""

from hygro.sim.port.hardware import Hardware
from hygro.sim.port.radio import is_fitted

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_RP2 = Hardware.current.port == "rp2"
_UNCHANGED = -1
_RADIO_USB_SENSE = "WL_GPIO2"  # a pin of a Pico W's radio chip
_ADC_FULL_SCALE_MV = (950, 1250, 1750, 3100)  # on an esp32, by attenuation


def _number(pin: "Any") -> "int | str":
    hardware = Hardware.current
    if isinstance(pin, Pin):
        return pin.number
    if _RP2 and pin == "LED":
        return "WL_GPIO0" if is_fitted(hardware.declaration) else 25
    if _RP2 and pin == _RADIO_USB_SENSE and is_fitted(hardware.declaration):
        hardware.radio.power_up()
        return pin
    if not isinstance(pin, int) or pin not in hardware.limits.pins:
        raise ValueError("invalid pin")
    return pin


class Pin:
    IN, OUT, OPEN_DRAIN = (0, 1, 2) if _RP2 else (1, 3, 7)
    PULL_UP, PULL_DOWN = (1, 2) if _RP2 else (2, 1)
    IRQ_FALLING, IRQ_RISING = (4, 8) if _RP2 else (2, 1)

    def __init__(self, pin: "Any", *arguments: "Any", **options: "Any") -> None:
        self.number = _number(pin)
        self._circuit = Hardware.current.circuit
        self.pad = self._circuit.pad(self.number)
        if arguments or options:
            self.init(*arguments, **options)

    def __repr__(self) -> str:
        return f"Pin(GPIO{self.number})" if _RP2 else f"Pin({self.number})"

    def init(
        self,
        mode: "int | None" = None,
        pull: "int | None" = _UNCHANGED,
        *,
        value: "Any" = None,
        hold: "bool | None" = None,
    ) -> None:
        pad = self.pad
        if _RP2 and hold is not None:
            raise TypeError("extra keyword arguments given")
        if Hardware.current.radio.holds(self.number):
            Hardware.current.radio.upset("its pins were taken")
        input_only = self.number in Hardware.current.limits.input_only_pins
        if input_only and mode in (Pin.OUT, Pin.OPEN_DRAIN):
            raise ValueError("pin can only be input")
        if value is not None or (_RP2 and mode == Pin.OPEN_DRAIN):
            pad.output = 1 if value or value is None else 0
        if mode is not None:
            pad.mode = {Pin.IN: "in", Pin.OUT: "out", Pin.OPEN_DRAIN: "open_drain"}[mode]
        if (_RP2 or pull != _UNCHANGED) and not input_only:  # rp2 clears a pull that is not named
            pad.pull = "up" if pull == Pin.PULL_UP else "down" if pull == Pin.PULL_DOWN else None
        if hold is not None:
            pad.hold(hold)
        self._circuit.changed(pad)

    def value(self, level: "Any" = None) -> "int | None":
        Hardware.current.core.glance()
        if self.number == _RADIO_USB_SENSE:
            Hardware.current.radio.power_up()
            return int(self._circuit.usb)
        if level is None:
            return self._circuit.level(self.pad)
        self.pad.output = 1 if level else 0
        self._circuit.changed(self.pad)
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    def toggle(self) -> None:
        self.value(not self.pad.output)

    def irq(
        self, handler: "Callable[[Pin], Any] | None" = None, trigger: int = IRQ_FALLING | IRQ_RISING
    ) -> None:
        interrupt = (lambda: handler(self)) if handler else None
        edges = (Pin.IRQ_FALLING, Pin.IRQ_RISING)
        self.pad.on_edge = [interrupt if trigger & edge else None for edge in edges]


class Rp2Adc:
    def __init__(self, source: "Any") -> None:
        by_channel = isinstance(source, int) and source < 4
        pin = Pin(26 + source if by_channel else source)
        if pin.number not in Hardware.current.limits.adc_pins:
            raise ValueError("Pin doesn't have ADC capabilities")
        if not by_channel:  # a channel number leaves the pad as it was, pull-down and all
            pin.init(Pin.IN)
        self._number, self._pad = pin.number, pin.pad

    def read_u16(self) -> int:
        if Hardware.current.radio.holds(self._number):
            return 0x7000  # the mean of the radio's clock, which looks like a battery
        count = min(round(Hardware.current.circuit.analogue_mv(self._pad) / 3300 * 4095), 4095)
        return count << 4 | count >> 8


class Esp32Adc:
    ATTN_0DB, ATTN_2_5DB, ATTN_6DB, ATTN_11DB = 0, 1, 2, 3

    def __init__(self, source: "Any", *, atten: int = ATTN_0DB) -> None:
        pin = Pin(source)
        if pin.number not in Hardware.current.limits.adc_pins:
            raise ValueError("invalid pin")
        self._pad = pin.pad
        self.atten(atten)

    def atten(self, attenuation: int) -> None:
        self._full_scale_mv = _ADC_FULL_SCALE_MV[attenuation]

    def read_uv(self) -> int:
        return 1000 * min(
            round(Hardware.current.circuit.analogue_mv(self._pad)), self._full_scale_mv
        )

    def read_u16(self) -> int:
        return self.read_uv() // 1000 * 65535 // self._full_scale_mv


ADC = Rp2Adc if _RP2 else Esp32Adc
