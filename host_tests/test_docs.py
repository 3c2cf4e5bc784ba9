"""The manual's links lead somewhere, and its `hygro` commands parse and name files that exist."""

import re
import shlex
from pathlib import Path

import pytest

from hygro.cli import COMMANDS, build_parser
from hygro.errors import UserError

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def prose(page):
    return FENCED.sub("", page.read_text("utf-8"))


def links(page):
    """The file and the anchor of each relative link and picture."""
    for target in re.findall(r'(?:\]\(|src=")([^)"]+)', prose(page)):
        if "://" not in target:
            path, _, anchor = target.partition("#")
            yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


def commands(page):
    """The words after `hygro`, from shell blocks and indented blocks."""
    blocks = [code for kind, code in FENCED.findall(page.read_text("utf-8")) if kind == "sh"]
    lines = re.findall(r"^hygro (.*)", "".join(blocks).replace("\\\n", " "), re.MULTILINE)
    lines += re.findall(r"^ {4,}hygro (.*)", prose(page), re.MULTILINE)
    return [shlex.split(line, comments=True) for line in lines]


def parse(words):
    build_parser(words).parse_args(words)


@each_page
def test_links_resolve(page):
    for path, anchor in links(page):
        assert path.exists()
        assert not anchor or anchor in anchors(path)


def test_every_page_is_linked_from_another():
    linked = {path for page in PAGES for path, _ in links(page) if path != page}
    assert set(PAGES[1:]) <= linked


@each_page
def test_commands_parse(page):
    for words in commands(page):
        try:
            parse(words)
        except SystemExit as end:
            assert "--help" in words and end.code == 0
        assert all((ROOT / word).exists() for word in words if word.startswith("docs/"))


@each_page
def test_commands_in_sentences_parse_as_far_as_they_go(page):
    for line in re.findall(r"`hygro ([^`]+)`", prose(page)):
        try:
            parse(shlex.split(line))
        except UserError as error:
            assert re.search("required|expected one argument", str(error)), line


def test_every_command_is_listed_and_has_an_example():
    listed = re.findall(r"^\| `hygro (\w+)`", prose(ROOT / "docs" / "command.md"), re.MULTILINE)
    assert listed == list(COMMANDS)
    assert {words[0] for page in PAGES for words in commands(page)} >= set(COMMANDS)
