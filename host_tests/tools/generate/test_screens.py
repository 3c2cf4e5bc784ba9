import re
import runpy
from pathlib import Path

import pytest

from host_tests.support.screenshots import PICTURES, SCRIPTS, pixels, record

ROOT = Path(__file__).parents[3]


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.stem)
def test_the_firmware_draws_the_reference_pictures(script, tmp_path):
    record(script, tmp_path)
    drawn = list(tmp_path.glob("*.png"))
    changed = [path.name for path in drawn if pixels(path) != pixels(PICTURES / path.name)]
    assert drawn and not changed, f"look in {tmp_path}; if right, run tools/generate/screens.py"


def test_each_picture_has_a_script_and_a_place_in_the_manual():
    scripted = re.findall(r"^screenshot (\w+)", "".join(s.read_text() for s in SCRIPTS), re.M)
    pages = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").rglob("*.md"))
    stored = {path.stem for path in PICTURES.glob("*.png")}
    assert stored == set(scripted) == set(re.findall(r"screens/(\w+)\.png", pages))


def test_the_fonts_are_current():
    fonts = runpy.run_path(str(ROOT / "tools" / "generate" / "fonts.py"))
    written, current = {}, {}
    exec(fonts["OUTPUT"].read_text(encoding="utf-8"), written)
    exec(fonts["source"](), current)
    assert all(written[name] == current[name] for name in fonts["glyph_sets"]())
