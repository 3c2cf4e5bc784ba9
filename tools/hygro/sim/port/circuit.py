"""The wires from the processor's pins to the chips, buttons, LED, buzzer and supply."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from hygro.sim.models.rig import Rig

KEYS = ("up", "down", "ok", "back")
SIGNALS = KEYS + ("sda", "scl", "sck", "mosi", "miso", "cs", "led", "buzzer")
SIGNALS += ("supply_adc", "supply_enable", "usb_sense")

_USB_MV = 5000
_FLOATING_MV = 900


class Pad:
    """One pin of the processor."""

    def __init__(self, signal: "str | None") -> None:
        self.signal = signal
        self.forced: "int | None" = None  # by a button, or by the USB supply
        self.reset(None)

    def reset(self, pull: "str | None") -> None:
        self.mode = "in"  # or "out", "open_drain", "i2c", "spi"
        self.pull = pull  # "up", "down" or None
        self.output = 0
        self.held = False
        self._held_level: "int | None" = None
        self.on_edge: "list[Callable[[], None] | None]" = [None, None]  # falling, rising

    def hold(self, on: bool) -> None:
        """An esp32 can latch a pad as it is, through changes and through sleep."""
        self.held = False
        self._held_level, self.held = self.driven(), on

    def driven(self) -> "int | None":
        if self.held:
            return self._held_level
        if self.mode == "out" or (self.mode == "open_drain" and not self.output):
            return self.output
        return None


class Circuit:
    def __init__(self, rig: "Rig", declaration: "dict[str, Any]", moved: "dict[str, Any]") -> None:
        """Wired as the board declares, except for the signals in `moved`."""
        self._rig = rig
        self._declaration = declaration
        self._pins = {signal: declaration[signal.upper()] for signal in SIGNALS}
        for signal, pin in moved.items():
            if signal.lower() not in SIGNALS:
                raise ValueError(f"no such wire: {signal}; there are {', '.join(SIGNALS)}")
            self._pins[signal.lower()] = pin
        self._pads = {pin: Pad(signal) for signal, pin in self._pins.items() if pin is not None}
        self._pull_at_reset = "down" if declaration["PORT"] == "rp2" else None
        self._scl_was = 1
        self.dropped_asleep: "set[str]" = set()  # outputs that were on, and floated in a sleep
        self.usb = True
        self.battery_mv: "int | None" = None
        self.force("usb_sense", 1)

    def reset(self) -> None:
        for pad in self._pads.values():
            pad.reset(self._pull_at_reset)
            self.changed(pad)

    def forget_interrupts(self) -> None:
        for pad in self._pads.values():
            pad.on_edge = [None, None]

    def pad(self, pin: "int | str") -> Pad:
        if pin not in self._pads:
            self._pads[pin] = Pad(None)
            self._pads[pin].reset(self._pull_at_reset)
        return self._pads[pin]

    def level(self, pad: Pad) -> int:
        if pad.mode == "in" and pad.pull == "up" and pad.signal in KEYS:
            return 1 if pad.forced is None else 0  # the usual case, and asked very often
        level = pad.driven()
        if level is None and pad.signal == "cs" and not self._rig.one_wire.level():
            return 0
        if level is None:
            level = self._i2c_level(pad) if pad.signal in ("sda", "scl") else pad.forced
        return int(pad.pull == "up") if level is None else level

    def changed(self, pad: Pad) -> None:
        """The processor has changed this pad: pass that on to what is wired to it."""
        if pad.signal == "cs":
            self._rig.spi.select(pad.driven() == 0)
        elif pad.signal == "scl":
            level = self.level(pad)
            if level and not self._scl_was:
                self._rig.i2c.pulse_clock()
            self._scl_was = level

    def force(self, signal: str, level: "int | None") -> "Callable[[], None] | None":
        """Drive a wire from outside, or let it go. Gives the interrupt that this sets off."""
        pad = self._pads.get(self._pins[signal])
        if pad is None:
            return None
        before, pad.forced = self.level(pad), level
        return pad.on_edge[1 - before] if self.level(pad) != before else None

    def float_outputs(self, floating: bool) -> None:
        """Pads that are not held stop driving. Chip select may then read as low."""
        for signal in ("led", "buzzer"):
            if floating and self.is_high(signal) and not self._pads[self._pins[signal]].held:
                self.dropped_asleep.add(signal)
        pad = self._pads.get(self._pins["cs"])
        if pad and not pad.held:
            self._rig.spi.select(floating or pad.driven() == 0)

    def is_high(self, signal: str) -> bool:
        pad = self._pads.get(self._pins[signal])
        return pad is not None and pad.driven() == 1

    def analogue_mv(self, pad: Pad) -> float:
        if pad.signal != "supply_adc":
            return _FLOATING_MV
        declaration = self._declaration
        if declaration["SUPPLY_ENABLE"] is not None and not self.is_high("supply_enable"):
            return 30
        source_mv = _USB_MV if self.usb else self.battery_mv or 0
        pin_mv = max(0, source_mv - declaration["DIODE_DROP_MV"]) / declaration["SUPPLY_DIVIDER"]
        # A pull-down of about 50 kΩ that was left on loads the divider.
        return pin_mv * 0.43 if pad.pull == "down" else pin_mv

    def _i2c_level(self, pad: Pad) -> "int | None":
        bus = self._rig.i2c
        if not (bus.sda_level() if pad.signal == "sda" else bus.scl_level()):
            return 0
        if bus.fault == "joined":
            other = self._pads.get(self._pins["scl" if pad.signal == "sda" else "sda"])
            if other and other.driven() == 0:
                return 0
        for chip in bus.chips:
            if chip.fault != "unplugged" and bus.fault != "no_pull_ups":
                return 1  # each breakout brings pull-up resistors
        return None
