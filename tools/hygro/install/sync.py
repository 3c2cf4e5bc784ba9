"""Makes the firmware's files on a board equal to a build, and leaves the user's alone.

Every step is decided from what is on the board now, so an interrupted install needs no cleaning
up: the next one does what is left.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath

from hygro.build.filesystem import BLOCK_BYTES
from hygro.build.record import RECORD, Record, sha256
from hygro.build.source import MAIN, PACKAGES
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


def survey(remote: Remote) -> dict[str, Entry]:
    """What is in the firmware's places, or would be imported instead of it."""
    return remote.survey([MAIN, *_FOLDERS, *_RIVALS])


def compare(remote: Remote, held: dict[str, Entry], files: Mapping[str, bytes]) -> Plan:
    record = Record(remote.read(RECORD) if RECORD in held else b"")
    write = [path for path in files if path not in held or held[path].sha256 != sha256(files[path])]
    unwanted = {
        path: entry.sha256
        for path, entry in held.items()
        if entry.sha256 and (path in write or path.startswith("lib/") and path not in files)
    }
    delete = [path for path, digest in unwanted.items() if record.is_from_a_build(path, digest)]
    shelve = [path for path in held if path in _RIVALS or (path in unwanted and path not in delete)]
    # The record goes last and comes first, so that it always covers the sources that are there.
    delete.sort(key=lambda path: path == RECORD)
    write.sort(key=lambda path: path != RECORD)
    return Plan(held, write, delete, shelve)


def apply(
    remote: Remote,
    files: Mapping[str, bytes],
    plan: Plan,
    on_moved: Callable[[str, str], object],
    on_written: Callable[[int], object],
) -> None:
    folders = {str(parent) for path in files for parent in PurePosixPath(path).parents} - {"."}
    _check_room(remote, files, folders, plan)
    # Without main.py, a board that loses power now starts at the REPL, not into half a firmware.
    if MAIN in plan.held and MAIN not in plan.shelve:
        remote.call_os("remove", MAIN)
    for path in plan.shelve:
        on_moved(path, _shelve(remote, path))
    # All before any is written, or littlefs would need room for both.
    for path in plan.delete:
        if path != MAIN:
            remote.call_os("remove", path)
    for path in sorted(plan.held, reverse=True):
        if path.startswith("lib/") and plan.held[path].sha256 is None and path not in folders:
            remote.call_os("rmdir", path)
    remote.make_folders(sorted(folders))
    for path in [*(path for path in plan.write if path != MAIN), MAIN]:
        if remote.write(path, files[path]) != sha256(files[path]):
            remote.call_os("remove", path)
            raise UserError(
                f"{path} did not arrive intact; run `hygro flash` again, "
                "with another cable if it recurs"
            )
        on_written(len(files[path]))


def _check_room(remote: Remote, files: Mapping[str, bytes], folders: set[str], plan: Plan) -> None:
    new = [_blocks(len(files[path])) for path in plan.write]
    new += [_FOLDER_BLOCKS] * len(folders - plan.held.keys())
    old = [_blocks(plan.held[path].size_bytes) for path in plan.delete]
    lacking_bytes = (sum(new) - sum(old) + _SPARE_BLOCKS) * BLOCK_BYTES
    lacking_bytes -= remote.free_bytes()
    if lacking_bytes > 0:
        cure = "reset it, then download and erase a run with `hygro log`"
        raise UserError(
            f"the board's flash lacks {lacking_bytes // 1024} KiB, so nothing was changed; "
            + (f"leave out --editable, or {cure}" if RECORD in files else cure)
        )


def _blocks(size_bytes: int) -> int:
    return -(-size_bytes // BLOCK_BYTES)


def _shelve(remote: Remote, path: str) -> str:
    remote.make_folders([SHELF])
    taken = remote.run(f"print(os.listdir({SHELF!r}))")
    name = first_choice = path.replace("/", "-")
    number = 1
    while name in taken:
        number += 1
        name = f"{number}-{first_choice}"
    remote.call_os("rename", path, f"{SHELF}/{name}")
    return f"{SHELF}/{name}"
