"""The simulated flash: littlefs's capacity, and what a power cut leaves."""

import littlefs
import pytest

from hygro.sim.device import FirmwareError


@pytest.fixture
def unit(device):
    unit = device(boot=False, flash_blocks=64)
    unit.execute("import os")
    return unit


def test_blocks_in_use_match_real_littlefs(unit):
    real = littlefs.LittleFS(
        block_size=4096, block_count=64, read_size=32, prog_size=256, cache_size=1024
    )
    real.mkdir("data")
    for index, size in enumerate((0, 300, 512, 513, 4000, 4200, 50_000)):
        unit.write_file(f"/data/{index}", bytes(size))
        with real.open(f"data/{index}", "wb") as file:
            file.write(bytes(size))
        assert unit.evaluate("os.statvfs('/data')[2:4]") == [64, 64 - real.used_block_count]


def test_only_what_was_flushed_outlives_a_power_cut(unit):
    unit.write_file("/old", b"before")
    unit.execute(
        "log = open('/log', 'a'); log.write('one'); log.flush(); log.write('two'); log.flush()\n"
        "log.write('lost'); old = open('old', 'wb'); old.write(b'lost'); new = open('/new', 'w')"
    )
    unit.power_cut()
    unit.execute("log.close(); old.close()")
    assert unit.files() == {"/log": b"onetwo", "/old": b"before", "/new": b""}


def test_a_full_flash_refuses_blocks_until_a_file_is_removed(unit):
    unit.write_file("/large", bytes(9000))
    unit.fault("flash", "full")
    append = "with open('/log', 'ab') as file: file.write(bytes(%d))"
    unit.execute(append % 500)  # this much lives in the directory
    with pytest.raises(FirmwareError, match="OSError: 28"):
        unit.execute(append % 500)
    assert len(unit.files()["/log"]) == 500
    unit.execute("os.remove('/large')\n" + append % 500)
    assert unit.files() == {"/log": bytes(1000)}


@pytest.mark.parametrize(
    ("code", "error"),
    [
        ("open('/nowhere/file', 'w')", "ENOENT"),
        ("os.stat('/missing')", "ENOENT"),
        ("os.mkdir('/data')", "EEXIST"),
        ("os.rmdir('/data')", "39"),
        ("open('/data')", "EISDIR"),
    ],
)
def test_errors_have_a_board_s_numbers(device, code, error):
    with pytest.raises(FirmwareError, match=error):
        device(boot=False, files={"/data/a": b""}).execute("import os\n" + code)


def test_files_can_be_renamed_changed_listed_and_imported(unit):
    unit.write_file("/data/a", b"ANSWER = 41")
    unit.execute(
        "os.chdir('/data'); os.rename('a', '../mine.py'); os.chdir('/')\n"
        "with open('mine.py', 'r+b') as file: file.seek(-1, 2); file.write(b'2')"
    )
    assert unit.evaluate("sorted(os.listdir()), __import__('mine').ANSWER") == [
        ["data", "lib", "mine.py"],
        42,
    ]


def test_a_folder_keeps_the_flash_between_runs(device, tmp_path):
    (tmp_path / "gone").write_bytes(b"x")
    with device(boot=False, flash=tmp_path) as first:
        first.write_file("/data/kept", b"\x00\xff")
        first.execute("import os; os.remove('/gone')")
        (tmp_path / "added meanwhile").write_bytes(b"y")
    files = device(boot=False, flash=tmp_path).files()
    assert files == {"/data/kept": b"\x00\xff", "/added meanwhile": b"y"}
