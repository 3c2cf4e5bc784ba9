"""An ESP32-S3 development board, such as the DevKitC-1."""

from boards.esp32 import *  # noqa: F403

TITLE = "ESP32-S3"
PROCESSOR = "ESP32-S3"
MICROPYTHON_BOARD = "ESP32_GENERIC_S3"
FLASH_BLOCKS = 1536  # with 8 MiB of flash

# Left out: strapping (0, 3, 45, 46), USB (19, 20), flash and PSRAM (26-37), the REPL (43, 44),
# the board's RGB LED (38 or 48), and 47, which is at 1.8 V on some modules.
FREE_PINS = (1, 2) + tuple(range(4, 19)) + (21, 39, 40, 41, 42)
ADC_PINS = (1, 2, 4, 5, 6, 7, 8, 9, 10)

SDA = 8
SCL = 9

SPI_ID = 1
SCK = 12
MOSI = 11
MISO = 13
CS = 10

UP = 4
DOWN = 5
OK = 6
BACK = 7

LED = 15
BUZZER = 16
SUPPLY_ADC = 1
