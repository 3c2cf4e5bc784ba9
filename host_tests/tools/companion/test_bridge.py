"""The companion's Python, in MicroPython as the page runs it."""

import base64
import json
import random
from pathlib import Path

import pytest

from benchmarks.log_rig import MARCH_2026, SETUP
from host_tests.support.command import hygro
from host_tests.support.logs import log_folder
from hygro.companion.site import python_files
from hygro.link.logfile import open_log
from hygro.sim.bundle import log_reader
from hygro.sim.runtime import run_micropython
from instrument.measure.setup import mode_named
from instrument.sensing.sample import HUMIDITY_ABSENT, PROBE_OPEN, STEADY, Sample
from instrument.storage.settings_table import MODES, defaults

FROZEN = Path(__file__).parents[2] / "frozen"


def in_micropython(code):
    return run_micropython(
        "import json, os\n"
        f"for path, data in {python_files() | log_reader()!r}.items():\n"
        "    for end in range(5, len(path)):\n"
        "        if path[end] == '/' and not os.path.exists(path[:end]):\n"
        "            os.mkdir(path[:end])\n"
        "    with open(path, 'wb') as file:\n"
        "        file.write(data)\n"
        "from hygro.companion.bridge import answer\n" + code
    )


def answers(*calls):
    calls = [(name, json.dumps(values)) for name, *values in calls]
    lines = in_micropython(f"for call in {calls!r}:\n    print(answer(*call))").splitlines()
    return [reply.get("result", reply) for reply in map(json.loads, lines)]


def csv_of(folder):
    """The text and the warnings. Every file is handed over with the first run."""
    runs = [{"run": run, "count": 0, "files": []} for run in open_log([folder]).runs()]
    runs[0]["files"] = [[base64.b64encode(p.read_bytes()).decode()] for p in folder.glob("*.hyg")]
    output = in_micropython(
        f"answer('begin_csv', {json.dumps([runs])!r})\n"
        "while '\"warnings\"' not in (part := answer('more_csv', '[]')):\n"
        "    print(part)\n"
        "print(part)"
    )
    parts = [json.loads(line)["result"] for line in output.splitlines()]
    return "".join(part["text"] for part in parts), parts[-1]["warnings"]


def setup_of(mode):
    own = {key: defaults()[key] for key in mode_named(mode).SETTINGS}
    if mode == "compare":
        own |= {"airflow_m3_h": 680.5, "reference": [26_700, 51_000, None, 99_000, STEADY]}
    return SETUP | {"mode": mode} | own


def any_air(count, seed):
    pick = random.Random(seed).randrange
    for _ in range(count):
        t = 10 * pick(-3000, 9000)
        yield Sample(
            t, 10 * pick(-200, 10_800), t + 10 * pick(-900, 200), pick(70_000, 105_000), STEADY
        )
    yield Sample(None, None, None, None, HUMIDITY_ABSENT | PROBE_OPEN)


@pytest.mark.parametrize("count", [25, pytest.param(1500, marks=pytest.mark.soak)])
def test_the_csv_is_the_commands_in_every_mode(tmp_path, count):
    runs = [(setup_of(mode), list(any_air(count, mode))) for mode in MODES]
    folder = log_folder(tmp_path / "log", runs, unix_s=MARCH_2026)
    expected = hygro("log decode", folder).out
    assert expected.count("\n") == 1 + len(MODES) * (count + 1)
    assert csv_of(folder) == (expected, [])


@pytest.mark.parametrize("folder", sorted(FROZEN.glob("log_v*")), ids=lambda path: path.name)
def test_and_for_every_stored_format(folder):
    assert csv_of(folder) == (hygro("log decode", folder).out, [])


def test_and_for_a_damaged_run_with_no_clock(tmp_path):
    folder = log_folder(tmp_path / "log", [(SETUP, list(any_air(150, 1)))], unix_s=None)
    (path,) = folder.glob("0001*")
    data = bytearray(path.read_bytes())
    data[len(data) // 3] ^= 1
    path.write_bytes(data)
    expected = hygro("log decode", folder)
    text, warnings = csv_of(folder)
    assert expected.status == 1 and "time_unknown" in text and text == expected.out
    assert "damaged" in warnings[0]


def test_a_margin_just_short_is_not_shown_as_enough():
    """At 15 °C and 70 % the dew point is 9.58 °C, so steel at 12.55 °C has 2.97 K."""
    setup = SETUP | {"mode": "surface", "calibration": {}, "margin_k": 3.0}
    (shown,) = answers(("show_reading", [15_000, 70_000, 12_550, 101_325, 0], setup, {}))
    assert shown["headlines"][0]["number"] == "2.9" and "no_go" in shown["flags"]


def test_every_mode_is_shown_whatever_the_air():
    calls = [
        ("show_reading", list(vars(sample).values()), setup_of(mode), {"units": units})
        for mode in MODES
        for units in ("si", "ip")
        for sample in (Sample(20_000, 500, 20_000, 101_325), *any_air(2, mode))
    ]
    for (_, sample, _, _), shown in zip(calls, answers(*calls), strict=True):
        rows = shown["headlines"] + shown["others"]
        assert sample[0] is not None or shown["fault"]
        for row in rows:  # a number has a ±, unless it is a bound
            assert bool(row["spread"]) == (row["number"][0] not in "—<>"), row


def test_numbers_are_entered_in_the_users_units():
    inch_pound = defaults() | {"units": "ip", "alarm1_quantity": "t_c"}
    entered = [
        ("altitude_m", 1000, "304.8"),
        ("line_gauge_pa", 100, "689476"),
        ("margin_k", 9, "5.0"),
        ("alarm1_high", 86, "30.0"),
        ("alarm1_hysteresis", 1.8, "1.0"),
        ("alarm1_low", None, "off"),
        ("margin_k", 37, {"refusal": "give a number from 0 to 36 °F"}),
        ("contrast", None, {"refusal": "give a number from 1 to 10"}),
        ("contrast", 2.5, {"refusal": "give a whole number"}),
    ]
    words = answers(*(("setting_word", key, number, inch_pound) for key, number, _ in entered))
    assert words == [word for *_, word in entered]


def test_every_setting_is_in_the_form_of_some_mode():
    watching = defaults() | {"alarm1_quantity": "t_c", "alarm2_quantity": "rh_pct"}
    forms = answers(*(("setting_groups", watching | {"mode": mode}) for mode in MODES))
    keys = [{field["key"] for group in form for field in group["fields"]} for form in forms]
    assert set().union(*keys) == set(defaults())
    assert "margin_k" in keys[MODES.index("surface")] - keys[MODES.index("air")]
