"""Draws the two pictures of docs/calculator.md, by running the commands that stand above them."""

import contextlib
import re
import shlex
from pathlib import Path

from hygro.cli import main

DOCS = Path(__file__).parents[2] / "docs"

if __name__ == "__main__":
    page = (DOCS / "calculator.md").read_text(encoding="utf-8").replace("\\\n", " ")
    with contextlib.chdir(DOCS / "pictures"):
        for picture in re.findall(r"\(pictures/(.*?)\)", page):
            (command,) = re.findall(rf"^hygro (.* {re.escape(picture)})$", page, re.M)
            if main(shlex.split(command)):
                raise SystemExit(f"could not draw {picture}")
