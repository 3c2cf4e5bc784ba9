"""What the thermocouple amplifiers share."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from drivers.buses import SPI, Output, Waits

# What can be wrong with the probe, while the amplifier itself works.
OPEN, SHORTED, OUT_OF_RANGE = 1, 2, 3
# A MAX31856 detects no short. Its nearest fault is an input below ground or above the supply.
BEYOND_RAILS = SHORTED


class Amplifier:
    """`measure` sets `t`, or `fault`. It raises OSError if the amplifier is absent or dead."""

    name = ""
    phase = 0  # of the SPI clock

    def __init__(self, spi: "SPI", chip_select: "Output") -> None:
        self.t: int | None = None
        self.fault: int | None = None
        self._spi = spi
        self._chip_select = chip_select
        spi.init(polarity=0, phase=self.phase)

    def measure(self) -> "Waits":
        raise NotImplementedError

    def fits(self, air_t: int) -> bool:
        """False if, in air of this temperature, the last frame may well be another chip's."""
        return True

    def _transfer(self, command: bytes, answer: bytearray | None) -> None:
        transfer(self._spi, self._chip_select, command, answer)


def transfer(spi: "SPI", chip_select: "Output", command: bytes, answer: bytearray | None) -> None:
    chip_select.value(0)
    try:
        if command:
            spi.write(command)
        if answer:
            spi.readinto(answer)
    finally:
        chip_select.value(1)


def resting_level(spi: "SPI", chip_select: "Output") -> int | None:
    """The level at which MISO stays, or None if some chip moves it. Safe with every amplifier."""
    answer = bytearray(5)  # sending zeros asks a MAX31856 for its first registers
    transfer(spi, chip_select, b"", answer)
    if min(answer) == 0xFF:
        return 1
    return None if max(answer) else 0
