"""The manual's links lead somewhere, and its `hygro` commands parse and name files that exist."""

import argparse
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
            assert {"--help", "--version"} & set(words) and end.code == 0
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


def flags_by_command(parser, words=()):
    """Of each command that has no further ones under it."""
    flags = {flag for action in parser._actions for flag in action.option_strings}
    below = [action for action in parser._actions if isinstance(action, argparse._SubParsersAction)]
    if not below:
        return {" ".join(words): {flag for flag in flags if flag.startswith("--")} - {"--help"}}
    found = {}
    for name, child in below[0].choices.items():
        found |= flags_by_command(child, (*words, name))
    return found


def test_every_flag_is_listed():
    text = prose(ROOT / "docs" / "command.md").partition("## Flags")[2]
    groups = dict(re.findall(r"^\| \w+ \[\*(\w+)\*\]\S+ \| (.*)", text, re.MULTILINE))
    listed, real = {}, {}
    for names, flags in re.findall(r"^\| (`.*?) \| (.*)", text, re.MULTILINE):
        flags += "".join(groups[name] for name in re.findall(r"\*(\w+)\*", flags))
        listed |= dict.fromkeys(re.findall("`(.+?)`", names), set(re.findall("`(.+?)`", flags)))
    for command in COMMANDS:
        found = flags_by_command(build_parser([command]))
        real |= {name: flags for name, flags in found.items() if name.split()[0] == command}
    assert listed == real


def test_the_readme_lists_every_page():
    listed = {path for path, _ in links(ROOT / "README.md")}
    assert set((ROOT / "docs").glob("*.md")) <= listed


@each_page
def test_the_source_files_that_it_names_exist(page):
    for name in re.findall(r"`((?:firmware|tools|host_tests|boards)/[\w/.]+)`", prose(page)):
        assert (ROOT / name).exists(), name
