"""Makes the firmware's files on a board equal to a build, and leaves the user's alone.

Every step is decided from what is on the board now, so an interrupted install needs no cleaning
up: the next one does what is left.
"""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath

from hygro.build.filesystem import BLOCK_BYTES
from hygro.build.firmware import MAIN, PACKAGES
from hygro.errors import UserError
from hygro.install.remote import Entry, Remote

SHELF = "replaced"  # where files go that are in the way, but may be someone's work

_FOLDERS = [f"lib/{package}" for package in PACKAGES]
# MicroPython would import these in place of the firmware's packages.
_RIVALS = [package + suffix for package in PACKAGES for suffix in ("", ".py", ".mpy")]
_FOLDER_BLOCKS = 2
_SPARE_BLOCKS = 4  # littlefs needs some to split and move directories


@dataclass(frozen=True)
class Plan:
    held: dict[str, Entry]
    write: list[str]
    delete: list[str]
    shelve: list[str]

    @property
    def is_empty(self) -> bool:
        return not (self.write or self.delete or self.shelve)


def compare(remote: Remote, files: Mapping[str, bytes]) -> Plan:
    held = remote.survey([MAIN, *_FOLDERS, *_RIVALS])
    write = [
        path
        for path, content in files.items()
        if path not in held or held[path].sha256 != hashlib.sha256(content).hexdigest()
    ]
    strangers = [
        path
        for path, entry in held.items()
        if entry.sha256 and path.startswith("lib/") and path not in files
    ]
    delete = [path for path in strangers if path.endswith(".mpy")]
    shelve = [
        path for path in held if path in _RIVALS or (path in strangers and path not in delete)
    ]
    if MAIN in write and MAIN in held and held[MAIN].size_bytes:
        shelve.append(MAIN)
    return Plan(held, write, delete, shelve)


def apply(
    remote: Remote, files: Mapping[str, bytes], plan: Plan, on_written: Callable[[int], object]
) -> list[tuple[str, str]]:
    """Returns what was moved out of the way, and where to."""
    folders = {str(parent) for path in files for parent in PurePosixPath(path).parents} - {"."}
    _check_room(remote, files, folders, plan)
    # Without main.py, a board that loses power now starts at the REPL, not into half a firmware.
    if MAIN in plan.held and MAIN not in plan.shelve:
        remote.call_os("remove", MAIN)
    moved = [(path, _shelve(remote, path)) for path in plan.shelve]
    for path in plan.delete:
        remote.call_os("remove", path)
    for path in sorted(plan.held, reverse=True):
        if path.startswith("lib/") and plan.held[path].sha256 is None and path not in folders:
            remote.call_os("rmdir", path)
    remote.make_folders(sorted(folders))
    for path in plan.write:
        if path != MAIN:
            if path in plan.held and path not in plan.shelve:
                remote.call_os("remove", path)  # or littlefs would need room for both
            remote.write(path, files[path])
            on_written(len(files[path]))
    for path in compare(remote, files).write:
        if path != MAIN:
            raise _damaged(path)
    remote.write(MAIN, files[MAIN])
    if remote.read(MAIN) != files[MAIN]:
        raise _damaged(MAIN)
    return moved


def _check_room(remote: Remote, files: Mapping[str, bytes], folders: set[str], plan: Plan) -> None:
    new = [_blocks(len(files[path])) for path in plan.write]
    new += [_FOLDER_BLOCKS] * len(folders - plan.held.keys())
    old = [
        _blocks(plan.held[path].size_bytes)
        for path in plan.write + plan.delete
        if path in plan.held
    ]
    lacking_bytes = (sum(new) - sum(old) + _SPARE_BLOCKS) * BLOCK_BYTES
    lacking_bytes -= remote.free_bytes()
    if lacking_bytes > 0:
        raise UserError(
            f"the board's flash lacks {lacking_bytes // 1024} KiB, so nothing was changed; "
            "reset it, then download and erase a run with `hygro log`"
        )


def _blocks(size_bytes: int) -> int:
    return -(-size_bytes // BLOCK_BYTES)


def _shelve(remote: Remote, path: str) -> str:
    remote.make_folders([SHELF])
    taken = remote.run(f"import os\nprint(os.listdir({SHELF!r}))")
    name = first_choice = path.replace("/", "-")
    number = 1
    while name in taken:
        number += 1
        name = f"{number}-{first_choice}"
    remote.call_os("rename", path, f"{SHELF}/{name}")
    return f"{SHELF}/{name}"


def _damaged(path: str) -> UserError:
    return UserError(
        f"{path} did not arrive intact; run `hygro flash` again, with another cable if it recurs"
    )
