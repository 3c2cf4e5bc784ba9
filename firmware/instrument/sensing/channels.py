"""The three kinds of sensor: finding which chip is fitted, reading it, and naming its faults.

Each `measure` is a generator of waits, like the drivers' own, and never raises. With `survey`
it also checks whether the chip has been swapped. A driver is imported once its chip answers.
"""

from drivers.sensirion import ChecksumError
from drivers.sht4x import SHT4x
from drivers.thermocouple import OPEN, OUT_OF_RANGE, SHORTED, resting_level
from instrument.sensing import sample

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board
    from drivers.bmp280 import BMP280
    from drivers.buses import I2C, Waits
    from drivers.sht3x import SHT3x
    from drivers.thermocouple import Amplifier
    from instrument.storage.settings import Settings

_PROBE_FLAGS = {
    None: 0,
    OPEN: sample.PROBE_OPEN,
    SHORTED: sample.PROBE_SHORTED,
    OUT_OF_RANGE: sample.PROBE_RANGE,
}


class Humidity:
    def __init__(self, board: "Board") -> None:
        self.driver: "SHT4x | SHT3x | None" = None
        self.flags = 0  # of the last measurement
        self._board = board

    def measure(self, survey: bool) -> "Waits":
        for _ in range(2):  # one glitch on the wire should not cost a reading
            if not self._board.i2c_ready():
                self.flags = sample.BUS_STUCK
                return
            driver = self.driver
            try:
                if driver is None:
                    yield from self._find()
                elif survey:
                    yield from driver.identify()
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

    def _find(self) -> "Waits":
        """Sets `driver` if an SHT answers. Raises ChecksumError if one answers badly."""
        corrupt = None
        for address in (0x44, 0x45, 0x46):
            # The SHT4x goes first: its commands are harmless to an SHT3x, but not the reverse.
            for family in (SHT4x, _sht3x):
                driver = family(self._board.i2c, address)
                try:
                    yield from driver.identify()
                except ChecksumError as error:
                    corrupt = error
                except OSError:
                    pass
                else:
                    self.driver = driver
                    return
        if corrupt:
            raise corrupt


class Pressure:
    def __init__(self, board: "Board") -> None:
        self.driver: "BMP280 | None" = None  # while it holds a fresh result
        self.flags = 0
        self._board = board

    def measure(self, survey: bool) -> "Waits":
        known, self.driver = self.driver, None
        if known:
            self.flags = sample.PRESSURE_LOST  # until it has answered again
        if not self._board.i2c_ready():
            return
        for address in (known.address, known.address ^ 1) if known else (0x76, 0x77):
            try:
                driver = known if known and not survey else self._open(address)
                yield from driver.measure()
            except OSError:
                survey = True
                continue
            self.driver = driver
            self.flags = 0
            return

    def _open(self, address: int) -> "BMP280":
        self._board.i2c.readfrom_mem(address, 0xD0, 1)  # its id register: is anything there?
        from drivers.bmp280 import BMP280

        return BMP280(self._board.i2c, address)


class Probe:
    """Only a MAX31856 can be recognised. The other two are read-only, and send look-alike bits."""

    def __init__(self, board: "Board", settings: "Settings") -> None:
        self.driver: "Amplifier | None" = None
        self.flags = sample.PROBE_ABSENT  # 0 while the driver holds a fresh result
        self._board = board
        self._settings = settings
        self._opened_as = None

    def chosen_chip(self) -> str:
        chip = self._settings["probe_chip"]
        return self._board.wiring["PROBE_CHIP"] if chip == "auto" else chip

    def measure(self) -> "Waits":
        board, settings = self._board, self._settings
        choice = (self.chosen_chip(), settings["probe_type"], settings["mains_hz"])
        known = self.driver = self.driver if choice == self._opened_as else None
        try:
            if known:
                yield from known.measure()
            elif choice[0] != "none" and resting_level(board.spi, board.chip_select) is None:
                self._opened_as = choice
                driver = _open_amplifier(board, *choice)
                yield from driver.measure()
                self.driver = driver
        except OSError:
            self.driver = None
        self.flags = _PROBE_FLAGS[self.driver.fault] if self.driver else sample.PROBE_ABSENT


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
