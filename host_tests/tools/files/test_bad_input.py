"""A bad row is reported by line and costs only itself. A bad file is refused in one line."""

import random

import pytest

from host_tests.support.tables import CLEAN, SHAPES

HEADER = "Time,Temp °C,RH %,Pressure hPa\n"
GOOD = "2026-03-14 10:00,20,50,1000\n"


@pytest.mark.parametrize(
    "row, cause",
    [
        ("2026-03-14 10:01,2O.5,50,1000", '"2O.5" is not a number'),
        ("2026-03-14 10:01,20,106,1000", "out of range"),
        ("2026-03-14 10:01,20,-1,1000", "out of range"),
        ("2026-03-14 10:01,1e999,50,1000", "not a number"),
        ("2026-03-14 10:01,<20,50,1000", "not a number"),
        ('2026-03-14 10:01,"+0044,1",50,1000', "not a number"),
        ("2026-03-14 10:01,101,100,1000", "boils"),
        ("2026-02-30 10:01,20,50,1000", "not a date"),
        ("2026-03-14 25:01,20,50,1000", "not a date"),
        ("Average,20,50,1000", "not a date"),
        ("2026-03-14 10:01,20,5,50,2,1000", "6 cells"),
        ("2026-03-14 10:01,20,5", "3 cells"),
        ('2026-03-14 10:01,"20,50,1000', "2 cells"),
        ("Logger restarted \x1b[2J", "not a row"),
    ],
)
def test_bad_row(convert, row, cause):
    result = convert(HEADER + GOOD * 2 + row + "\n" + GOOD * 2)
    assert result.numbers("t_c") == [20] * 4
    [message] = [line for line in result.messages.splitlines() if "line 4: " in line]
    assert cause in message
    assert message.isprintable()
    assert "4 readings; 1 bad row left out" in result.messages


@pytest.mark.parametrize(
    "marker", ["", "NA", "NaN", "null", "M", "--", "---.-", "#N/A", "-999", "-99.9", "9999", "99.9"]
)
def test_a_missing_value_is_no_reading_and_no_error(convert, marker):
    result = convert(HEADER + GOOD + f"2026-03-14 10:01,{marker},50,1000\n" + GOOD)
    assert result.numbers("t_c") == [20, 20]
    assert "1 row without a reading (line 3)" in result.messages


def test_a_marker_that_is_a_possible_value_needs_its_flag(convert):
    table = HEADER + GOOD + "2026-03-14 10:01,85,5,1000\n"
    assert convert(table).numbers("t_c") == [20, 85]
    assert convert(table, "--missing", "85.0").numbers("t_c") == [20]


def test_suspect_values_are_kept_and_flagged(convert):
    result = convert(HEADER + GOOD + "2026-03-14 10:01,21s,50,1000\n2026-03-14 10:02,22,50*,1000\n")
    assert result.numbers("t_c") == [20, 21, 22]
    assert result.column("flags") == ["", "suspect", "suspect"]


@pytest.mark.parametrize("title, cell", [("RH %", 103), ("Dew point °C", 20.3), ("Tw °C", 20.2)])
def test_slightly_over_saturation_is_clipped_and_flagged(convert, title, cell):
    [row] = convert(f"Temp °C,{title}\n20,{cell}\n", "--pressure", "101325").rows
    assert (row["rh_pct"], row["dew_point_c"], row["flags"]) == ("100.000", "20.000", "clipped")


def test_dry_air_has_no_dew_point(convert):
    [row] = convert("Temp °C,RH %\n20,0\n").rows
    assert (row["dew_point_c"], float(row["mixing_ratio_g_kg"])) == ("", 0)


@pytest.mark.parametrize(
    "content, cause",
    [
        ("", "empty"),
        (HEADER, "no rows"),
        ("Dear diary,\nit was damp.\n", "no rows"),
        ("Time,Temp °C\n10:00,20\n", "humidity"),
        ("Temp °C,Dew point °C\n20,30\n", "no row holds a reading (line 2: "),
        ('[{"t_c": 20,\n"rh_pct": 50}]', "JSON"),
        (b"%PDF-1.7" + bytes(range(256)) * 8, "not text"),
        (b"PK\x03\x04 cut short", "save the table as CSV"),
        (HEADER + "x" * 3_000_000, "line 2 is over 100,000 characters"),
        ("t_c,rh_pct" + ",x" * 5000 + "\n20,50\n", "5,002 columns"),
        (HEADER + GOOD + HEADER.replace("°C", "°F") + GOOD, "line 3 starts another table"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_bad_file(convert, content, cause):
    assert cause in convert(content).refusal


@pytest.mark.parametrize(
    "flags",
    [
        "--column t",
        "--column heat=2",
        "--column t=9",
        "--column t=2 --column rh=2",
        "--column time=3",
        "--column-unit t=hPa",
        "--encoding klingon",
        "--delimiter ::",
        "--header-line -1",
        "--header-line 99",
        "--pressure 1013",
        "--run 1",
    ],
)
def test_bad_flags(convert, flags):
    assert convert(CLEAN, *flags.split()).refusal.startswith("hygro: ")


def test_an_absent_file(convert, tmp_path):
    assert "No such file" in convert(tmp_path / "absent.csv").refusal


def test_a_failure_leaves_the_older_output_and_the_input_alone(convert, tmp_path):
    out = tmp_path / "out.csv"
    out.write_text("last week's")
    assert convert(HEADER + GOOD * 2500 + "x" * 200_000, "--out", str(out)).status == 2
    assert out.read_text() == "last week's"
    assert "another name" in convert(CLEAN, "--out", str(tmp_path / "readings.csv")).refusal
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.csv", "readings.csv"]


def test_damaged_files_never_give_a_traceback(convert):
    chance = random.Random(3)
    pieces = [b"", b'"', b",", b";", b"\n", b"\xff", b"9" * 30, b"-", b":", b" ", b"\0", b"e"]
    for text in list(SHAPES.values()) * 6:
        content = bytearray(text.encode())
        for _ in range(chance.randint(1, 8)):
            at = chance.randrange(len(content))
            content[at : at + chance.randint(0, 5)] = chance.choice(pieces)
        assert convert(bytes(content)).status in (0, 2)
