"""Choosing and loading a chip's driver. In RAM only until the chip has been found."""

from drivers.sensirion import ChecksumError
from drivers.sht4x import SHT4x

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board
    from drivers.buses import I2C, Waits
    from drivers.sht3x import SHT3x
    from drivers.thermocouple import Amplifier
    from instrument.sensing.channels import Humidity


def find_sensor(humidity: "Humidity", i2c: "I2C") -> "Waits":
    """Sets `humidity.driver` if an SHT answers. Raises ChecksumError if one answers badly."""
    corrupt = None
    for address in (0x44, 0x45, 0x46):
        # The SHT4x goes first: its commands are harmless to an SHT3x, but not the reverse.
        for family in (SHT4x, _sht3x):
            driver = family(i2c, address)
            try:
                yield from driver.identify()
            except ChecksumError as error:
                corrupt = error
            except OSError:
                pass
            else:
                humidity.driver = driver
                return
    if corrupt:
        raise corrupt


def open_amplifier(board: "Board", chip: str, probe_type: str, mains_hz: int) -> "Amplifier":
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
