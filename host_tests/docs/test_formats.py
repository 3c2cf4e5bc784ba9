"""The page on formats agrees with the firmware."""

import re
from pathlib import Path

from instrument.link.commands import USAGE
from instrument.log.batch import Batch
from instrument.sensing.sample import Sample

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "formats.md").read_text("utf-8")


def rows(text):
    lines = re.findall(r"^\|(.*)\|$", text, re.MULTILINE)
    return [[cell.strip() for cell in line.split("|")] for line in lines]


def test_every_serial_command_is_listed_with_its_words():
    table = rows(PAGE.partition("## Files on the board")[0])
    forms = [form for row in table for form in re.findall("`(.+?)`", row[0])]
    assert {form.split()[0] for form in forms} == {usage.split()[0] for usage in USAGE}
    for usage in USAGE:
        listed = " ".join(form for form in forms if form.split()[0] == usage.split()[0])
        for word in re.findall(r"\b[a-z]+\b", usage):
            assert word in listed or (usage.startswith("log") and word == "open"), usage


def test_every_format_is_listed_with_the_version_of_its_newest_frozen_sample():
    table = rows(PAGE.partition("## Files on the board")[2].partition("###")[0])
    listed = {re.sub(r"\[|\].*", "", row[1]): int(row[2]) for row in table if row[2].isdigit()}
    frozen = {}
    for path in sorted((ROOT / "host_tests" / "frozen").iterdir()):
        name, version = re.match(r"(\w+)_v(\d+)", path.name).groups()
        frozen[name.replace("_", " ")] = int(version)
    assert listed == frozen


def test_the_worked_example_is_what_the_firmware_writes():
    example = PAGE.partition("#### An example")[2]
    batch = Batch(run=1, first=0, interval_s=60)
    for row in rows(example):
        if all(cell.isdigit() for cell in row):
            _, elapsed_s, t, rh, flags = map(int, row)
            batch.add(Sample(t, rh, flags=flags), elapsed_s)
    assert batch.count == 3
    assert batch.data == bytes.fromhex(example.splitlines()[-1])

    bits = ""
    for row in rows(example):
        if len(row) == 7 and row[5].startswith("`"):
            number, usual, width, code = row[2], row[3], row[4], re.sub("[` ]", "", row[5])
            bits += code
            assert not number or read_number(code, int(width)) == int(number)
            assert not usual or int(usual).bit_length() - 1 == int(width)
    assert bits + "0" * (-len(bits) % 8) == "".join(f"{byte:08b}" for byte in batch.data)


def read_number(code, width):
    """By the page's own words."""
    zeros, _, rest = code.partition("1")
    number = 0
    for count in range(1, len(zeros) + 1):
        number += 2**width
        width += count >= 5
    assert len(rest) == width
    return number + int(rest or "0", 2)
