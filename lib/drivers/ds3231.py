"""DS3231 real-time clock, for the years 2000 to 2099."""

from drivers import civil, const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from drivers.buses import I2C

_ADDRESS = const(0x68)
_TIME = const(0x00)
_CONTROL = 0x0E
_STATUS = const(0x0F)

_RUN_ON_BATTERY = b"\x1c"  # the control register's reset value
_OSCILLATOR_STOPPED = const(0x80)
_TWELVE_HOUR = const(0x40)
_AFTERNOON = const(0x20)


class DS3231:
    def __init__(self, i2c: "I2C") -> None:
        self._i2c = i2c

    def read(self) -> int | None:
        """Unix seconds, or None if the clock has stopped since it was set or holds no date."""
        # One transfer, because the chip latches the time at its start.
        data = self._i2c.readfrom_mem(_ADDRESS, _TIME, _STATUS + 1)
        if data[_STATUS] & _OSCILLATOR_STOPPED:
            return None
        hour = _from_bcd(data[2])
        if data[2] & _TWELVE_HOUR:
            hour = _from_bcd(data[2] & 0x1F) % 12 + (12 if data[2] & _AFTERNOON else 0)
        fields = (
            2000 + _from_bcd(data[6]),
            _from_bcd(data[5] & 0x1F),
            _from_bcd(data[4]),
            hour,
            _from_bcd(data[1]),
            _from_bcd(data[0]),
        )
        unix_s = civil.unix_from_civil(*fields)
        # Zeros from a stuck bus, or another kind of chip at this address, are not a date.
        return unix_s if civil.civil_from_unix(unix_s) == fields else None

    def write(self, unix_s: int) -> None:
        year, month, day, hour, minute, second = civil.civil_from_unix(unix_s)
        if not 2000 <= year <= 2099:
            raise ValueError("the clock chip holds only the years 2000 to 2099")
        fields = (second, minute, hour, civil.weekday(unix_s) + 1, day, month, year - 2000)
        self._i2c.writeto_mem(_ADDRESS, _TIME, bytes(n // 10 << 4 | n % 10 for n in fields))
        self._i2c.writeto_mem(_ADDRESS, _CONTROL, _RUN_ON_BATTERY)
        # Clears the stop flag, and turns off the unused 32 kHz output.
        self._i2c.writeto_mem(_ADDRESS, _STATUS, b"\x00")


def _from_bcd(byte: int) -> int:
    return (byte >> 4) * 10 + (byte & 0x0F)
