"""An ESP32 development board, such as the DevKitC. boards/pico.py explains the names."""

TITLE = "ESP32"
PORT = "esp32"
PROCESSOR = "ESP32"
MICROPYTHON_BOARD = "ESP32_GENERIC"
MARCH = "xtensawin"

FLASH_OFFSET = 0x200000
FLASH_BLOCKS = 512  # with 4 MiB of flash; a larger chip has more
FLASH_BLOCK_BYTES = 4096
FLASH_PROGRAM_BYTES = 32

# Left out: strapping (0, 2, 5, 12, 15), the REPL (1, 3), flash and PSRAM (6-11, 16, 17),
# and the input-only pins, which have no pull-ups (34-39).
FREE_PINS = (4, 13, 14, 18, 19, 21, 22, 23, 25, 26, 27, 32, 33)
ADC_PINS = (32, 33, 34, 35, 36, 39)  # ADC1 only: the radio takes ADC2
BOOT_PINS = ()

I2C_ID = 0
I2C_HZ = 400_000
SDA = 21
SCL = 22

SPI_ID = 2
SCK = 18
MOSI = 23
MISO = 19
CS = 4

UP = 32
DOWN = 33
OK = 25
BACK = 26

LED = 27
BUZZER = 13

# The builder adds the divider, from the 5 V pin.
SUPPLY_ADC = 35
SUPPLY_DIVIDER = 3
SUPPLY_ENABLE = None
SUPPLY_MIN_MV = 3200
DIODE_DROP_MV = 250
USB_SENSE = None

DISPLAY_CHIP = "ssd1306"
PROBE_CHIP = "max31856"
BATTERY = "none"
DISPLAY_UPSIDE_DOWN = False
