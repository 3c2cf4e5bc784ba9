"""Writes the bench as a folder of static files."""

import json
import os
import shutil
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from hygro.companion import site as companion
from hygro.errors import UserError
from hygro.files.writer import CsvWriter
from hygro.sim import bundle, download
from hygro.sim.models.rig import DEFAULT_CHIPS, MODELS
from hygro.sim.page import handouts

Rows = Sequence[Mapping[str, Any]]

_STATIC = Path(__file__).parent / "static"
_PACKAGES = ("hygro.sim.scenes", "hygro.sim.page.bridge")
_MANIFEST = "bench.json"
_RECORDING = "recording.csv"
_MOST_ROWS = 10_000  # a year of hours; it keeps an export under 2 MB


def export(
    directory: Path, options: Mapping[str, Any], air_rows: Rows | None = None, answers: bool = False
) -> None:
    """Write the site. It replaces the files of an earlier export, and never any others.

    `options` are the simulator's, such as the board; `air_rows` are preloaded for the replay.
    `answers` adds the labs' key to their handouts.
    """
    directory = Path(directory)
    with tempfile.TemporaryDirectory() as scratch:
        names = _build(Path(scratch), options, air_rows, answers)
        ours = _earlier_export(directory)
        for name in sorted(set(names) - ours):
            _check_free(directory / name)
        # The manifest goes first, so that an interrupted export can be run again.
        _copy(sorted(names, key=lambda name: name != _MANIFEST), Path(scratch), directory)
    for name in ours.difference(names):
        (directory / name).unlink(missing_ok=True)


def _copy(names: Sequence[str], source: Path, target: Path) -> None:
    # copyfile, as an installed package may be read-only and copying its modes would spread that.
    for name in names:
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source / name, target / name)


def _check_free(path: Path) -> None:
    files_above = (parent for parent in path.parents if parent.is_file())
    if obstacle := path if os.path.lexists(path) else next(files_above, None):
        raise UserError(f"{obstacle} is in the way; export to a new or empty folder")


def _build(
    directory: Path, options: Mapping[str, Any], air_rows: Rows | None, answers: bool
) -> list[str]:
    _copy(_files_in(_STATIC), _STATIC, directory)
    _copy(download.EDITOR.files, download.directory(download.EDITOR), directory / "editor")
    labs = handouts.write(directory, answers)
    bundle.write_site(directory / "engine", extra_packages=_PACKAGES)
    companion.write(directory / "companion")
    if air_rows:
        _write_recording(directory / _RECORDING, air_rows)
    names = [*_files_in(directory), _MANIFEST]
    # The clock chip keeps the time through a reset, which logs on the bench would otherwise lose.
    chips = options.get("chips", [*DEFAULT_CHIPS, "ds3231"])
    manifest = {
        "format": "hygro-bench",
        "version": 1,
        "options": {"board": "pico", **options, "chips": chips, "crashes": "restart"},
        "roles": {name: model.role for name, model in MODELS.items()},
        "recording": _RECORDING if air_rows else None,
        "labs": labs,
        "files": names,
    }
    (directory / _MANIFEST).write_text(json.dumps(manifest, indent=1), encoding="utf-8")
    return names


def _write_recording(path: Path, rows: Rows) -> None:
    stride = -(-len(rows) // _MOST_ROWS)
    if stride > 1:
        print(f"The file is long: the bench replays one row in {stride}.", file=sys.stderr)
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = CsvWriter(stream, ("time", "t_c", "rh_pct", "pressure_pa"))
        for row in rows[::stride]:
            numbers = {key: round(row[key], 3) for key in ("t_c", "rh_pct", "pressure_pa")}
            writer.write({"time": row.get("time"), **numbers})


def _earlier_export(directory: Path) -> set[str]:
    """The files in `directory` that its manifest says an export wrote."""
    try:
        manifest = json.loads((directory / _MANIFEST).read_text(encoding="utf-8"))
        listed = set(manifest["files"]) if manifest["format"] == "hygro-bench" else set()
    except (OSError, ValueError, KeyError, TypeError):
        return set()
    return listed.intersection(_files_in(directory))


def _files_in(directory: Path) -> list[str]:
    paths = sorted(path for path in directory.rglob("*") if path.is_file())
    return [path.relative_to(directory).as_posix() for path in paths]
