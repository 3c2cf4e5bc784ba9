"""The three kinds of sensor: finding which chip is fitted, reading it, and naming its faults.

Each `measure` is a generator of waits, like the drivers' own, and never raises. With `survey`
it also checks whether the chip has been swapped. A driver is loaded once its chip answers.
"""

from drivers.sensirion import ChecksumError
from drivers.thermocouple import OPEN, OUT_OF_RANGE, SHORTED, resting_level
from instrument.modules import forget, load
from instrument.sensing import sample

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board
    from drivers.bmp280 import BMP280
    from drivers.buses import Waits
    from drivers.sht3x import SHT3x
    from drivers.sht4x import SHT4x
    from drivers.thermocouple import Amplifier
    from instrument.storage.settings import Settings

_FINDING = "instrument.sensing.finding"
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
                    yield from load(_FINDING).find_sensor(self, self._board.i2c)
                elif survey:
                    yield from driver.identify()
                if self.driver is None:
                    self.flags = sample.HUMIDITY_ABSENT
                    return
                yield from self.driver.measure()
                self.flags = 0
                if driver is None:
                    forget(_FINDING)
                return
            except ChecksumError:
                self.flags = sample.HUMIDITY_CORRUPT
            except OSError:
                self.flags = sample.HUMIDITY_ABSENT
                self.driver = None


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
                driver = load(_FINDING).open_amplifier(board, *choice)
                yield from driver.measure()
                self.driver = driver
                forget(_FINDING)
        except OSError:
            self.driver = None
        self.flags = _PROBE_FLAGS[self.driver.fault] if self.driver else sample.PROBE_ABSENT
