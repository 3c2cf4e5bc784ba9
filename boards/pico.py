"""Raspberry Pi Pico. To change a pin or a chip, set the same name in /my_board.py."""

TITLE = "Raspberry Pi Pico"
PORT = "rp2"  # its code is in boards/port_<PORT>.py
PROCESSOR = "RP2040"
MICROPYTHON_BOARD = "RPI_PICO"  # the name of its download on micropython.org
MARCH = "armv6m"  # mpy-cross's name for its machine code

# The filesystem of stock MicroPython.
FLASH_OFFSET = 0x0A0000
FLASH_BLOCKS = 352
FLASH_BLOCK_BYTES = 4096
FLASH_PROGRAM_BYTES = 256

# Pins are GPIO numbers. These are the ones that may be given a job.
FREE_PINS = tuple(range(23)) + (26, 27, 28)
ADC_PINS = (26, 27, 28)
BOOT_PINS = ()  # read at reset: only for signals that idle high

# The humidity sensor, display, barometer and clock.
I2C_ID = 0
I2C_HZ = 400_000
SDA = 4
SCL = 5

# The thermocouple amplifier. A DS18B20 in its place has its data wire on CS.
SPI_ID = 0
SCK = 18
MOSI = 19
MISO = 16
CS = 17

# Each button connects its pin to ground.
UP = 10
DOWN = 11
OK = 12
BACK = 13

# High is on. None where there is none.
LED = 25
BUZZER = 15

# The supply rail, which USB and the battery each feed through a diode.
SUPPLY_ADC = 29
SUPPLY_DIVIDER = 3
SUPPLY_ENABLE = None  # must be high for the divider to be connected
SUPPLY_MIN_MV = 1800
DIODE_DROP_MV = 250
USB_SENSE = 24  # high on USB power; with None, a high supply voltage means USB

# What the settings of the same names mean by "auto".
DISPLAY_CHIP = "ssd1306"
PROBE_CHIP = "max31856"
BATTERY = "lipo"
DISPLAY_UPSIDE_DOWN = False
