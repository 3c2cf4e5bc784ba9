"""The manual's pictures of the display, and the key scripts that draw them."""

import runpy
from pathlib import Path

from PIL import Image

_SCREENS = runpy.run_path(str(Path(__file__).parents[2] / "tools" / "generate" / "screens.py"))
PICTURES, SCRIPTS, record = _SCREENS["PICTURES"], _SCREENS["SCRIPTS"], _SCREENS["record"]


def pixels(path):
    return Image.open(path).convert("RGB").tobytes()
