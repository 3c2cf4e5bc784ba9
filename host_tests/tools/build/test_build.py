import struct

import pytest

from hygro.build import filesystem
from hygro.build.firmware import board_files
from hygro.cli import main
from hygro.errors import UserError

# The numbers of the architectures in MicroPython's py/persistentcode.h.
ARCHITECTURES = {"pico": 4, "pico_w": 4, "pico2": 5, "esp32": 10, "esp32_s3": 10, "esp32_c3": 11}
ARCHITECTURES["pico2_w"] = 5
RP2040, RP2350, ABSOLUTE = 0xE48BFF56, 0xE48BFF59, 0xE48BFF57
FLASH = 0x10000000


def read_folder(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def uf2_block(address, page, number, total, family):
    header = struct.pack("<8I", 0x0A324655, 0x9E5D5157, 0x2000, address, 256, number, total, family)
    return header + page.ljust(476, b"\0") + struct.pack("<I", 0x0AB16F30)


def stock_uf2(version="1.28.0", machine="Raspberry Pi Pico with RP2040", family=RP2040):
    """Three pages with the marks of a MicroPython whose filesystem is a Pico's."""
    pages = [
        f"3.4.0; MicroPython v{version} on 2026-01-01\0; {machine}\0".encode(),
        b"\x07\x00MP" + struct.pack("<4IH", FLASH, FLASH + 0x080000, 0x020000, 0, 1),  # a ROMFS
        b"\x07\x00MP" + struct.pack("<4IH", FLASH, FLASH + 0x0A0000, 0x160000, 0, 3),
    ]
    return b"".join(uf2_block(FLASH + 256 * n, page, n, 3, family) for n, page in enumerate(pages))


def modules_in(files):
    """Each .mpy file, and each member that the archive's index names."""
    archive = files["lib/instrument/code.bin"]
    starts = sorted({offset for _, offset in struct.iter_unpack("<II", archive[:8192])} - {0})
    modules = [archive[start:end] for start, end in zip(starts, [*starts[1:], None])]
    modules += [content for path, content in files.items() if path.endswith(".mpy")]
    assert len(modules) > 100 and {mpy[:2] for mpy in modules} == {b"M\x06"}
    return modules


@pytest.mark.parametrize("board", ARCHITECTURES)
def test_each_board_gets_its_machine_code_and_its_name(board, tmp_path):
    assert main(["build", "--board", board, "--out", str(tmp_path)]) == 0
    files = read_folder(tmp_path)
    assert b"runner.run()" in files.pop("main.py")
    modules = modules_in(files)
    assert {mpy[2] for mpy in modules} == {0, ARCHITECTURES[board] << 2 | 3}
    assert any(b"boards.chosen" in mpy and b"%s\0" % board.encode() in mpy for mpy in modules)
    # A Pico W leaves the room to its radio.
    native = b"".join(mpy for mpy in modules if mpy[2])
    assert (b"saturation_point" in native) == (board != "pico_w")


def test_bytecode_has_no_machine_code(tmp_path):
    assert main(["build", "--bytecode", "--out", str(tmp_path)]) == 0
    assert {mpy[2] for mpy in modules_in(read_folder(tmp_path))} == {0}


def test_a_second_build_replaces_the_first_and_nothing_else(tmp_path):
    (tmp_path / "thesis.txt").write_text("years of work")
    assert main(["build", "--board", "esp32", "--out", str(tmp_path)]) == 0
    (tmp_path / "lib" / "other.mpy").write_text("another library")
    assert main(["build", "--out", str(tmp_path)]) == 0
    kept = {"thesis.txt": b"years of work", "lib/other.mpy": b"another library"}
    assert read_folder(tmp_path) == board_files("pico", "armv6m") | kept


def test_the_clone_that_it_is_run_in_is_built_and_named(clone, tmp_path, capsys):
    (clone / "lib/drivers/rain.py").write_bytes(b"\xef\xbb\xbfDROPS = 7\r\n")
    (clone / "lib/drivers/._rain.py").write_bytes(b"\0\5\xff")
    assert main(["build", "--editable", "--out", str(tmp_path / "out")]) == 0
    assert f"the clone at {clone}" in capsys.readouterr().err
    files = read_folder(tmp_path / "out")
    assert files["lib/drivers/rain.py"] == b"DROPS = 7\n"
    assert files["lib/instrument/app.py"] == (clone / "firmware/instrument/app.py").read_bytes()
    assert not any(name.endswith(".mpy") for name in files)


def test_a_clone_is_never_taken_for_an_earlier_build(clone):
    before = read_folder(clone)
    assert main(["build", "--editable", "--out", str(clone)]) == 2
    assert read_folder(clone) == before


@pytest.mark.parametrize(
    ("path", "content", "words"),
    [
        ("firmware/instrument/new.py", b"a = 1\n\ndef f(:\n", ["build"]),
        ("firmware/main.py", b"if a:\n    b\n  c\n", ["build", "--editable"]),
        ("lib/drivers/new.py", b"a = 1\n\nreturn a\n", ["build", "--editable"]),
        ("boards/new.py", b"a = 1\n\nmatch a:\n    case 1: pass\n", ["build"]),
        ("lib/drivers/new.py", b"a = 1\n\n# 20 \xb0C\n", ["build"]),
        ("lib/drivers/new.py", b"a = 1\n\n\0", ["flash", "--port", "none"]),
    ],
)
def test_a_mistake_is_named_by_its_file_and_line(clone, capsys, path, content, words):
    (clone / path).write_bytes(content)
    assert main(words) == 2
    message = capsys.readouterr().err
    assert message.startswith(f"hygro: {clone / path}, line 3: ")
    assert message.count("\n") == 1
    assert not (clone / "boards/build").exists()


def test_plain_and_editable_replace_each_other_but_not_an_edit(tmp_path, capsys):
    (tmp_path / "lib/instrument").mkdir(parents=True)
    (tmp_path / "lib/instrument/parts.bin").write_text("from 0.1.0")
    plain = ["build", "--out", str(tmp_path)]
    for words in ([*plain, "--editable"], plain, [*plain, "--editable"]):
        assert main(words) == 0
        assert read_folder(tmp_path) == board_files("pico", "armv6m", words != plain)
    (tmp_path / "lib/instrument/app.py").write_text("mine")
    before = read_folder(tmp_path)
    assert main(plain) == 2
    assert "app.py is not from an earlier build, or was edited" in capsys.readouterr().err
    assert read_folder(tmp_path) == before


def test_sources_too_large_for_the_flash_are_refused():
    with pytest.raises(UserError, match="do not fit the board's 64 KiB"):
        filesystem.pack({"lib/large.py": bytes(70_000)}, 64 * 1024)


@pytest.mark.parametrize("name", ["main.py", "lib/humidair/state.py", "lib/drivers/tft.mpy"])
def test_someone_elses_project_is_refused(name, tmp_path, capsys):
    (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / name).write_text("mine")
    assert main(["build", "--out", str(tmp_path)]) == 2
    assert "another folder" in capsys.readouterr().err
    assert read_folder(tmp_path) == {name: b"mine"}


def test_the_drag_and_drop_file_holds_micropython_and_a_whole_filesystem(tmp_path, capsys):
    (tmp_path / "stock.uf2").write_bytes(stock_uf2())
    (tmp_path / "my_board.py").write_bytes(b"LED = None\n")
    assert main(["build", "--uf2", str(tmp_path / "stock.uf2"), "--out", str(tmp_path)]) == 0
    assert "replaces all its stored data" in capsys.readouterr().err
    data = (tmp_path / "hygro-pico.uf2").read_bytes()
    total = len(data) // 512
    pages = {}
    for number in range(total):
        block = data[512 * number : 512 * (number + 1)]
        address = int.from_bytes(block[12:16], "little")
        pages[address] = block[32:288]
        assert block == uf2_block(address, pages[address], number, total, RP2040)
    whole_sectors = [*range(0, 4096, 256), *range(0x0A0000, 0x200000, 256)]
    assert [address - FLASH for address in pages] == whole_sectors
    assert pages[FLASH] == stock_uf2()[32:288]
    files = filesystem.unpack(b"".join(pages.values())[4096:])
    assert files == board_files("pico", "armv6m") | {"my_board.py": b"LED = None\n"}


def test_a_pico_2_file_keeps_its_opening_block(tmp_path):
    opening = uf2_block(0x10FFFF00, b"\xef" * 256, 0, 2, ABSOLUTE)
    stock = stock_uf2(machine="Raspberry Pi Pico2 with RP2350", family=RP2350)
    (tmp_path / "stock.uf2").write_bytes(opening + stock)
    assert main(["build", "--uf2", str(tmp_path / "stock.uf2"), "--out", str(tmp_path)]) == 0
    data = (tmp_path / "hygro-pico2.uf2").read_bytes()
    assert data[:512] == opening
    assert struct.unpack_from("<3I", data, 512 + 20) == (0, len(data) // 512 - 1, RP2350)


@pytest.mark.parametrize(
    ("content", "flags", "advice"),
    [
        (b"", [], "not a whole UF2"),
        (stock_uf2()[:-1], [], "not a whole UF2"),
        (stock_uf2()[:-512], [], "lacks some of its blocks"),
        (b"<html>".ljust(512), [], "not a UF2 file"),
        (uf2_block(FLASH, b"CircuitPython", 0, 1, RP2040), [], "not MicroPython"),
        (stock_uf2(version="1.22.2"), [], "too old"),
        (stock_uf2(), ["--board", "pico2"], "leave out --board"),
        (stock_uf2(), ["--board", "esp32"], "no drag-and-drop"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_download_is_refused(content, flags, advice, tmp_path, capsys):
    (tmp_path / "stock.uf2").write_bytes(content)
    out = tmp_path / "out"
    assert main(["build", "--uf2", str(tmp_path / "stock.uf2"), "--out", str(out), *flags]) == 2
    assert advice in capsys.readouterr().err
    assert not out.exists()
