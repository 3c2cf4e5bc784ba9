"""Which files go on a board."""

from pathlib import Path

import boards
from hygro.build.compiler import compile_sources, package_sources

# Their folders under lib/ belong to the firmware. Nothing else on a board does, except main.py.
PACKAGES = ("humidair", "drivers", "boards", "instrument")
MAIN = "main.py"


def board_files(board: str, architecture: str | None) -> dict[str, bytes]:
    """Path to content. `architecture` is mpy-cross's name for the machine code, or None."""
    sources = {}
    for package in PACKAGES:
        sources |= package_sources(package)
    port = boards.declaration(board)["PORT"]
    sources = {
        name: source
        for name, source in sources.items()
        if not name.startswith("boards/port_") or name == f"boards/port_{port}.py"
    }
    sources["boards/chosen.py"] = f"NAME = {board!r}\n"
    return {MAIN: main_source(), **compile_sources(sources, architecture)}


def main_source() -> bytes:
    tools = Path(__file__).parents[1]
    in_wheel = tools / "board_main.py"
    path = in_wheel if in_wheel.exists() else tools.parents[1] / "firmware" / MAIN
    return path.read_text(encoding="utf-8").encode()  # the same line ends on every computer
