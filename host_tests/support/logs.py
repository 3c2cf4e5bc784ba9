"""Binary logs written by the real recorder, in a folder as mpremote would copy them."""

import csv

from benchmarks.log_rig import MARCH_2026, Rig, new_flash
from hygro.cli import main


def log_folder(folder, runs, interval_s=60, unix_s=MARCH_2026):
    """Each run is a setup and its samples."""
    vfs = new_flash()
    rig = Rig(vfs, interval_s, unix_s=unix_s)
    for setup, samples in runs:
        rig.setup, rig.air = setup, lambda _, left=iter(samples): next(left)  # noqa: B008
        rig.start().log(len(samples))
        rig.recorder.stop()
    folder.mkdir()
    for name, content in vfs.files("/data/log").items():
        (folder / name.rpartition("/")[2]).write_bytes(content)
    return folder


def decoded(unit, folder, *flags):
    """The rows of a simulated instrument's log, copied off it and decoded."""
    for name, content in unit.files().items():
        if name.startswith("/data/log/"):
            (folder / name.rpartition("/")[2]).write_bytes(content)
    table = folder / "decoded.csv"
    assert main(["log", "decode", str(folder), "--out", str(table), "--force", *flags]) == 0
    return list(csv.DictReader(table.read_text(encoding="utf-8-sig").splitlines()))
