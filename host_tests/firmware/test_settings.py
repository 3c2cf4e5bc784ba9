import re
import shutil
from pathlib import Path

import pytest

from humidair.quantities import KEYS
from instrument.storage.flash import Flash
from instrument.storage.settings import Settings
from instrument.storage.settings_table import checked, declaration, defaults, keys
from instrument.storage.slots import Slots

FROZEN = Path(__file__).parents[1] / "frozen" / "settings_v1"


def opened(folder):
    notices = []
    return Settings(Flash(str(folder)), notices.append), notices


def test_every_default_is_valid():
    assert {key: checked(key, value) for key, value in defaults().items()} == defaults()


@pytest.mark.parametrize(
    "key, text",
    [
        ("mode", "wet"),
        ("contrast", "11"),
        ("contrast", "2.5"),
        ("contrast", "off"),
        ("margin_k", "nan"),
        ("altitude_m", "inf"),
        ("altitude_m", "high"),
        ("colour", "red"),
    ],
)
def test_bad_text_is_refused_by_name(tmp_path, key, text):
    with pytest.raises(ValueError, match=key):
        opened(tmp_path)[0].parse(key, text)


def test_a_burst_of_changes_is_one_save(tmp_path):
    settings, _ = opened(tmp_path)
    for contrast in range(1, 10):
        settings.set("contrast", contrast)
        settings.step(contrast * 500)
    assert not list(tmp_path.iterdir())
    settings.step(7000)
    assert len(list(tmp_path.iterdir())) == 1 and opened(tmp_path)[0]["contrast"] == 9


def test_limits_do_not_outlive_their_quantity(tmp_path):
    settings, _ = opened(tmp_path)
    settings.set("alarm1_quantity", "rh_pct")
    settings.set("alarm1_high", 60)
    settings.set("alarm1_quantity", "t_c")
    assert settings["alarm1_high"] is None


def test_a_damaged_file_falls_back_with_one_notice(tmp_path):
    settings, _ = opened(tmp_path)
    for altitude_m in (100, 200):
        settings.set("altitude_m", altitude_m)
        settings.flush()
    newest = tmp_path / "settings.b"
    newest.write_bytes(newest.read_bytes().replace(b"200", b"900"))
    settings, notices = opened(tmp_path)
    assert settings["altitude_m"] == 100
    assert notices == ["Settings damaged. Using the last good copy."]
    assert opened(tmp_path)[1] == []


def test_a_setting_from_a_later_release_is_kept(tmp_path):
    slots = Slots(Flash(str(tmp_path)), "settings", 1)
    slots.save({"language": "fr"})
    settings, _ = opened(tmp_path)
    settings.set("contrast", 2)
    settings.flush()
    assert slots.load() == {"language": "fr", "contrast": 2}


def test_version_1_opens_whole(tmp_path):
    settings, notices = opened(shutil.copytree(FROZEN, tmp_path / "data"))
    expected = {
        "mode": "surface",
        "units": "ip",
        "assume": "pressure",
        "pressure_pa": 84300,
        "margin_k": 2.5,
        "sensor": "sht45",
        "mains_hz": 60,
        "alarm1_quantity": "dew_point_c",
        "alarm1_high": 12.5,
        "log_interval_s": 300,
    }
    assert {key: settings[key] for key in expected} == expected and notices == []


def test_the_manual_lists_every_setting_as_declared():
    page = (Path(__file__).parents[2] / "docs" / "settings.md").read_text(encoding="utf-8")
    documented = {}
    for names, default, allowed in re.findall(r"^\| (`.*?) \| (.*?) \| (.*?) \|", page, re.M):
        documented |= dict.fromkeys(re.findall(r"`(\w+)`", names), (default, allowed))
    declared = {}
    for key, _, default, choices, kind, lowest, highest in map(declaration, keys()):
        allowed = ", ".join(map(str, choices)).replace(", ".join(KEYS), "or a quantity's key")
        declared[key] = (
            "off" if default is None else str(default),
            "auto, all, or keys with commas"
            if kind == "keys"
            else allowed or f"{lowest} to {highest}",
        )
    assert documented == declared
