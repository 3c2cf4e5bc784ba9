"""Turns docs/labs into printable pages, each with a link that opens the bench for that lab."""

import html
import json
import re
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt

from hygro.sim.models.rig import DEFAULT_CHIPS

# The handouts name a Pico's pins and these chips, whatever the rest of the export simulates.
_LAB_OPTIONS = {"board": "pico", "chips": [*DEFAULT_CHIPS, "ds3231"], "crashes": "restart"}
# A handout's first line: the tab to open, and the controls that differ from their defaults.
_STARTING_STATE = re.compile(r"<!-- bench: (.*) -->\n")
_LINK = re.compile(r"\[([^\]]+)\]\(([^)#]*)[^)]*\)")
_KEY = "answers.md"
_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="../pictures/icon.svg">
<link rel="stylesheet" href="../styles/handout.css">
</head>
<body>
<nav>
<a href="index.html">All labs</a>
<a class="open" href="{bench}" target="_blank">Open the bench</a>
</nav>
{body}</body>
</html>
"""


def write(site: Path, answers: bool) -> dict[str, dict[str, Any]]:
    """Write labs/ in the site, and give each lab's bench by its number."""
    sources = {path.name: path for path in sorted(_folder().glob("*.md"))}
    if not answers:
        del sources[_KEY]
    (site / "labs").mkdir()
    labs = {}
    for name, path in sources.items():
        text, bench = path.read_text(encoding="utf-8"), "../index.html"
        if state := _STARTING_STATE.match(text):
            number, text = name.partition("-")[0], text[state.end() :]
            handout = f"labs/{_page_name(name)}"
            labs[number] = {**json.loads(state[1]), "options": _LAB_OPTIONS, "handout": handout}
            bench += f"?lab={number}#start"
        text = _LINK.sub(lambda link: _relinked(link, sources), text)
        page = _PAGE.format(
            title=html.escape(text.partition("\n")[0].removeprefix("# ")),
            bench=bench,
            body=MarkdownIt("commonmark").enable("table").render(text),
        )
        (site / "labs" / _page_name(name)).write_text(page, encoding="utf-8")
    return labs


def _folder() -> Path:
    package = Path(__file__).parents[2]
    in_wheel = package / "labs"
    return in_wheel if in_wheel.is_dir() else package.parents[1] / "docs" / "labs"


def _page_name(name: str) -> str:
    return "index.html" if name == "README.md" else name.removesuffix(".md") + ".html"


def _relinked(link: re.Match[str], sources: dict[str, Path]) -> str:
    """The rest of the manual is not in the export, so a link to it becomes a reference."""
    words, target = link.groups()
    if target in sources:
        return f"[{words}]({_page_name(target)})"
    return words if target == _KEY else f"{words} *(Hygro's manual, {Path(target).name})*"
