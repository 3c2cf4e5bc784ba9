"""Maxim DS18B20 thermometer, alone on its wire and with its own supply."""

from drivers import const
from drivers.thermocouple import OUT_OF_RANGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from drivers.buses import OneWire, Waits

_FAMILY = const(0x28)
_READ_ROM = b"\x33"
# CC addresses whichever chip is there.
_CONVERT = b"\xcc\x44"
_WRITE_SCRATCHPAD = b"\xcc\x4e"
_READ_SCRATCHPAD = b"\xcc\xbe"
_CONVERSION_MS = const(750)

# Two alarm limits that nobody would store, and 12 bits. A chip that has lost power has lost these
# too, and holds a temperature that it never measured: 85 °C, or in some copies 25 °C.
_SETTINGS = b"\x96\x69\x7f"

# In sixteenths of a kelvin.
_POWER_UP_COUNT = const(85 * 16)
_NEAR = const(5 * 16)
_LOWEST = const(-55 * 16)
_HIGHEST = const(125 * 16)
_UNCONVERTED = const(0x0C)  # in byte 6, which a real 85 °C makes 0x10; copies never change it


class DS18B20:
    """`measure` sets `t`, or `fault`. It raises OSError if the chip is absent or has restarted."""

    name = "ds18b20"

    def __init__(self, bus: "OneWire") -> None:
        self.t: int | None = None
        self.fault: int | None = None
        self._bus = bus
        self._scratchpad = bytearray(9)
        self._is_set_up = False
        self._last_count = 0

    def measure(self) -> "Waits":
        self.t = self.fault = None
        if not self._is_set_up:
            self._set_up()
        self._is_set_up = False  # until it has proved to be
        self._send(_CONVERT)
        yield _CONVERSION_MS
        data = self._ask(_READ_SCRATCHPAD, self._scratchpad)
        count = (data[1] ^ 0x80) - 0x80 << 8 | data[0]
        sudden_85 = count == _POWER_UP_COUNT and abs(count - self._last_count) > _NEAR
        if data[2:5] != _SETTINGS or (sudden_85 and data[6] == _UNCONVERTED):
            raise OSError("no conversion")
        self._is_set_up = True
        self._last_count = count
        if _LOWEST <= count <= _HIGHEST:
            self.t = count * 1000 >> 4
        else:
            self.fault = OUT_OF_RANGE

    def fits(self, air_t: int) -> bool:
        """As the amplifiers have it. This chip says what it is."""
        return True

    def _set_up(self) -> None:
        # Two chips would answer at once, which fails the CRC.
        if self._ask(_READ_ROM, bytearray(8))[0] != _FAMILY:
            raise OSError("not a DS18B20")
        self._send(_WRITE_SCRATCHPAD + _SETTINGS)

    def _send(self, command: bytes) -> None:
        if not self._bus.reset():
            raise OSError("no DS18B20")
        self._bus.write(command)

    def _ask(self, command: bytes, answer: bytearray) -> bytearray:
        for _ in range(2):  # an interrupt can spoil the timing of a bit
            self._send(command)
            self._bus.readinto(answer)
            if not self._bus.crc8(answer):
                return answer
        raise OSError("bad CRC")
