"""Writes a build into a folder that may hold other things."""

from collections.abc import Mapping
from pathlib import Path

from hygro.build.record import ARCHIVE, LINKED_PARTS, RECORD, Record, sha256
from hygro.build.source import MAIN, PACKAGES
from hygro.errors import UserError

_SIGNS_OF_A_BUILD = (RECORD, ARCHIVE, LINKED_PARTS)


def write_folder(files: Mapping[str, bytes], folder: Path) -> None:
    """Replaces an earlier build there, and neither overwrites nor deletes anything else."""
    if folder.exists() and not folder.is_dir():
        raise UserError(f"{folder} is a file; give --out a folder")
    paths = [path for package in PACKAGES for path in (folder / "lib" / package).rglob("*")]
    held = {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in (folder / MAIN, *paths)
        if path.is_file() and "__pycache__" not in path.parts
    }
    record = Record(held.get(RECORD, b""))
    ours = set()
    if any(sign in held for sign in _SIGNS_OF_A_BUILD):
        ours = {name for name in held if record.is_from_a_build(name, sha256(held[name]))}
        ours |= {name for name in held if held[name] == files.get(name)}
        if RECORD not in held:
            ours.add(MAIN)  # a plain build does not list it
    for name in sorted(held.keys() - ours):
        if name.endswith((".py", ".mpy")) and (name != MAIN or held[name] != files[MAIN]):
            raise UserError(
                f"{folder / name} is not from an earlier build, or was edited since; "
                "move it, or give --out another folder"
            )
    # The signs go last and come first, so that an interrupted build is recognised by the next.
    for name in sorted(ours & held.keys(), key=_SIGNS_OF_A_BUILD.__contains__):
        (folder / name).unlink()
    for name in sorted(files, key=_SIGNS_OF_A_BUILD.__contains__, reverse=True):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(files[name])
