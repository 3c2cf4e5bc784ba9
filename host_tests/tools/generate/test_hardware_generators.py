import runpy
from pathlib import Path
from xml.etree import ElementTree

import pytest

import boards
from boards.changes import PIN_NAMES

GENERATORS = Path(__file__).parents[3] / "tools" / "generate"


@pytest.fixture(scope="module")
def wiring():
    return runpy.run_path(str(GENERATORS / "wiring.py"))


def test_the_type_k_table_is_current():
    generator = runpy.run_path(str(GENERATORS / "type_k.py"))
    assert generator["OUTPUT"].read_text(encoding="utf-8") == generator["source"]()


def test_the_diagrams_and_the_pin_table_are_current(wiring):
    for path, text in wiring["outputs"]().items():
        assert path.read_text(encoding="utf-8") == text, "run python tools/generate/wiring.py"


@pytest.mark.parametrize("name", boards.NAMES)
def test_a_diagram_shows_every_pin_that_the_builder_connects(wiring, name):
    declaration = boards.declaration(name)
    prefix, inside = ("GP", {23, 24, 25, 29}) if declaration["PORT"] == "rp2" else ("GPIO", set())
    pins = {declaration[signal] for signal in PIN_NAMES} - inside - {None}
    labels = ElementTree.fromstring(wiring["diagram"](name)).itertext()
    assert {label for label in labels if label.startswith("GP")} == {f"{prefix}{n}" for n in pins}


@pytest.mark.parametrize(
    ("label", "number"),
    [("GP0", 1), ("GP4", 6), ("GP15", 20), ("GP16", 21), ("GP28", 34), ("3V3", 36), ("VSYS", 39)],
)
def test_header_numbers_are_the_pico_datasheets(wiring, label, number):
    assert wiring["header_number"](boards.declaration("pico"), label) == number
