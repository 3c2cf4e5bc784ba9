"""Writes the companion's folder."""

import shutil
from pathlib import Path

from hygro.sim import bundle

_STATIC = Path(__file__).parent / "static"
_TOOLS = Path(__file__).parents[2]
# The parts of `hygro log download` that the page runs.
_SHARED = ("hygro/errors.py", "hygro/files/reading_cells.py", "hygro/link/logfile.py")


def write(directory: Path) -> None:
    for path in _STATIC.rglob("*.*"):
        target = directory / path.relative_to(_STATIC)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, target)
    bundle.write_pack(directory / "python.pack", bundle.encode(python_files()))


def python_files() -> dict[str, bytes]:
    """What the page adds to the bench's Python, by path in the interpreter."""
    own = sorted(_TOOLS.glob("hygro/companion/bridge/*.py"))
    modules = (
        bundle.compiled(path.relative_to(_TOOLS).as_posix(), path.read_text(encoding="utf-8"))
        for path in (*own, *(_TOOLS / name for name in _SHARED))
    )
    return {f"/lib/{name}": data for name, data in modules}
