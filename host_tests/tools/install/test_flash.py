from datetime import datetime
from pathlib import Path
from types import SimpleNamespace

import pytest

from hygro.build.firmware import board_files
from hygro.cli import main
from hygro.commands import flash as command
from hygro.link import connection

FLASH = ["flash", "--port", "board"]
FROZEN = Path(__file__).parents[2] / "frozen"
RELEASED_MAIN = b'''"""Runs at power-up. Ctrl-C stops it and leaves `runner` at the REPL."""

import boards
from instrument.runner import Runner

runner = Runner(boards.load())
if __name__ == "__main__":
    runner.run()
'''
USER_FILES = {
    "data/settings.a": b"settings",
    "data/log/open.hyg": b"readings",
    "my_board.py": b"SDA = 8\nSCL = 9\n",
    "boot.py": b"# mine\n",
    "lib/ssd1306.py": b"# another library\n",
}


@pytest.fixture
def no_clock(monkeypatch):
    """Setting it waits for the next whole second."""
    monkeypatch.setattr(command, "set_clock", lambda connection: None)


@pytest.fixture
def no_start(monkeypatch, no_clock):
    started = SimpleNamespace(info={"version": "0"})
    monkeypatch.setattr("hygro.install.remote.Remote.start_instrument", lambda self: started)


def test_a_first_install_copies_everything_and_sets_the_clock(plug_in, unit, capsys):
    board = plug_in()
    assert main(FLASH) == 0
    assert board.files() == board_files("pico", "armv6m")
    assert board.written[-1] == "main.py"
    assert "is running" in capsys.readouterr().out
    board_time = datetime.fromisoformat(unit.evaluate("instrument.clock.text()"))
    assert abs((board_time - datetime.now()).total_seconds()) < 120


def test_an_upgrade_keeps_the_users_files_and_removes_stale_ones(plug_in, firmware, no_clock):
    board = plug_in()
    old = {"lib/instrument/app.mpy": b"old", "lib/instrument/gone/old.mpy": b"old"}
    board.put(firmware | old | USER_FILES)
    assert main(FLASH) == 0
    assert board.files() == firmware | USER_FILES
    assert board.written == ["lib/instrument/app.mpy", "main.py"]
    assert "gone" not in board.flash.listdir("lib/instrument")
    assert main(FLASH) == 0
    assert len(board.written) == 2


def test_an_upgrade_needs_no_room_for_a_second_copy(plug_in, firmware, no_clock):
    large = "lib/instrument/large.mpy"
    firmware[large] = b"n" * 100_000
    board = plug_in(blocks=64)
    board.put(firmware | {large: b"o" * 100_000, "data/log/0001-0001.hyg": bytes(60_000)})
    assert main(FLASH) == 0
    assert board.files()[large] == firmware[large]


def test_what_is_in_the_way_is_moved_and_never_lost(plug_in, firmware, no_clock, capsys):
    board = plug_in()
    rivals = {"main.py": b"blink", "lib/humidair/state.py": b"edited", "drivers/tft.py": b"tft"}
    board.put(firmware | rivals | {"replaced/main.py": b"earlier"})
    assert main(FLASH) == 0
    assert board.files() == firmware | {
        "replaced/main.py": b"earlier",
        "replaced/2-main.py": b"blink",
        "replaced/lib-humidair-state.py": b"edited",
        "replaced/drivers/tft.py": b"tft",
    }
    assert "/main.py was in the way, and is now /replaced/2-main.py" in capsys.readouterr().err


def test_the_first_release_leaves_nothing_behind(plug_in, firmware, no_start):
    board = plug_in()
    released = {"lib/instrument/parts.bin": b"parts", "lib/instrument/runner.mpy": b"core"}
    board.put(released | {"main.py": RELEASED_MAIN} | USER_FILES)
    assert main(FLASH) == 0
    assert board.files() == firmware | USER_FILES


def test_plain_and_editable_replace_each_other_and_an_edit_is_kept(plug_in, no_start, capsys):
    board = plug_in(blocks=512)
    board.put(board_files("pico", "armv6m") | USER_FILES)
    assert main([*FLASH, "--editable"]) == 0
    assert board.files() == board_files("pico", None, editable=True) | USER_FILES
    assert "Installing from the clone at" in capsys.readouterr().err
    board.put({"lib/instrument/app.py": b"edited"})
    assert main(FLASH) == 0
    kept = {"replaced/lib-instrument-app.py": b"edited"}
    assert board.files() == board_files("pico", "armv6m") | USER_FILES | kept
    assert "app.py was in the way" in capsys.readouterr().err


@pytest.mark.parametrize(("version", "kept"), [(b"1", set()), (b"2", {"lib-boards-old.py"})])
def test_another_releases_sources_are_known_by_their_record(
    plug_in, firmware, no_start, version, kept
):
    record = (FROZEN / "sources_v1.txt").read_bytes().replace(b"1", version, 1)
    board = plug_in()
    old = {"lib/boards/old.py": b"abc", "lib/boards/edited.py": b"abd"}
    board.put(old | {"lib/instrument/sources.txt": record})
    assert main(FLASH) == 0
    assert set(board.flash.listdir("replaced")) == kept | {"lib-boards-edited.py"}


def test_it_can_be_run_again_after_an_interruption_at_any_point(
    plug_in, monkeypatch, no_start, capsys
):
    new = {"main.py": b"new main", "lib/boards/a.mpy": bytes(2500), "lib/instrument/ui/b.mpy": b"b"}
    old = {"main.py": b"blink", "lib/boards/a.mpy": b"old", "lib/boards/stale.mpy": b"old"}
    monkeypatch.setattr(command, "board_files", lambda *_, **__: new)
    for commands in range(100):
        board = plug_in(blocks=64)
        board.put(old | USER_FILES)
        board.commands_left = commands
        if main(FLASH) == 0:
            break
        assert "run the command again" in capsys.readouterr().err
        held = board.files()
        assert not held.get("main.py") or any(kept.items() <= held.items() for kept in (old, new))
        board.commands_left = None
        assert main(FLASH) == 0
        assert board.files() == new | USER_FILES | {"replaced/main.py": b"blink"}
    assert 10 < commands < 99


def test_a_file_that_arrives_damaged_stops_the_install(plug_in, firmware, capsys):
    board = plug_in()
    board.corrupts = "lib/instrument/app.mpy"
    board.put(firmware | {board.corrupts: b"old"})
    assert main(FLASH) == 2
    assert "app.mpy did not arrive intact" in capsys.readouterr().err
    assert "main.py" not in board.files()


@pytest.mark.parametrize(
    ("machine", "version", "mpy", "name", "architecture"),
    [
        ("Raspberry Pi Pico W with RP2040", (1, 23, 0), 0x1306, "pico_w", "armv6m"),
        ("Raspberry Pi Pico2 with RP2350", (1, 28, 0), 0x1F06, "pico2", "armv7m"),
        ("Raspberry Pi Pico2 with RP2350-RISCV", (1, 28, 0), 0x2F06, "pico2", "rv32imc"),
        ("Raspberry Pi Pico 2 W with RP2350", (1, 25, 0), 0x1F06, "pico2_w", "armv7m"),
        ("Generic ESP32 module with SPIRAM with ESP32", (1, 24, 1), 0x2B06, "esp32", "xtensawin"),
        ("Generic ESP32 module with ESP32-UNICORE", (1, 28, 0), 0x2B06, "esp32", "xtensawin"),
        ("Generic ESP32S3 module with ESP32S3", (1, 28, 0), 0x2B06, "esp32_s3", "xtensawin"),
        ("ESP32C3 module with ESP32C3", (1, 24, 0), 0x2F06, "esp32_c3", "rv32imc"),
        ("ESP32C3 module with ESP32C3", (1, 23, 0), 0x0306, "esp32_c3", None),
    ],
)
def test_each_board_is_recognised(
    plug_in, monkeypatch, no_start, machine, version, mpy, name, architecture
):
    board = plug_in(machine=machine, version=version, mpy=mpy)
    monkeypatch.setattr(
        command, "board_files", lambda *choice, **_: {"main.py": repr(choice[:2]).encode()}
    )
    assert main(FLASH) == 0
    assert board.files() == {"main.py": repr((name, architecture)).encode()}


@pytest.mark.parametrize(
    ("options", "flags", "advice"),
    [
        ({"version": (1, 22, 2)}, [], "micropython.org/download/RPI_PICO"),
        ({"mpy": 7}, [], "upgrade hygro"),
        ({"machine": "PYBv1.1 with STM32F405RG"}, [], "not supported"),
        ({"machine": "Raspberry Pi Pico 2 W with RP2350", "version": (1, 24, 1)}, [], "needs 1.25"),
        ({"machine": "Pimoroni Tiny 2040 with RP2040"}, [], "--board pico or pico_w"),
        ({}, ["--board", "esp32"], "leave out --board"),
        ({"blocks": 10}, [], "nothing was changed"),
    ],
)
def test_an_unsuitable_board_is_left_untouched(plug_in, firmware, capsys, options, flags, advice):
    board = plug_in(**options)
    board.put({"main.py": b"blink"})
    assert main(FLASH + flags) == 2
    assert advice in capsys.readouterr().err
    assert board.files() == {"main.py": b"blink"}
    assert not board.in_raw_repl


def test_a_board_without_micropython_is_told_where_to_get_it(plug_in, monkeypatch, capsys):
    monkeypatch.setattr(connection.list_ports, "comports", list)
    plug_in().answers = False
    for words in (FLASH, ["flash"]):
        assert main(words) == 2
        output, message = capsys.readouterr()
        assert output == ""
        assert "BOOTSEL" in message
        assert message.count("\n") == 1


def test_a_missing_port_is_explained(tmp_path, capsys):
    assert main(["flash", "--port", str(tmp_path / "tty")]) == 2
    assert "there is no port" in capsys.readouterr().err
