"""Reads the manual's code blocks, and holds the labs' answer key against what a test finds."""

import re
from pathlib import Path
from typing import NamedTuple

import pytest

from host_tests.support.readings import coolprop

DOCS = Path(__file__).parents[2] / "docs"


class About(NamedTuple):
    """A value that noise, or the reference's own model, leaves this uncertain."""

    value: float
    within: float


def real_air(output, t_c, pressure_pa=101325, **one):
    """CoolProp's answer, under its one-letter names. Temperatures are in °C."""
    return coolprop(output, t_c, pressure_pa, *one.popitem())


def blocks(page, language):
    text = (DOCS / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.M | re.S)


def commands(page):
    """Without their leading `hygro`."""
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    return [line.removeprefix("hygro ") for line in lines if line.startswith("hygro ")]


def check_key(lab, found, whole=True):
    """`found` has, for each step, a value for every bold number of its answer, in order."""
    text = (DOCS / "labs" / "answers.md").read_text(encoding="utf-8")
    rows = re.findall(rf"^\| {lab}\.(\d) \|(.*)", text.replace("−", "-"), re.M)
    printed = {int(step): re.findall(r"\*\*(.*?)\*\*", row) for step, row in rows if "**" in row}
    if not whole:
        printed = {step: printed[step] for step in found}
    assert {step: len(numbers) for step, numbers in printed.items()} == {
        step: len(values) for step, values in found.items()
    }
    wrong = [
        (f"{lab}.{step}", number, value)
        for step, numbers in printed.items()
        for number, value in zip(numbers, found[step])
        if not _agrees(number, value)
    ]
    assert not wrong, wrong


def _agrees(number, found):
    if isinstance(found, str):
        return number == found
    value, within = found if isinstance(found, About) else (found, 0)
    rounding = 0.5 * 10 ** -len(number.partition(".")[2])
    return float(number) == pytest.approx(value, abs=rounding + within)
