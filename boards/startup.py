"""Makes the right port's `Board` from a declaration, and sets up its pins and buses."""

import time

import machine
from machine import Pin
from micropython import const

from boards.console import Console
from drivers.buttons import Buttons

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from boards.board import Board

_SPI_HZ = const(1_000_000)
_LONGEST_REASON = const(48)


def start(name: str, wiring: "dict[str, Any]") -> "Board":
    problems = _apply_my_board(wiring)
    if wiring["PORT"] == "rp2":
        from boards.port_rp2 import Rp2Board

        board = Rp2Board(name, wiring, problems)
    else:
        from boards.port_esp32 import Esp32Board

        board = Esp32Board(name, wiring, problems)
    # Ticks are plain integers, though the stubs give them a type of their own.
    board.ticks_ms = time.ticks_ms  # pyright: ignore[reportAttributeAccessIssue]
    board.serial = Console(reports_room=wiring["PORT"] == "rp2")
    board.led = _output(wiring["LED"], 0)
    board.buzzer = _output(wiring["BUZZER"], 0)
    _output(wiring["SUPPLY_ENABLE"], 1)
    pins = [Pin(wiring[key], Pin.IN, Pin.PULL_UP) for key in ("UP", "DOWN", "OK", "BACK")]
    _open_buses(board, wiring)

    # Only now have the pull-ups had time to charge the buttons' wires.
    board.buttons = Buttons(pins)
    for pin in pins:
        pin.irq(handler=board.buttons.notice, trigger=Pin.IRQ_FALLING)
    board.usb_sense = None
    if wiring["USB_SENSE"] is not None:
        board.usb_sense = Pin(wiring["USB_SENSE"], Pin.IN)
        # Any handler will do: the interrupt itself ends a light sleep.
        board.usb_sense.irq(handler=board.buttons.notice, trigger=Pin.IRQ_RISING)
    return board


def _apply_my_board(wiring: "dict[str, Any]") -> list[str]:
    try:
        my_board = __import__("my_board")
        from boards.changes import apply

        apply(wiring, my_board)
    except Exception as error:  # noqa: BLE001 - whatever that file holds, the board must start
        if not (isinstance(error, ImportError) and "'my_board'" in str(error)):
            # The message may quote the file, which need not be text.
            reason = str(error).encode()[:_LONGEST_REASON]
            printable = "".join(chr(byte) if 32 <= byte < 127 else "?" for byte in reason)
            return ["my_board.py ignored: " + printable]
    return []


def _open_buses(board: "Board", wiring: "dict[str, Any]") -> None:
    board.sda = Pin(wiring["SDA"])
    board.scl = Pin(wiring["SCL"])
    board.open_i2c()
    board.chip_select = Pin(wiring["CS"], Pin.OUT, value=1)
    board.spi = machine.SPI(
        wiring["SPI_ID"],
        baudrate=_SPI_HZ,
        polarity=0,
        phase=0,
        sck=Pin(wiring["SCK"]),
        mosi=Pin(wiring["MOSI"]),
        # Left floating, the line of an absent amplifier can read as a believable temperature.
        miso=Pin(wiring["MISO"], Pin.IN, Pin.PULL_UP),
    )


def _output(pin: int | None, level: int) -> Pin | None:
    return None if pin is None else Pin(pin, Pin.OUT, value=level)
