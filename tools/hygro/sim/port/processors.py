"""What MicroPython's rp2 and esp32 ports allow on each processor, from their source."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Container

FIRMWARE_BLOCKS = 80  # of 4 KiB: about what a build takes of a board's filesystem


class Limits:
    def __init__(
        self,
        pins: "Container[object]",
        adc_pins: "Container[object]",
        console: str,
        i2c_ids: "Container[object]" = (0, 1),
        spi_ids: "Container[object]" = (0, 1),
        input_only_pins: "Container[object]" = (),
        watchdog_address: int = 0,
        pins_float_asleep: bool = False,
    ) -> None:
        self.pins = pins
        self.adc_pins = adc_pins
        self.console = console  # a key of console.KINDS
        self.i2c_ids = i2c_ids
        self.spi_ids = spi_ids
        self.input_only_pins = input_only_pins  # these have no pull resistors either
        self.watchdog_address = watchdog_address
        self.pins_float_asleep = pins_float_asleep


def _spans(*ends: int) -> set[int]:
    """The numbers from the first to the second, the third to the fourth, and so on."""
    return {pin for at in range(0, len(ends), 2) for pin in range(ends[at], ends[at + 1] + 1)}


# Pins that serve the flash are left out: using one stops a real board.
LIMITS = {
    "RP2040": Limits(range(30), range(26, 30), "rp2_usb", watchdog_address=0x40058000),
    "RP2350": Limits(range(30), range(26, 30), "rp2_usb", watchdog_address=0x400D8000),
    "ESP32": Limits(
        _spans(0, 5, 12, 23, 25, 27, 32, 39),
        _spans(0, 0, 2, 2, 4, 4, 12, 15, 25, 27, 32, 39),
        "uart",
        spi_ids=(1, 2),
        input_only_pins=range(34, 40),
    ),
    "ESP32-S3": Limits(
        _spans(0, 21, 33, 48), range(1, 21), "esp32_usb", spi_ids=(1, 2), pins_float_asleep=True
    ),
    "ESP32-C3": Limits(
        _spans(0, 10, 20, 21), range(6), "jtag", i2c_ids=(0,), spi_ids=(1,), pins_float_asleep=True
    ),
}
