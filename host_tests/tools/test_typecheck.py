"""The board's stubs need a download, so only the choice of stubs and the host check run here."""

import importlib.util
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def typecheck():
    specification = importlib.util.spec_from_file_location("typecheck", ROOT / "tools/typecheck.py")
    module = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    return module


@pytest.mark.parametrize(
    ("file", "targets"),
    [
        ("tools/hygro/cli.py", ("host",)),
        ("firmware/main.py", ("rp2", "esp32")),
        ("boards/board.py", ("rp2", "esp32")),
        ("boards/pico_w.py", ("rp2",)),
        ("boards/esp32_c3.py", ("esp32",)),
        ("boards/port_esp32.py", ("esp32",)),
    ],
)
def test_each_file_is_checked_as_what_runs_it(typecheck, file, targets):
    assert typecheck.targets_of(ROOT / file) == targets


def test_a_type_error_fails(typecheck, tmp_path, capsys):
    pytest.importorskip("basedpyright")
    (tmp_path / "right.py").write_text("count: int = 1\n")
    (tmp_path / "wrong.py").write_text("\ncount: int = 'one'\n")
    assert typecheck.main([str(tmp_path)]) == 1
    output = capsys.readouterr().out
    assert "wrong.py:2:" in output and "2 files, 1 problems" in output


def test_a_path_without_source_is_an_error(typecheck, tmp_path):
    with pytest.raises(SystemExit, match="2"):
        typecheck.main([str(tmp_path)])
