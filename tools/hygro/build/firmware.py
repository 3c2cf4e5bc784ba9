"""Which files go on a board."""

from functools import cache
from pathlib import Path

import boards
from hygro.build.compiler import compile_sources, module_name, package_sources
from hygro.build.linking.linker import Plan, link
from instrument.storage import settings_table

# Their folders under lib/ belong to the firmware. Nothing else on a board does, except main.py.
PACKAGES = ("humidair", "drivers", "boards", "instrument")
MAIN = "main.py"

_LIBRARIES = ("humidair", "drivers")  # for people's own programs; the instrument has them linked in
_CORE = "instrument.runner"
# Of the last three, the core needs nothing: each part that does gets just the functions it calls.
_RESIDENT = (
    "boards",
    _CORE,
    "instrument.app",
    "humidair.altitude",
    "humidair.vapour",
    "humidair.wick",
)
_EXPORTS = {"Runner": "instrument.runner:Runner", "load": "boards:load"}
_PUBLIC = ("run", "turn", "board", "wait", "instrument")  # for main.py and the simulator
_BOARDS = """
from boards.startup import start
# compile: on demand
def load():
    return start({name!r}, {wiring!r})
"""


def board_files(board: str, architecture: str | None) -> dict[str, bytes]:
    """Path to content. `architecture` is mpy-cross's name for the machine code, or None."""
    libraries = {"boards/__init__.py": f"from {_CORE} import load\n"}
    for package in _LIBRARIES:
        libraries |= package_sources(package)
    compiled = compile_sources(libraries, architecture)
    return {MAIN: main_source(), **compiled, **_linked(board, architecture)}


def main_source() -> bytes:
    tools = Path(__file__).parents[1]
    in_wheel = tools / "board_main.py"
    path = in_wheel if in_wheel.exists() else tools.parents[1] / "firmware" / MAIN
    return path.read_text(encoding="utf-8").encode()  # the same line ends on every computer


@cache
def _linked(board: str, architecture: str | None) -> dict[str, bytes]:
    sources = {
        module_name(path): source
        for package in PACKAGES
        for path, source in package_sources(package).items()
    }
    declaration, text = boards.declaration(board), "".join(sources.values())
    wiring = {key: declaration[key] for key in sorted(declaration) if f'"{key}"' in text}
    sources["boards"] = _BOARDS.format(name=board, wiring=wiring)
    resident = (f"boards.port_{declaration['PORT']}", *_RESIDENT)
    plan = Plan(_CORE, resident, _EXPORTS, _PUBLIC, [*wiring, *settings_table.keys()])
    return link(sources, plan, architecture)
