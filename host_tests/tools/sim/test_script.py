"""Key scripts."""

import json

import pytest
from PIL import Image

from hygro.errors import UserError
from hygro.sim import script


def test_steps_become_actions():
    steps = script.parse(
        """
        # a comment
        press ok down x2  # and another
        hold back 2s
        wait 1.5 min
        probe wick dryness=0.5 frozen=true
        fit max31856 wire=J t_error_k=-1
        scene t_c 18
        scene breathe
        send set #1
        """
    )
    assert [action for step in steps for action in step.actions] == [
        ("press", "ok"),
        ("press", "down"),
        ("press", "down"),
        ("press", "back", 2),
        ("wait", 90),
        ("set_probe", {"place": "wick", "dryness": 0.5, "frozen": True}),
        ("fit", "max31856", {"wire": "J", "t_error_k": -1}),
        ("call", "hygro.sim.scenes.stage.play", "t_c", 18),
        ("call", "hygro.sim.scenes.stage.play", "breathe", None),
        ("send", "set #1"),
    ]


@pytest.mark.parametrize(
    "line",
    [
        "jump",
        "press",
        "press left",
        "press x3",
        "wait soon",
        "wait -1",
        "air t=20",
        "air t_c=nan",
        "air t_c=true",
        "reset now",
        "screenshot ../outside",
    ],
)
def test_a_slip_is_reported_by_line(line):
    with pytest.raises(UserError, match="line 2"):
        script.parse("wait 1\n" + line)


def test_a_script_works_the_instrument(device, tmp_path):
    unit = device()
    unit.run_script(
        """
        set mode surface
        air t_c=30 dew_point_c=12
        probe surface t_c=14
        fault pressure unplugged
        wait 10
        screenshot surface
        """,
        tmp_path,
    )
    frame = unit.frame()
    with Image.open(tmp_path / "surface.png") as picture:
        lit = sum(count for count, grey in picture.convert("L").getcolors() if grey > 127)
    assert lit == 16 * int.from_bytes(frame).bit_count() > 0
    reading = json.loads(unit.ask("read")[-1])["reading"]
    assert reading["dew_margin_k"] == pytest.approx(2, abs=0.02)
    assert "pressure_assumed" in reading["flags"]

    for line, cause in (("fault sht4x melted", "bad_crc"), ("set mode fast", "air")):
        with pytest.raises(UserError, match=f"line 1: .*{cause}"):
            unit.run_script(line)


def test_a_script_plays_the_bench_s_scenes(device):
    unit = device(boot=False)
    unit.run_script("scene t_c 25\nscene scene salt\nscene salt NaCl\nwait 2 h")
    assert unit.truth()["rh_pct"] == pytest.approx(75.29, abs=0.05)  # Greenspan, 1977
