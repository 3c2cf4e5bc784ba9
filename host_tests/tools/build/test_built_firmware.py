"""What goes on a board must behave exactly as the source does, which every other test runs."""

import random
from pathlib import Path

import pytest

from host_tests.support.random_use import FAULTS, PRESSES_A_ROUND, random_round
from host_tests.support.screenshots import PICTURES, SCRIPTS, pixels, record
from hygro.sim.device import Device
from hygro.sim.flash_folder import load

ROOT = Path(__file__).parents[3]
COMMANDS = (
    "help, info, read, get, selftest, crash, calibration, time, time 2026-03-01T09:30:00, "
    "set log_interval_s 1, set contrast 99, set alarm1_quantity dew_point_c, set alarm1_high 5, "
    "log start, log spot, log, log list, log read 1 open 0, log stop, log erase 1, stream 3, "
    "set mode surface, set mode mirror, set mode process, set mode compressed, nonsense, "
    "set mode psychrometer, set probe_type J, calibration reset, calibration restore {}"
).split(", ")
RIGS = {
    "pico": {},
    "esp32": {"chips": ["sht3x", "max31855", "bme280", "sh1106", "ds3231"]},
}
MY_BOARD = {"esp32": b'PROBE_CHIP = "max31855"\nDISPLAY_CHIP = "sh1106"\nBATTERY = "lipo"\n'}


def test_it_draws_the_manuals_pictures(use_build, tmp_path):
    use_build()
    for script in SCRIPTS:
        record(script, tmp_path)
    for reference in PICTURES.glob("*.png"):
        assert pixels(tmp_path / reference.name) == pixels(reference), reference.name


@pytest.mark.parametrize("board", RIGS)
@pytest.mark.parametrize("presses", [300, pytest.param(10_000, marks=pytest.mark.soak)])
def test_random_use_gives_the_same_screens_replies_and_files(use_build, tmp_path, board, presses):
    def use(folder):
        draws, seen = random.Random(presses), []
        files = {"my_board.py": MY_BOARD[board]} if board in MY_BOARD else {}
        faults = [part for part in FAULTS if board == "pico" or part in ("i2c", "flash")]
        with Device(board, folder, files, noise=True, **RIGS[board]) as unit:
            unit.wait(2)
            seen += [unit.ask(line) for line in COMMANDS]
            for _ in range(presses // PRESSES_A_ROUND):
                actions = [a for a in random_round(draws) if a[0] != "fault" or a[1] in faults]
                seen += unit.batch(step for action in actions for step in (action, ("frame",)))
                unit.batch([("fault", part, None) for part in faults] + [("set_battery", None)])
                unit.wait(1)
                seen.append(unit.ask(draws.choice(COMMANDS)))
                if draws.random() < 0.3:
                    unit.reset()
        return seen, load(folder)

    expected = use(tmp_path / "source")
    assert len(set(map(repr, expected[0]))) > presses // 4
    use_build(board)
    seen, files = use(tmp_path / "built")
    for step, (found, wanted) in enumerate(zip(seen, expected[0], strict=True)):
        assert found == wanted, step
    assert files == expected[1]


def test_a_crash_is_recorded_with_the_sources_line(use_build, device):
    use_build()
    unit = device(crashes="restart")
    unit.wait(2)
    unit.execute("instrument.settings.update({'battery': 'coal'})")
    unit.set_battery(3900)
    unit.wait(1.5)
    unit.set_battery(None)
    unit.wait(5)
    source = (ROOT / "firmware" / "instrument" / "sensing" / "battery.py").read_text("utf-8")
    line = source.splitlines().index("    curve, cells = KINDS[kind]") + 1
    ending = f'  File "instrument.sensing.battery", line {line}, in percent_left\nKeyError: coal\n'
    assert unit.command("crash")["crash"].endswith(ending)
