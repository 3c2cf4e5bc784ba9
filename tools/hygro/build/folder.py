"""Writes a build into a folder that may hold other things."""

from collections.abc import Mapping
from pathlib import Path

from hygro.build.firmware import MAIN, PACKAGES
from hygro.errors import UserError

_SIGN_OF_A_BUILD = "lib/instrument/parts.bin"


def write_folder(files: Mapping[str, bytes], folder: Path) -> None:
    """Replaces an earlier build there, and neither overwrites nor deletes anything else."""
    if folder.exists() and not folder.is_dir():
        raise UserError(f"{folder} is a file; give --out a folder")
    held = [
        path
        for package in PACKAGES
        for path in (folder / "lib" / package).rglob("*")
        if path.is_file()
    ]
    compiled = [path for path in held if path.suffix == ".mpy"]
    in_the_way = [path for path in held if path.suffix == ".py"]
    if not (folder / _SIGN_OF_A_BUILD).exists():
        in_the_way += compiled
        if (folder / MAIN).exists() and (folder / MAIN).read_bytes() != files[MAIN]:
            in_the_way.append(folder / MAIN)
    if in_the_way:
        raise UserError(f"{in_the_way[0]} is not from an earlier build; give --out another folder")
    # The sign first, so that an interrupted build is recognised by the next.
    for name in sorted(files, key=lambda name: name != _SIGN_OF_A_BUILD):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(files[name])
    for path in compiled:
        if path.relative_to(folder).as_posix() not in files:
            path.unlink()
