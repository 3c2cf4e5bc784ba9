import pytest

from hygro.sim.models.rig import Rig
from hygro.sim.scenes.recording import Reader
from hygro.sim.scenes.stage import Stage

CLEAN = "time,t_c,rh_pct,pressure_pa\n09:00,20.5,40,99000\n10:00,24.5,60,\n"
ROWS = [("09:00", 20.5, 40, 99000), ("10:00", 24.5, 60, 101325)]
EPW_HEADER = "LOCATION,Nowhere\n" + "HEADER\n" * 7


def read(text):
    reader = Reader("air.csv")
    for line in text.splitlines():
        reader.feed([line])
    return reader


def rows_of(reader):
    recording = reader.finish()
    return [(recording.time(index), *recording.air(index)) for index in range(recording.count)]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "\n" + CLEAN + ",,,\n",
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").upper(),
        'note,rh_pct,"t_c",time,pressure_pa\n"a, ""b""",40,"20,5",09:00,99000\n,60,24.5,10:00\n',
    ],
)
def test_spellings_of_the_same_file(text):
    reader = read(text)
    assert (rows_of(reader), reader.skipped) == (ROWS, 0)


def test_a_typographic_minus_sign():
    assert rows_of(read("t_c,rh_pct\n−4.5,60\n")) == [("", -4.5, 60, 101325)]


def test_another_pair_than_rh_is_solved():
    [(_, _, rh_pct, _)] = rows_of(read("t_c,dew_point_c\n25,20\n"))
    assert rh_pct == pytest.approx(73.8, abs=0.02)


@pytest.mark.parametrize("row", ["x,warm,40", "x,20,", "x,20,140", "x,nan,40", "x,20,5,40,5,1"])
def test_a_bad_row_is_named_and_the_rest_is_kept(row):
    reader = read(CLEAN + row)
    assert (rows_of(reader), reader.skipped) == (ROWS, 1)
    assert reader.first_problem.startswith("line 4: ")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no data"),
        ("Temp,Humidity\n20,40\n", "hygro convert"),
        ("t_c,rh_pct\n", "no data"),
        ("t_c,rh_pct,pressure_pa\n20,40,1013\n", "no usable row .line 2"),
    ],
    ids=["empty", "foreign", "header", "hPa"],
)
def test_a_file_with_nothing_to_play_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        read(text).finish()


def test_epw_with_its_marks_for_missing_values():
    rows = ["1999,7,4,13,0,?,30.5,9,27,98000,0", "1999,7,4,14,0,?,99.9,9,27,98000,0"]
    rows.append("1999,7,4,15,0,?,31,9,25,999999,0")
    reader = read(EPW_HEADER + "\n".join(rows))
    assert rows_of(reader) == [("07-04 13:00", 30.5, 27, 98000), ("07-04 15:00", 31, 25, 101325)]
    assert reader.first_problem == "line 10: a value is missing"


def test_a_real_weather_file(samples):
    text = (samples / "epw_boston_tmy3.epw").read_text()
    reader = read(text)
    assert len(rows_of(reader)) == len(text.splitlines()) - 8
    assert rows_of(reader)[0] == ("01-01 01:00", 1.7, 67, 100900)


def test_a_replay_moves_through_its_rows_and_starts_again():
    rig = Rig(chips=[])
    Stage(rig.world).replay(read(CLEAN).finish())
    seen = []
    for seconds in (0, 5, 7, 9):  # a row lasts 10 s
        rig.clock.advance(seconds * 1000)
        truth = rig.world.truth()
        seen += [truth["t_c"], truth["rh_pct"]]
    assert seen == pytest.approx([20.5, 40, 22.5, 50, 24.5, 60, 20.9, 42])
