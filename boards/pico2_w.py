"""Raspberry Pi Pico 2 W: a Pico 2 whose LED and supply gauge are wired as a Pico W's."""

from boards.pico2 import *  # noqa: F403

TITLE = "Raspberry Pi Pico 2 W"
MICROPYTHON_BOARD = "RPI_PICO2_W"
FLASH_OFFSET = 0x180000
FLASH_BLOCKS = 640

LED = 14
SUPPLY_ENABLE = 25
