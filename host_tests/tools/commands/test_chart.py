"""`hygro chart` as it is typed."""

from xml.etree import ElementTree

import pytest
from PIL import Image

from host_tests.support.command import hygro, refusal


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def words_on_chart(line, *more):
    outcome = hygro("chart " + line, *more)
    assert (outcome.status, outcome.out) == (0, ""), outcome.err
    return [element.text for element in ElementTree.parse("chart.svg").findall(".//{*}text")]


def test_png_and_pdf_are_the_size_of_the_paper(tmp_path):
    assert hygro("chart --blank --layout mollier --out c.PNG").status == 0
    with Image.open("c.PNG") as picture:
        assert picture.size == pytest.approx((2480, 3508), abs=1)  # A4 at 300 dots an inch
    assert hygro("chart --blank --units ip --out c.pdf").status == 0
    assert b"/MediaBox [ 0 0 792 612 ]" in (tmp_path / "c.pdf").read_bytes()


def test_a_blank_chart_has_scales_and_no_lines():
    words = words_on_chart("--blank --altitude 1500")
    assert {"Dry-bulb temperature, °C", "Pressure 845.56 hPa", "−10", "50"} <= set(words)
    assert not any("%" in word or "kJ" in word for word in words)


def test_processes_follow_on_from_the_last_state():
    words = words_on_chart(
        "--lines saturation --state Room:t=25,rh=65 --process heat=50 "
        "--state t=37,5,rh=15 --process Wetted:humidify=70% --state t=22.7,rh=10 --process mix"
    )
    assert {"Room: 25.0 °C, 65 %", "2: 50.0 °C, 17 %", "Wetted: 22.7 °C, 70 %"} <= set(words)
    assert "6: 22.7 °C, 40 %" in words


def test_what_the_user_types_stays_text():
    words = words_on_chart("--blank --title", "<b>$x^2$ & \x01co", "--state", "<$a$>:t=20,rh=50")
    assert {"<b>$x^2$ &  co", "<$a$>: 20.0 °C, 50 %"} <= set(words)


def test_a_file_is_drawn_at_its_own_pressure(tmp_path):
    rows = "t_c,rh_pct,pressure_pa\n20,50,89000\n21,55,90000\n22,60,90500\n"
    (tmp_path / "hut.csv").write_text(rows)
    assert {"hut.csv (3)", "Pressure 900 hPa"} <= set(words_on_chart("hut.csv --lines rh"))
    assert "hut.csv (3, some off the chart)" in words_on_chart("hut.csv --blank --t-max 21.5")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--out chart.gif", ".svg, .png or .pdf"),
        ("--blank --out missing/chart.svg", "missing"),
        ("absent.csv", "absent.csv"),
        ("--pressure 1013", "1013hPa"),
        ("--t-min 30 --t-max 20", "at least 5 K"),
        ("--x-max 0", "--x-max"),
        ("--lines rh,entropy", "use saturation,rh"),
        ("--state t=25", "exactly two"),
        ("--state t=60,rh=10 --t-max 50", "off the chart"),
        ("--process heat=50", "put --state"),
        ("--state t=25,rh=65 --process mix", "two states"),
        ("--state t=25,rh=65 --process boil", "such as heat=50"),
    ],
)
def test_bad_input_gets_one_line_and_no_file(tmp_path, line, cause):
    assert cause in refusal("chart " + line)
    assert not list(tmp_path.iterdir())
