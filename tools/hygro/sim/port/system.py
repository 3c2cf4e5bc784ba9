"""Makes the interpreter look like the board, to every module that is imported from now on."""

import builtins
import errno
import io
import os
import sys
from collections import namedtuple

import vfs  # pyright: ignore[reportMissingImports]

from hygro.sim.port import radio
from hygro.sim.port.hardware import Hardware

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_FIRMWARE = ("main", "my_board", "boards", "drivers", "humidair", "instrument")
_BUILT_ON_FIRMWARE = ("hygro.link", "hygro.files")  # the bench's reader of logs
_Uname = namedtuple("_Uname", ("sysname", "nodename", "release", "version", "machine"))


class _Module:
    """A built-in module with some names changed, since the module itself is read-only."""

    def __init__(self, original: "Any", **changes: "Any") -> None:
        self._original = original
        for name, value in changes.items():
            setattr(self, name, value)

    def __getattr__(self, name: str) -> "Any":
        return getattr(self._original, name)


def traceback_text(error: BaseException) -> str:
    text = io.StringIO()
    sys.print_exception(error, text)  # pyright: ignore[reportAttributeAccessIssue]
    return text.getvalue()


def board_traceback(error: BaseException) -> str:
    """Without the simulator's own frames, which a board would not show."""
    lines = traceback_text(error).split("\n")
    return "\n".join(line for line in lines if 'File "hygro/sim/' not in line)


def install(hardware: Hardware, on_exception: "Callable[[BaseException], None]") -> None:
    """`on_exception` hears of each one that the firmware reports with `sys.print_exception`."""
    # These modules take the port's constants as they are imported.
    from hygro.sim.port import board_time, machine, onewire, prompting, streams

    def print_exception(error: BaseException, file: "Any" = streams.stdout) -> None:
        on_exception(error)
        file.write(board_traceback(error))

    real_print = print

    def board_print(*values: "Any", file: "Any" = streams.stdout, **options: "Any") -> None:
        real_print(*values, file=file, **options)

    port, declaration = hardware.port, hardware.declaration
    release = ".".join(str(part) for part in sys.implementation.version[:3])
    title = f"{declaration['TITLE']} with {declaration['PROCESSOR']} (simulated)"
    replacements: "dict[str, Any]" = {
        "machine": machine,
        "onewire": onewire,
        "time": board_time,
        "select": streams,
        "errno": _Module(errno, ETIMEDOUT=110 if port == "rp2" else 116),
        "os": _Module(
            os, sync=lambda: None, uname=lambda: _Uname(port, port, release, release, title)
        ),
        "sys": _Module(
            sys,
            modules=sys.modules,
            platform=port,
            implementation=_Module(
                sys.implementation, _machine=title, _build=declaration["MICROPYTHON_BOARD"]
            ),
            stdin=streams.stdin,
            stdout=streams.stdout,
            stderr=streams.stdout,
            print_exception=print_exception,
        ),
    }
    sys.modules.update(replacements)
    builtins.print, builtins.input, builtins.help = board_print, prompting.input, prompting.help
    if radio.is_fitted(declaration):
        sys.path.append(radio.MODULES)

    with open("/lib/boards/chosen.py", "w") as chosen:
        chosen.write(f"NAME = {hardware.name!r}\n")
    vfs.umount("/")
    vfs.mount(hardware.flash, "/")
    vfs.mount(vfs.VfsPosix("/lib"), "/lib")


def forget_firmware() -> None:
    """And the user's own modules, as a reset does."""
    for name, module in list(sys.modules.items()):
        parts = name.split(".")
        is_stale = parts[0] in _FIRMWARE or ".".join(parts[:2]) in _BUILT_ON_FIRMWARE
        if is_stale or "hygro/" not in getattr(module, "__file__", "hygro/"):
            del sys.modules[name]
