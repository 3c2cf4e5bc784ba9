"""Binary logs written by the real recorder, in a folder as mpremote would copy them."""

from benchmarks.log_rig import MARCH_2026, Rig, new_flash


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
