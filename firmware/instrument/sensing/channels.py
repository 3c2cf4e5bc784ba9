"""The three kinds of sensor: finding which chip is fitted, reading it, and naming its faults.

Each `measure` is a generator of waits, like the drivers' own, and never raises. With `survey`
it also looks for a chip that is new, or swapped. A driver is imported once its chip answers,
but for the SHT4x's, which tells the two kinds of SHT apart.
"""

from drivers import const
from drivers.sensirion import ChecksumError, Sensor
from drivers.sht4x import SHT4x
from drivers.thermocouple import OPEN, OUT_OF_RANGE, SHORTED, resting_level
from instrument.sensing import sample

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board
    from drivers.aht20 import AHT20
    from drivers.bme280 import BME280
    from drivers.bmp280 import BMP280
    from drivers.buses import I2C, Waits
    from drivers.ds18b20 import DS18B20
    from drivers.sht3x import SHT3x
    from drivers.thermocouple import Amplifier
    from instrument.storage.settings import Settings

# Enough of each chip to tell that it is there, without its driver.
BAROMETER_ADDRESSES = (0x76, 0x77)
_BAROMETER_ID = const(0xD0)  # the register
_BME280_ID = const(0x60)
_BAROMETER_IDS = (0x56, 0x57, 0x58, _BME280_ID)
_AHT20_ADDRESS = const(0x38)
_SHT3X_STOP = b"\x30\x93"
_SHT3X_STOP_MS = const(16)

_PROBE_FLAGS = {
    None: 0,
    OPEN: sample.PROBE_OPEN,
    SHORTED: sample.PROBE_SHORTED,
    OUT_OF_RANGE: sample.PROBE_RANGE,
}


class Humidity:
    """An SHT if there is one, else an AHT20. With neither, a BME280 may stand in.

    A lesser sensor does not take over from a better one until a restart: it sits somewhere else,
    so a loose wire would change which air is measured.
    """

    def __init__(self, board: "Board") -> None:
        self.driver: "SHT4x | SHT3x | AHT20 | None" = None
        self.flags = 0  # of the last measurement
        self.best_seen: str | None = None  # "SHT" or "AHT20"
        self._board = board

    def measure(self, survey: bool) -> "Waits":
        for _ in range(2):  # one glitch on the wire should not cost a reading
            if not self._board.i2c_ready():
                self.flags = sample.BUS_STUCK
                return
            driver = self.driver
            try:
                if survey and isinstance(driver, Sensor):
                    yield from driver.identify()
                elif survey or driver is None:  # beside an AHT20, an SHT may have been fitted
                    yield from self._find()
                if self.driver is None:
                    self.flags = sample.HUMIDITY_ABSENT
                    return
                yield from self.driver.measure()
                self.flags = 0
                return
            except ChecksumError:
                self.flags = sample.HUMIDITY_CORRUPT
            except OSError:
                self.flags = sample.HUMIDITY_ABSENT
                self.driver = None

    def needs_stand_in(self) -> bool:
        return self.flags == sample.HUMIDITY_ABSENT and not self.best_seen

    def _find(self) -> "Waits":
        """Sets `driver` if a sensor answers. Raises OSError if none does, or an SHT badly."""
        i2c = self._board.i2c
        corrupt = None
        for address in (0x44, 0x45, 0x46):
            # The SHT4x goes first: its commands are harmless to an SHT3x, but not the reverse.
            for family in (SHT4x, _sht3x):
                try:
                    if family is _sht3x:
                        i2c.writeto(address, _SHT3X_STOP)
                        yield _SHT3X_STOP_MS
                    driver = family(i2c, address)
                    yield from driver.identify()
                except ChecksumError as error:
                    corrupt = error
                except OSError:
                    pass
                else:
                    self.driver, self.best_seen = driver, "SHT"
                    return
        if corrupt:
            raise corrupt
        if self.driver is None and self.best_seen != "SHT":
            i2c.readfrom(_AHT20_ADDRESS, 1)
            from drivers.aht20 import AHT20

            self.driver, self.best_seen = AHT20(i2c, _AHT20_ADDRESS), "AHT20"


class Pressure:
    def __init__(self, board: "Board") -> None:
        self.driver: "BMP280 | None" = None  # None unless it holds a fresh result
        self.stand_in: "BME280 | None" = None  # is `driver`, while that reads the humidity too
        self.flags = 0
        self._board = board

    def measure(self, survey: bool, with_humidity: bool) -> "Waits":
        known, self.driver = self.driver, None
        if known:
            self.flags = sample.PRESSURE_LOST  # until it has answered again
            if with_humidity and known.name == "bme280" and known is not self.stand_in:
                known = None
        if not (survey or self.flags) or not self._board.i2c_ready():
            return
        # One that fails is looked for afresh: it may have been swapped.
        for address in (known.address,) + BAROMETER_ADDRESSES if known else BAROMETER_ADDRESSES:
            try:
                driver = known or self._open(address, with_humidity)
                yield from driver.measure()
            except OSError:
                known = None
            else:
                self.driver = driver
                self.flags = 0
                return

    def _open(self, address: int, with_humidity: bool) -> "BMP280":
        i2c = self._board.i2c
        chip_id = barometer_id(i2c, address)
        if chip_id not in _BAROMETER_IDS:
            raise OSError("another chip")
        if with_humidity and chip_id == _BME280_ID:
            from drivers.bme280 import BME280

            self.stand_in = BME280(i2c, address)
            return self.stand_in
        from drivers.bmp280 import BMP280

        return BMP280(i2c, address)


class Probe:
    """The amplifier that the settings name, or else a DS18B20.

    The two read-only amplifiers send look-alike bits: enough to refuse one, but not to choose it.
    """

    def __init__(self, board: "Board", settings: "Settings") -> None:
        self.driver: "Amplifier | DS18B20 | None" = None
        self.flags = sample.PROBE_ABSENT  # 0 while the driver holds a fresh result
        self._board = board
        self._settings = settings
        self._opened_as = None

    def chosen_chip(self) -> str:
        chip = self._settings["probe_chip"]
        return self._board.wiring["PROBE_CHIP"] if chip == "auto" else chip

    def measure(self, survey: bool) -> "Waits":
        settings = self._settings
        choice = (self.chosen_chip(), settings["probe_type"], settings["mains_hz"])
        known = self.driver = self.driver if choice == self._opened_as else None
        self._opened_as = choice
        try:
            driver = known or self._open(survey, *choice)
            if driver:
                yield from driver.measure()
            self.driver = driver
        except OSError:
            self.driver = None
        self.flags = _PROBE_FLAGS[self.driver.fault] if self.driver else sample.PROBE_ABSENT

    def check_against(self, air_t: int) -> None:
        """Drop a result that, in air of this temperature, may be another amplifier's."""
        if self.driver and not self.driver.fits(air_t):
            self.driver = None
            self.flags = sample.PROBE_ABSENT

    def _open(
        self, survey: bool, chip: str, probe_type: str, mains_hz: int
    ) -> "Amplifier | DS18B20 | None":
        board = self._board
        if chip == "none":
            return None
        if chip != "ds18b20" and resting_level(board.spi, board.chip_select) is None:
            return _open_amplifier(board, chip, probe_type, mains_hz)
        wire = board.open_one_wire() if survey else None  # asking takes a millisecond
        if wire is None:
            return None
        from drivers.ds18b20 import DS18B20

        return DS18B20(wire)


def barometer_id(i2c: "I2C", address: int) -> int:
    """Bosch's barometers all keep theirs in one place. Raises OSError if nothing is there."""
    return i2c.readfrom_mem(address, _BAROMETER_ID, 1)[0]


def _open_amplifier(board: "Board", chip: str, probe_type: str, mains_hz: int) -> "Amplifier":
    if chip == "max31855":
        from drivers.max31855 import MAX31855

        return MAX31855(board.spi, board.chip_select)
    if chip == "max6675":
        from drivers.max6675 import MAX6675

        return MAX6675(board.spi, board.chip_select)
    from drivers.max31856 import MAX31856

    return MAX31856(board.spi, board.chip_select, probe_type, mains_hz)


def _sht3x(i2c: "I2C", address: int) -> "SHT3x":
    from drivers.sht3x import SHT3x

    return SHT3x(i2c, address)
