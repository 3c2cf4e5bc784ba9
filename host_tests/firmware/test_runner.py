"""Crashes, hangs and Ctrl-C, on the simulated boards."""

from pathlib import Path

import pytest

from host_tests.support.picture import Picture

FROZEN_RECORD = (Path(__file__).parents[1] / "frozen" / "crash_v1" / "crash.txt").read_bytes()
BREAK_THIS_INSTRUMENT = "instrument.step = lambda: 1 // 0"
BREAK_EVERY_INSTRUMENT = """
Instrument, working_step = type(instrument), type(instrument).step
Instrument.step = lambda self: 1 // 0
"""
EXHAUST_THE_HEAP = """
def needing_memory(function, screens=instrument.ui.screens):
    def attempt():
        if len(screens) > 1:
            raise MemoryError
        return function()
    return attempt
instrument.step, instrument.flush = map(needing_memory, (instrument.step, instrument.flush))
"""
CUT_THE_HEAP_INTO_PIECES = """
def without_room(instrument):
    raise MemoryError
type(instrument).step = without_room
"""
HANG = "import time\ninstrument.step = lambda: time.sleep_ms(60_000)"
BOARDS = ("pico", "pico2", "esp32")


def logging_unit(device, board="pico", **options):
    unit = device(board, clock=1_800_000_000, **options)
    unit.wait(1.5)
    for line in ("set log_interval_s 1", "log start"):
        assert unit.command(line)["ok"]
    unit.wait(25)
    return unit


def built_in_font(unit, text):
    """The columns of a line of MicroPython's own font."""
    unit.execute(
        "import framebuf\ncolumns = bytearray(128)\n"
        f"framebuf.FrameBuffer(columns, 128, 8, framebuf.MONO_VLSB).text({text!r}, 0, 0, 1)"
    )
    return bytes(unit.evaluate("list(columns)")).strip(b"\0")


def shows_plainly(unit, text):
    columns = Picture(unit.frame()).columns
    shape = built_in_font(unit, text)
    return any(shape in bytes(column >> y & 255 for column in columns) for y in range(57))


def test_a_crash_is_recorded_and_the_log_goes_on(device):
    unit = logging_unit(device, crashes="restart")
    logged = unit.evaluate("instrument.recorder.count")
    unit.execute(BREAK_THIS_INSTRUMENT)
    unit.wait(3)
    assert "doctor" in Picture(unit.frame())
    record = unit.command("crash")["crash"]
    assert "failures: 1\n" in record
    assert "ZeroDivisionError" in record
    assert unit.evaluate("instrument.recorder.count") >= logged + 2
    assert unit.command("time")["time"].startswith("2027-01-15")
    assert unit.status()["resets"] == 0


def test_open_screens_give_up_their_memory_so_that_the_log_can_be_saved(device):
    unit = logging_unit(device, crashes="restart")
    unit.press("ok")
    logged = unit.evaluate("instrument.recorder.count")
    unit.execute(EXHAUST_THE_HEAP)
    unit.wait(3)
    assert "memory" in Picture(unit.frame())
    assert "MemoryError" in unit.command("crash")["crash"]
    assert unit.evaluate("instrument.recorder.count") >= logged + 2


def test_a_radio_that_cannot_be_stopped_does_not_prevent_the_restart(device):
    unit = logging_unit(device, "pico_w", crashes="restart")
    unit.command("set bluetooth broadcast")
    unit.wait(2)
    unit.execute("def no_room(): raise MemoryError\ninstrument.board.radio.stop_all = no_room")
    unit.execute(BREAK_THIS_INSTRUMENT)
    unit.wait(3)
    assert unit.command("log")["running"] and "ZeroDivision" in unit.command("crash")["crash"]


@pytest.mark.parametrize("board", BOARDS)
def test_a_heap_that_stays_in_pieces_is_cleared_and_the_clock_and_the_run_go_on(device, board):
    unit = logging_unit(device, board, crashes="restart")
    before, resets = unit.command("time")["time"], unit.status()["resets"]
    unit.execute(CUT_THE_HEAP_INTO_PIECES)
    unit.wait(10)
    assert unit.status()["resets"] == resets + 1
    assert unit.command("log")["running"] and unit.command("time")["time"] > before


def test_a_heap_that_never_sufficed_is_not_reset_again_and_again(device):
    unit = device(crashes="restart")
    unit.wait(1.5)
    resets = unit.status()["resets"]
    unit.execute(CUT_THE_HEAP_INTO_PIECES)
    unit.wait(60)
    assert unit.status()["resets"] == resets and shows_plainly(unit, "Run hygro doctor")


def test_a_lasting_fault_is_retried_ever_more_rarely_and_ends_with_its_cause(device):
    unit = device(crashes="restart")
    unit.wait(1.5)
    unit.execute(BREAK_EVERY_INSTRUMENT)
    unit.wait(3600)
    # Pauses of 0, 1, 2, ... 256 s take 511 s; then one attempt every five minutes.
    assert unit.status()["crashes"] == 11 + (3600 - 511) // 300
    assert shows_plainly(unit, "Run hygro doctor")
    unit.execute("Instrument.step = working_step")
    unit.press("ok")
    unit.wait(2)
    assert unit.command("read")["reading"]["t_c"] == pytest.approx(21, abs=0.05)


def test_ctrl_c_works_between_attempts(device):
    unit = device(crashes="restart")
    unit.wait(1.5)
    unit.execute(BREAK_EVERY_INSTRUMENT)
    unit.wait(100)
    unit.write_serial(b"noise\r")
    turns = unit.status()["turns"]
    unit.wait(1)
    assert unit.status()["turns"] < turns + 5
    unit.write_serial(b"\x03")
    unit.wait(0.2)
    assert unit.status()["state"] == "repl"


def test_a_crash_on_failing_flash_still_restarts(device):
    unit = device(crashes="restart")
    unit.wait(1.5)
    unit.fault("flash", "failing")
    unit.execute(BREAK_THIS_INSTRUMENT)
    unit.wait(3)
    assert unit.command("read")["ok"]
    assert b"ZeroDivisionError" in unit.read_serial()


def test_the_frozen_record_is_counted_on_from(device):
    unit = device(crashes="restart", files={"/data/crash.txt": FROZEN_RECORD})
    unit.wait(1.5)
    assert unit.command("crash")["crash"] == FROZEN_RECORD.decode()
    unit.execute(BREAK_THIS_INSTRUMENT)
    unit.wait(2)
    assert unit.files()["/data/crash.txt"].startswith(b"hygro crash 1\nfailures: 3\nfirmware: ")


@pytest.mark.parametrize("junk", [b"\xff\xfe", b"hygro crash 1\nfailures: x", b"hygro crash 2\n"])
def test_an_unreadable_record_is_replaced(device, junk):
    unit = device(crashes="restart", files={"/data/crash.txt": junk})
    unit.wait(1.5)
    unit.execute(BREAK_THIS_INSTRUMENT)
    unit.wait(2)
    assert b"failures: 1\n" in unit.files()["/data/crash.txt"]


@pytest.mark.parametrize("board", BOARDS)
def test_the_watchdog_ends_a_hang_and_the_log_resumes(device, board):
    unit = logging_unit(device, board, crashes="restart")
    unit.execute(HANG)
    unit.wait(12)
    assert unit.status()["resets"] == 1
    assert unit.evaluate("instrument.recorder.running")
    assert "watchdog" in unit.command("crash")["crash"]


def test_the_watchdog_runs_only_while_it_is_wanted(device):
    unit = logging_unit(device)
    assert unit.status()["watchdog_ms"] == 8000
    for line, expected in (
        ("set watchdog off", None),
        ("set watchdog on", 8000),
        ("log stop", None),
    ):
        assert unit.command(line)["ok"]
        unit.wait(0.1)
        assert unit.status()["watchdog_ms"] == expected, line


@pytest.mark.parametrize("board", BOARDS)
def test_long_sleeps_never_outlast_the_watchdog(device, board):
    unit = device(board, battery_mv=3900)
    unit.wait(1.5)
    for line in ("set battery lipo", "set log_interval_s 600", "log start"):
        assert unit.command(line)["ok"]
    unit.wait(1300)
    status = unit.status()
    assert (status["watchdog_ms"], status["resets"]) == (8000, 0)
    assert status["asleep_ms"] > 1_000_000
    assert unit.evaluate("instrument.recorder.count") == 3


@pytest.mark.parametrize("board", BOARDS)
def test_ctrl_c_saves_the_log_and_leaves_the_repl_in_peace(device, board):
    unit = logging_unit(device, board)
    logged = unit.evaluate("instrument.recorder.count")
    unit.write_serial(b"\x03")
    unit.wait(120)
    assert (unit.status()["state"], unit.status()["resets"]) == ("repl", 0)
    assert shows_plainly(unit, "Stopped.")
    unit.write_serial(b"\x04")
    unit.wait(0.5)
    assert unit.evaluate("instrument.recorder.count") >= logged > 20
    assert unit.command("crash")["crash"] is None


def test_further_interrupts_do_not_cancel_the_flush(device):
    unit = logging_unit(device)
    logged = unit.evaluate("instrument.recorder.count")
    unit.execute(
        "flush, interrupts = instrument.flush, [1, 2]\n"
        "def interrupted():\n"
        "    if interrupts and interrupts.pop():\n"
        "        raise KeyboardInterrupt\n"
        "    flush()\n"
        "instrument.flush = interrupted"
    )
    unit.write_serial(b"\x03")
    unit.wait(0.2)
    unit.power_cut()
    unit.wait(0.5)
    assert unit.evaluate("instrument.recorder.count") >= logged
