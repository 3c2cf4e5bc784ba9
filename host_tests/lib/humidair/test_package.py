"""humidair installs and works alone."""

import json
import shutil
import subprocess
import sys

from host_tests.support.rewriting import FOLDER
from instrument import VERSION

MANIFEST = json.loads((FOLDER / "package.json").read_text(encoding="utf-8"))


def test_the_manifest_is_current():
    listed = [tuple(pair) for pair in MANIFEST["urls"]]
    present = sorted((f"humidair/{path.name}", path.name) for path in FOLDER.glob("*.py"))
    cure = "run python tools/generate/humidair_package.py"
    assert (listed, MANIFEST["version"]) == (present, VERSION), cure


def test_the_listed_files_need_nothing_else_of_the_project(tmp_path):
    (tmp_path / "humidair").mkdir()
    script = "import sys; sys.path.insert(0, '.')\n"
    for destination, source in MANIFEST["urls"]:
        shutil.copy(FOLDER / source, tmp_path / destination)
        script += f"import humidair.{source.removesuffix('.py')}\n"
    script += "print(round(humidair.air(t_c=25, rh_pct=65).dew_point_c, 2))"
    command = [sys.executable, "-I", "-S", "-c", script]
    assert subprocess.check_output(command, cwd=tmp_path, text=True) == "17.97\n"
