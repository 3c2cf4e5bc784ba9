"""The firmware on the simulated boards: virtual time, sleep, and failures that must be loud."""

import pytest
from pytest import approx

import boards
from hygro.sim.device import FirmwareError

BREAK = "instrument.step = lambda: 1 // 0"


@pytest.mark.parametrize("board", boards.NAMES)
def test_every_board_reads_the_air_and_draws(device, board):
    unit = device(board, air={"t_c": 25, "rh_pct": 65, "pressure_pa": 95_000})
    unit.set_probe("surface", 40)
    unit.wait(2)
    reading = unit.command("read")["reading"]
    assert [reading[key] for key in ("t_c", "rh_pct", "probe_c")] == approx([25, 65, 40], abs=0.01)
    assert reading["pressure_pa"] == approx(95_000, abs=2)
    assert any(unit.frame())
    assert list(unit.frame()) == unit.evaluate("instrument.display.buffer")


def test_a_wire_on_the_wrong_pin_needs_my_board_py(device):
    moved = {"sda": 8, "scl": 9}
    unit = device(wiring=moved)
    assert unit.command("read")["reading"]["t_c"] is None and not any(unit.frame())
    unit.write_file("/my_board.py", b"SDA = 8\nSCL = 9\n")
    unit.reset()
    assert unit.command("read")["reading"]["t_c"] == 21


def test_pauses_neither_drift_nor_wake_the_firmware(device):
    whole, sliced = device(), device()
    whole.wait(20)
    sliced.batch([("wait", 0.25)] * 80)
    assert sliced.status()["ms"] == approx(whole.status()["ms"], abs=30)
    assert sliced.status()["turns"] == approx(whole.status()["turns"], abs=2)
    assert sliced.frame() == whole.frame()


@pytest.mark.parametrize(("board", "hears"), [("pico", True), ("esp32", False)])
def test_a_sleeping_board_wakes_for_a_button_and_only_an_rp2_for_serial(device, board, hears):
    unit = device(board, battery_mv=3900)
    unit.batch([("wait", 1)])
    assert unit.command("set battery lipo")["ok"] and unit.command("set display_off_s 10")["ok"]
    unit.wait(630)
    status = unit.status()
    assert status["asleep_ms"] > 550_000 and not status["display_on"]
    assert unit.command("info")["ok"] == hears
    unit.press("ok")
    assert unit.status()["display_on"]


def test_a_crash_fails_the_caller_and_names_the_action(device):
    unit = device()
    with pytest.raises(FirmwareError, match="ZeroDivisionError") as raised:
        unit.batch([("wait", 1), ("execute", BREAK), ("wait", 1), ("wait", 1)])
    assert raised.value.action == 2


def test_a_crash_can_be_left_to_the_runner(device):
    unit = device(crashes="restart")
    unit.batch([("wait", 1), ("execute", BREAK), ("wait", 3)])
    assert unit.status()["crashes"] == 1
    assert unit.command("read")["reading"]["t_c"] == 21


def test_firmware_that_never_returns_is_interrupted(device):
    unit = device()
    unit.wait(1)
    unit.execute("import time\ndef spin():\n  while True: time.sleep(1)\ninstrument.step = spin")
    with pytest.raises(FirmwareError, match="in spin"):
        unit.wait(1)


def test_garbage_is_collected_during_a_long_wait(device):
    unit = device()
    unit.wait(1)
    unit.execute("import gc\ninstrument.step = lambda: bytearray(20_000) and 10")
    unit.wait(50)  # 100 MB of garbage
    assert unit.evaluate("gc.mem_alloc()") < 20_000_000


def test_the_heap_figure_sees_objects_and_not_files(device):
    unit = device(boot=False)
    before = unit.heap_used()
    unit.write_file("/large", bytes(200_000))
    unit.execute("kept = bytearray(50_000)")
    assert unit.heap_used() - before == approx(50_000, abs=3000)


@pytest.mark.parametrize(
    "slip",
    [("press", "left"), ("wait", -1), ("set_air", {"t": 3}), ("fault", "flash", "x"), ("x",)],
)
def test_a_wrong_request_is_not_blamed_on_the_firmware(device, slip):
    with pytest.raises(ValueError):
        device(boot=False).call(*slip)
