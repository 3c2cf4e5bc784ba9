"""Writes the companion's folder."""

import shutil
from pathlib import Path

from hygro.sim import bundle

_STATIC = Path(__file__).parent / "static"


def write(directory: Path) -> None:
    for path in _STATIC.rglob("*.*"):
        target = directory / path.relative_to(_STATIC)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, target)
    bundle.write_pack(directory / "python.pack", bundle.encode(python_files()))


def python_files() -> dict[str, bytes]:
    """What the page adds to the bench's Python, by path in the interpreter."""
    return bundle.package_files("hygro.companion.bridge")
