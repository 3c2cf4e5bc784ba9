"""Writes the manual's pictures of the display by running the key scripts in the simulator.

They are also the reference pictures: a test fails when the firmware draws anything else.
"""

from pathlib import Path

from hygro.sim.device import Device

SCRIPTS = sorted((Path(__file__).parent / "screen_scripts").glob("*.keys"))
PICTURES = Path(__file__).parents[2] / "docs" / "pictures" / "screens"


def record(script: Path, directory: Path) -> None:
    with Device() as device:
        device.run_script(script.read_text(encoding="utf-8"), directory)


if __name__ == "__main__":
    for old in PICTURES.glob("*.png"):
        old.unlink()
    for path in SCRIPTS:
        record(path, PICTURES)
