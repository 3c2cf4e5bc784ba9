"""Each trade's half page of the manual, followed to the letter: its commands and its buttons."""

import re
import shlex
from pathlib import Path

import psychrolib
import pytest
from pytest import approx

from host_tests.support.user import User
from hygro.cli import main

MANUAL = (Path(__file__).parents[3] / "docs" / "jobs.md").read_text(encoding="utf-8")
MARCH_FIRST = 1772357400  # 2026-03-01 09:30
SETTLED_S = 115


class Job:
    """The instrument goes from the desk to the site and back, switched off in between."""

    def __init__(self, heading, device, report):
        self._device, self._report, self._files = device, report, {}
        self._clock = MARCH_FIRST
        text = MANUAL.split("## " + heading)[1].split("\n## ")[0]
        before, after = text.split("| Buttons |")
        self._steps = re.findall(r"^\| .* \| (.*) \|$", after, re.M)
        self._promised = int(re.search(r"That is (\d+) presses", after)[1])
        *self._after, self._reporting = self._commands(after)
        self._at_desk(self._commands(before))

    def switch_on(self, day=0):
        self._clock = MARCH_FIRST + 86_400 * day
        self.user = User(self._device(files=self._files, clock=self._clock))
        self._left, self._presses = list(self._steps), 0

    def step(self, t_c=None, rh_pct=None, probe_c=None):
        """The table's next row, once the instrument has settled in the air given."""
        if t_c is not None:
            self.stay(SETTLED_S, t_c, rh_pct, probe_c)
            self.user.sees("stable")
        for button in self._left.pop(0).lower().split():
            (self.user.hold if "hold" in button else self.user.press)(button.split("-")[-1])
            self._presses += 1

    def stay(self, seconds, t_c, rh_pct, probe_c=None):
        self.user.unit.set_air(t_c=t_c, rh_pct=rh_pct)
        if probe_c is not None:
            self.user.unit.set_probe("surface", t_c=probe_c)
        self.user.unit.wait(seconds)
        self._clock += seconds

    def leave(self):
        """On its battery the display goes dark, and hours pass quickly."""
        self.user.unit.set_battery(4100)

    def switch_off(self, presses):
        assert not self._left and self._presses == self._promised == presses
        self.user.unit.wait(3)
        self._keep_files(self.user.unit)

    def report(self):
        self._at_desk(self._after)
        assert self._reporting[0] == "report"
        page = self._report(Path(self._reporting[1]), *self._reporting[2:])
        page.source = Path("report.html").read_text(encoding="utf-8")
        return page

    def _at_desk(self, commands):
        unit = self._device(files=self._files, clock=self._clock + 30)
        port = unit.serve(speed=5)
        for words in commands:
            assert main([*words, "--port", port]) == 0
        self._keep_files(unit)

    def _keep_files(self, unit):
        self._files = {name: data for name, data in unit.files().items() if "/data/" in name}
        unit.close()

    @staticmethod
    def _commands(text):
        return list(map(shlex.split, re.findall(r"^    hygro (.*)", text, re.M)))


@pytest.fixture
def job(device, report, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda heading: Job(heading, device, report)


def grains(t_c, rh_pct):
    return 7000 * psychrolib.GetHumRatioFromRelHum(t_c, rh_pct / 100, 101325)


def test_drying(job):
    job = job("Drying")
    for day, kitchen_pct in enumerate((85, 60)):
        job.switch_on(day)
        for air in ((8, 80), (20, 45), (22, kitchen_pct), (22, kitchen_pct), (32, 20)):
            job.step(*air)
            job.user.sees("Saved")
        job.switch_off(presses=10)
    page = job.report()
    assert "Mill Lane" in page.text and "Signature" in page.text
    kitchen = [row[6] for row in page.rows("readings") if row[0] == "Kitchen"]
    assert list(map(float, kitchen)) == approx([grains(22, 85), grains(22, 60)], rel=0.006)
    depression = page.element("differences").split("grain depression")[1]
    found = re.search(r"\+([\d.]+) ±", depression)[1]
    assert float(found) == approx(grains(22, 85) - grains(32, 20), rel=0.006)


def test_coating(job):
    job = job("Inspecting")
    job.switch_on()
    job.step()
    # The dew point of this air is 12.0 °C.
    for steel_c, verdict in ((19, "GO"), (15.3, "NO GO"), (11, "NO GO")):
        job.step(20, 60, steel_c)
        job.user.sees("Saved", verdict)
    job.switch_off(presses=10)
    text = job.report().text
    assert "NO GO at 2 of 3 readings (1 undecided)" in text and "not above 85.0 %" in text
    assert re.search(r"North wall 60.0 20.0 19.0 12.0 7.0 ±[\d.]+ GO", text)


def test_cooling_coil(job):
    job = job("Checking")
    job.switch_on()
    job.step()
    job.step(26.7, 50)
    job.step(13, 90)
    job.user.sees("OK sets the air flow")
    job.step()
    job.step(13, 90)
    job.user.sees("Saved: AHU 1", "Q -13.91 kW")  # CoolProp gives -14.19 kW at 2040 m³/h
    job.step(24, 50)
    job.step(14, 85)
    job.switch_off(presses=24)
    first, second = job.report().text.split("AHU 2")
    assert "Total heat kW -13.91" in first and "Δ temperature K -10.0" in second


def test_crop(job):
    job = job("Watching")
    job.switch_on()
    job.step()
    job.step(24.9, 55, 22.9)
    job.leave()
    job.stay(5300, 24.9, 55, 22.9)
    job.stay(1800, 18, 95, 16)
    job.switch_off(presses=12)
    page = job.report()
    assert re.search(r"Leaf VPD below 0.80 kPa \d+ min 25.0 %", page.element("limits"))
    assert "leaf_dew (6)" in page.text


def test_store(job):
    job = job("Monitoring")
    job.switch_on()
    job.step(20, 50)
    job.leave()
    job.stay(2600, 20, 50)
    job.stay(700, 20, 88)
    job.switch_off(presses=7)
    text = job.report().text
    # Three readings at 44.6 years and one at 16.0, by Padfield's formula.
    assert "Preservation index 30.9 years" in text and "Inside the limits 75.0 %" in text
