"""The commands of the manual's pages on files and reports run as written."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from hygro.cli import main

DOCS = Path(__file__).resolve().parents[3] / "docs"


@pytest.mark.parametrize("page", ["files.md", "reports.md"])
def test_page(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(DOCS / "examples", tmp_path / "docs" / "examples")
    monkeypatch.chdir(tmp_path)
    text = (DOCS / page).read_text("utf-8")
    commands = re.findall(r"^hygro (.*)", text, re.MULTILINE)
    assert commands
    for command in commands:
        assert main(shlex.split(command)) == 0
        assert Path(command.split()[-1]).stat().st_size > 5000
    printed = capsys.readouterr().err.splitlines()
    assert set(re.findall(r"^cellar\.csv: .*", text, re.MULTILINE)) <= set(printed)
