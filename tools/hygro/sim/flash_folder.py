"""A folder on the computer that stands for the simulated board's flash."""

from pathlib import Path

from hygro.errors import UserError

_LARGEST_FLASH_BYTES = 8 << 20
_MOST_FILES = 5000


def load(folder: Path) -> dict[str, bytes]:
    """Contents by path on the board. A folder that does not exist yet is a blank flash."""
    if folder.exists() and not folder.is_dir():
        raise UserError(f"{folder} is a file; the flash is kept in a folder")
    folder.mkdir(parents=True, exist_ok=True)
    files, total_bytes = {}, 0
    for path in folder.rglob("*"):
        if path.is_file():
            total_bytes += path.stat().st_size
            if total_bytes > _LARGEST_FLASH_BYTES or len(files) >= _MOST_FILES:
                raise UserError(f"{folder} holds more than any board's flash; name a new folder")
            files["/" + path.relative_to(folder).as_posix()] = path.read_bytes()
    return files


def save(folder: Path, before: dict[str, bytes], after: dict[str, bytes]) -> None:
    """Repeat in the folder what the board changed, and touch nothing else."""
    for name, data in after.items():
        path = folder / name.lstrip("/")
        if before.get(name) != data and path.resolve().is_relative_to(folder.resolve()):
            path.parent.mkdir(parents=True, exist_ok=True)
            partial = path.with_name(path.name + ".partial")
            partial.write_bytes(data)
            partial.replace(path)
    for name in before.keys() - after.keys():
        (folder / name.lstrip("/")).unlink(missing_ok=True)
