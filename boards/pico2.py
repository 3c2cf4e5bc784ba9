"""Raspberry Pi Pico 2, running its Arm cores. It is wired as a Pico."""

from boards.pico import *  # noqa: F403

TITLE = "Raspberry Pi Pico 2"
PROCESSOR = "RP2350"
MICROPYTHON_BOARD = "RPI_PICO2"
MARCH = "armv7m"
FLASH_OFFSET = 0x100000
FLASH_BLOCKS = 768

# An RP2350 input that has been high can stay so against a weak resistor (erratum E9), and the
# divider on GPIO24 is one. The supply voltage tells USB from a battery instead.
USB_SENSE = None
