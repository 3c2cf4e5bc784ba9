"""Finds and reads the firmware's source: a clone's, or the copy installed with this tool."""

import importlib.util
from dataclasses import dataclass
from pathlib import Path

from hygro.errors import UserError

MAIN = "main.py"
_IN_A_CLONE = {
    "humidair": "lib/humidair",
    "drivers": "lib/drivers",
    "boards": "boards",
    "instrument": "firmware/instrument",
    MAIN: "firmware/main.py",
}
# Their folders under lib/ belong to the firmware. Nothing else on a board does, except main.py.
PACKAGES = tuple(name for name in _IN_A_CLONE if name != MAIN)

_TOOL = Path(__file__).parents[1]


class SourceError(UserError):
    """A mistake in the firmware's source."""

    def __init__(self, path: str | Path, line: int, reason: str) -> None:
        super().__init__(f"{path}, line {line}: {reason}")
        self.path, self.line, self.reason = str(path), line, reason


@dataclass(frozen=True)
class Source:
    description: str
    places: dict[str, Path]  # of main.py and of each package

    def read(self) -> dict[str, str]:
        """Every module by its path, such as `main.py` or `instrument/app.py`."""
        texts = {MAIN: _read(self.places[MAIN])}
        for package in PACKAGES:
            texts |= _read_folder(self.places[package])
        return texts

    def locate(self, path: str) -> Path:
        first, _, rest = path.partition("/")
        return self.places[first] / rest


def find_source() -> Source:
    """The clone in which the command is run, if it is run in one."""
    for folder in (Path.cwd(), *Path.cwd().parents):
        clone = _clone(folder)
        if all(place.exists() for place in clone.places.values()):
            return clone
    return installed_source()


def installed_source() -> Source:
    places = {package: _installed(package) for package in PACKAGES}
    in_wheel = _TOOL / "board_main.py"
    if in_wheel.exists():
        return Source(f"the copy installed in {_TOOL.parent}", places | {MAIN: in_wheel})
    clone = _clone(_TOOL.parents[1])
    return Source(clone.description, clone.places | places)


def package_sources(package: str) -> dict[str, str]:
    """Every module of an installed package, by its path from the package's parent."""
    return _read_folder(_installed(package))


def _clone(folder: Path) -> Source:
    places = {name: folder / place for name, place in _IN_A_CLONE.items()}
    return Source(f"the clone at {folder}", places)


def _installed(package: str) -> Path:
    spec = importlib.util.find_spec(package)
    if spec is None or spec.origin is None:
        raise UserError(f"the package {package} is missing; install Hygro again")
    return Path(spec.origin).parent


def _read_folder(folder: Path) -> dict[str, str]:
    paths = {path.relative_to(folder.parent).as_posix(): path for path in folder.rglob("*.py")}
    # Editors leave hidden copies and locks about.
    return {name: _read(paths[name]) for name in sorted(paths) if "/." not in name}


def _read(path: Path) -> str:
    """With the same line ends on every computer, and without Notepad's byte order mark."""
    try:
        return path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise SourceError(path, line, "this is not UTF-8; save the file as UTF-8") from error
