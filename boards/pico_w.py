"""Raspberry Pi Pico W: a Pico whose LED and USB sensing belong to the radio chip.

Using either would power the radio up, so they are left alone. See boards/radio.py for the gauge.
"""

from boards.pico import *  # noqa: F403

TITLE = "Raspberry Pi Pico W"
MICROPYTHON_BOARD = "RPI_PICO_W"
FLASH_OFFSET = 0x12C000
FLASH_BLOCKS = 212

LED = 14
SUPPLY_ENABLE = 25
USB_SENSE = None
