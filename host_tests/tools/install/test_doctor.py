import re
from pathlib import Path

import pytest

from hygro.build.record import RECORD as RECORD_OF_SOURCES
from hygro.build.record import write_record
from hygro.cli import main
from hygro.commands import doctor
from hygro.link.connection import NoAnswer

RECORD = (Path(__file__).parents[2] / "frozen" / "crash_v1" / "crash.txt").read_bytes()


def consult(capsys, port, *flags):
    status = main(["doctor", "--port", port, *flags])
    return status, capsys.readouterr().out


@pytest.fixture
def stopped(plug_in, firmware, monkeypatch):
    def no_answer(port):
        raise NoAnswer(port)

    monkeypatch.setattr(doctor, "connect", no_answer)
    return plug_in


def test_a_sound_instrument_passes(unit, capsys):
    unit.wait(2)
    status, report = consult(capsys, unit.serve(speed=5))
    assert status == 0
    assert re.match(r"Firmware +ok +Hygro \S+ on pico\n", report)
    assert "sht4x" in report.lower()
    assert "FAULT" not in report


def test_swapped_wires_are_named(device, capsys):
    unit = device(wiring={"sda": 5, "scl": 4})
    unit.wait(2)
    status, report = consult(capsys, unit.serve(speed=5))
    assert status == 1
    assert re.search(r"FAULT .*(swap|exchang)", report, re.IGNORECASE)


def test_a_crash_record_is_shown_until_it_is_cleared(device, capsys):
    unit = device(files={"/data/crash.txt": RECORD + b"\x1b[2J"})
    unit.wait(2)
    port = unit.serve(speed=5)
    for flags in ((), ("--clear",)):
        status, report = consult(capsys, port, *flags)
        assert status == 1
        assert "ZeroDivisionError" in report
        assert "\x1b" not in report
    assert consult(capsys, port)[0] == 0


def test_without_the_firmware_it_still_looks_at_the_bus(stopped, capsys):
    stopped().i2c_addresses = [0x3C]
    status, report = consult(capsys, "board")
    assert status == 1
    assert re.search(r"Firmware +FAULT +not installed; run `hygro flash`", report)
    assert re.search(r"Humidity sensor +absent .*SDA on GPIO4 and SCL on GPIO5", report)
    assert re.search(r"Display +ok +answers at 0x3c", report)


@pytest.mark.parametrize(("address", "words"), [(0x38, "ok +answers"), (0x77, "absent .*BME280")])
def test_a_kits_humidity_sensor_is_allowed_for(stopped, capsys, address, words):
    stopped().i2c_addresses = [address]
    assert re.search("Humidity sensor +" + words, consult(capsys, "board")[1])


def test_a_bus_held_low_is_not_taken_for_chips(stopped, capsys):
    stopped().i2c_addresses = list(range(8, 120))
    assert "SDA is held low" in consult(capsys, "board")[1]


def test_an_incomplete_install_is_found_and_left_as_it_is(stopped, firmware, capsys):
    board = stopped()
    board.put(firmware | {"lib/instrument/app.mpy": b"old"})
    assert "such as /lib/instrument/app.mpy" in consult(capsys, "board")[1]
    board.flash.remove("main.py")
    assert "interrupted" in consult(capsys, "board")[1]
    assert board.written == []


def test_an_old_micropython_is_named(stopped, capsys):
    stopped(version=(1, 19, 1))
    assert "1.19.1 is too old" in consult(capsys, "board")[1]


def test_a_stopped_instrument_is_restarted_and_tested(stopped, firmware, unit, capsys):
    unit.wait(2)
    board = stopped()
    board.put(firmware | {"data/crash.txt": RECORD})
    report = consult(capsys, "board", "--clear")[1]
    for text in ("every file is intact", "runs again", "sht4x", "zerodivisionerror"):
        assert text in report.lower()
    assert "data/crash.txt" not in board.files()


def test_an_edited_source_is_named_but_is_no_fault(stopped, firmware, capsys):
    firmware["lib/instrument/app.py"] = b"as flashed"
    firmware[RECORD_OF_SOURCES] = write_record(firmware)
    board = stopped()
    board.put(firmware | {"lib/instrument/app.py": b"edited"})
    report = consult(capsys, "board")[1]
    assert re.search(r"Firmware +ok +edited on the board: /lib/instrument/app.py\n", report)
