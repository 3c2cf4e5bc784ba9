"""A simulated instrument's log."""

from pathlib import Path

from hygro.link.logfile import read_log


def start_log(unit, interval_s):
    for line in (f"set log_interval_s {interval_s}", "log start"):
        assert unit.command(line)["ok"]


def entries(unit, folder):
    """The readings on its flash, as the computer's own reader finds them."""
    folder.mkdir()
    for name, data in unit.files().items():
        if name.endswith(".hyg"):
            (folder / Path(name).name).write_bytes(data)
    return list(read_log(folder))
