"""`input` and `help`, which in MicroPython itself would go round the simulated serial line."""

import os

from hygro.sim.port.hardware import Hardware
from hygro.sim.port.streams import stdin, stdout

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_WELCOME = """This is MicroPython on a simulated board, with the instrument's chips wired to it.

  Ctrl-C   stop the program or the firmware
  Ctrl-D   on an empty line, start the firmware again
  Ctrl-E   paste mode, for several lines at once

  import machine    Pin, I2C, SPI and ADC
  import humidair   humidair.air(t_c=25, rh_pct=65).dew_point_c

help(thing) lists what a module or an object has. help("modules") lists the modules.
"""
_BUILT_IN = (
    "array binascii cmath collections errno framebuf gc hashlib heapq io json machine math "
    "micropython os random re select struct sys time"
)


def input(prompt: "Any" = "") -> str:
    stdout.write(str(prompt))
    typed = b""
    while True:
        byte = stdin.buffer.read(1)
        if byte in b"\r\n":
            if byte == b"\r" and Hardware.current.console.peek() == b"\n":
                stdin.buffer.read(1)
            stdout.write("\n")
            return typed.decode()
        if byte == b"\x04" and not typed:
            raise EOFError
        if byte not in b"\x08\x7f":
            typed += byte
            stdout.buffer.write(byte)
        elif typed:
            typed = typed.decode()[:-1].encode()
            stdout.write("\b \b")


def help(thing: "Any" = _WELCOME) -> None:
    if thing is _WELCOME:
        stdout.write(_WELCOME)
    elif thing == "modules":
        own = [name[:-3] for name in os.listdir("/") if name.endswith(".py")]
        packages = [name.split(".")[0] for name in os.listdir("/lib") if name != "hygro"]
        stdout.write(" ".join(sorted(set(_BUILT_IN.split() + packages + own))) + "\n")
    else:
        original = getattr(thing, "_original", thing)  # of a module that the simulator wraps
        stdout.write(f"object {original!r} is of type {type(original).__name__}\n")
        for name in sorted(dir(original)):
            if not name.startswith("_") and name != "TYPE_CHECKING":
                stdout.write(f"  {name} -- {getattr(thing, name)!r}\n")
