"""What the command says when a file cannot be read or written."""

import pytest

from host_tests.support.command import refusal


@pytest.mark.parametrize(
    ("line", "named", "cure"),
    [
        ("convert absent.csv", "absent.csv", "check the name"),
        ("convert folder", "folder", "name a file"),
        ("convert air.csv --out absent/out.csv", "absent/out.csv", "its folder exists"),
        ("convert air.csv --out air.csv/out.csv", "air.csv/out.csv", "choose another"),
        ("report air.csv --out folder", "folder", "name a file"),
    ],
)
def test_the_path_is_named_as_typed_with_a_cure(line, named, cure, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "folder").mkdir()
    (tmp_path / "air.csv").write_text("t_c,rh_pct\n25,65\n")
    message = refusal(line)
    assert message.startswith(f"hygro: {named}: ")
    assert cure in message
