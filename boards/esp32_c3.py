"""An ESP32-C3 development board, such as the DevKitM-1 or a "SuperMini"."""

from boards.esp32 import *  # noqa: F403

TITLE = "ESP32-C3"
PROCESSOR = "ESP32-C3"
MICROPYTHON_BOARD = "ESP32_GENERIC_C3"
MARCH = "rv32imc"

# Left out: flash (11-17), USB (18, 19) and the REPL (20, 21). That leaves eight plain pins for
# eleven signals, so the three strapping pins carry signals that are high at reset, as they need.
FREE_PINS = (0, 1, 3, 4, 5, 6, 7, 10)
ADC_PINS = (0, 1, 3, 4)
BOOT_PINS = (2, 8, 9)

SDA = 2
SCL = 10

SPI_ID = 1
SCK = 6
MOSI = 7
MISO = 5
CS = 8

UP = 3
DOWN = 9  # also the board's BOOT button: held during a reset, it starts the bootloader
OK = 4
BACK = 1

LED = None
BUZZER = None
SUPPLY_ADC = 0
