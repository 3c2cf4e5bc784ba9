"""What Sensirion's humidity sensors share: commands answered by words, each with a CRC."""

from drivers import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from drivers.buses import I2C, Waits

_CRC_POLYNOMIAL = const(0x131)
_LATE_ANSWER_MS = const(5)


class ChecksumError(OSError):
    """The chip answered, but the bytes were damaged."""


def crc(data: bytearray, start: int) -> int:
    """The CRC-8 of the two bytes at `start`."""
    return crc_between(data, start, start + 2)


# compile: viper
def crc_between(data: bytearray, start: int, end: int) -> int:
    remainder = 0xFF
    for index in range(start, end):
        remainder ^= data[index]
        for _ in range(8):
            remainder <<= 1
            if remainder & 0x100:
                remainder ^= _CRC_POLYNOMIAL
    return remainder


def scale(count: int, span: int) -> int:
    """`span * count // 65535` for a span divisible by 5, without leaving the small integers."""
    whole, rest = divmod(span // 5, 13107)
    return count * whole + count * rest // 13107


class Sensor:
    def __init__(self, i2c: "I2C", address: int = 0x44) -> None:
        self.address = address
        self.serial_number: str | None = None
        self.t = 0
        self.rh = 0
        self.was_heated = False  # the heater was found running, so `t` and `rh` are not the air's
        self._i2c = i2c
        self._answer = bytearray(6)

    def _ask(self, command: bytes, wait_ms: int, answer: bytearray) -> "Waits":
        self._i2c.writeto(self.address, command)
        yield wait_ms
        try:
            self._i2c.readfrom_into(self.address, answer)
        except OSError:  # a chip that is still busy does not acknowledge its address
            yield _LATE_ANSWER_MS
            self._i2c.readfrom_into(self.address, answer)
        for start in range(0, len(answer), 3):
            if crc(answer, start) != answer[start + 2]:
                raise ChecksumError("bad CRC")

    def _answered_number(self) -> str:
        answer = self._answer
        return "%02X%02X%02X%02X" % (answer[0], answer[1], answer[3], answer[4])

    def _take_measurement(self, rh_zero: int, rh_span: int) -> None:
        answer = self._answer
        self.t = scale(answer[0] << 8 | answer[1], 175_000) - 45_000
        self.rh = scale(answer[3] << 8 | answer[4], rh_span) + rh_zero
