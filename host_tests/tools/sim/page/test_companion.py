"""The companion page in Chromium, against the simulated instrument."""

import json
import re
import ssl
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
import trustme
from playwright.sync_api import expect

from benchmarks.log_rig import MARCH_2026, SETUP, scatter
from host_tests.support.command import hygro
from host_tests.support.logs import log_folder
from host_tests.support.visitor import PATIENCE_S
from host_tests.support.web_ports import Aerial, Cable

PHONE = {"viewport": {"width": 360, "height": 640}, "is_mobile": True, "has_touch": True}
ZONE = "Asia/Kathmandu"


class Owner:
    def __init__(self, page, address):
        self.page, self.address = page, address

    def open(self):
        self.page.goto(self.address)

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def enter(self, label, text):
        self.field(label).fill(text)
        self.field(label).press("Tab")

    def sees(self, text, within="body"):
        expect(self.page.locator(within)).to_contain_text(
            text, use_inner_text=True, timeout=PATIENCE_S * 1000
        )
        width = self.page.evaluate("document.documentElement.scrollWidth")
        assert width <= self.page.viewport_size["width"]

    def until(self, is_so):
        for _ in range(PATIENCE_S * 10):
            if is_so():
                return
            self.page.wait_for_timeout(100)
        raise AssertionError(self.page.inner_text("body"))

    def download(self, name):
        with self.page.expect_download() as started:
            self.click(name)
        return started.value.path().read_bytes()


@pytest.fixture
def owner(browser, web):
    """On a phone. An error in the page, or a request beyond the export, fails the test."""
    complaints, contexts = [], []
    root = web[1] + "class/bench/"

    def owner():
        context = browser.new_context(**PHONE, timezone_id=ZONE)
        contexts.append(context)
        context.set_default_timeout(PATIENCE_S * 1000)
        context.on("weberror", lambda failure: complaints.append(failure.error))
        context.on(
            "request", lambda r: r.url.startswith((root, "blob:")) or complaints.append(r.url)
        )
        return Owner(context.new_page(), root + "companion/index.html")

    yield owner
    for context in contexts:
        context.close()
    assert not complaints


def logged(tmp_path, count):
    """The files of a board with one run of noisy readings."""
    folder = log_folder(tmp_path / "log", [(SETUP, list(map(scatter(), range(count))))])
    return {f"/data/log/{path.name}": path.read_bytes() for path in folder.iterdir()}


def downloaded_by_command(unit, tmp_path, runs=""):
    """Last in a test, since time runs on from here."""
    out = tmp_path / "command.csv"
    assert hygro(f"log download {runs} --port {unit.serve()} --out", out).status == 0
    return out.read_bytes()


def setting(unit, key):
    """Not by a command, which might land in the middle of one of the page's."""
    return unit.evaluate(f"instrument.settings[{key!r}]")


def plugged_in(owner, unit):
    user = owner()
    cable = Cable(user.page, unit)
    user.open()
    user.click("Connect by USB")
    return user, cable


def test_over_usb_it_shows_the_reading_and_changes_the_instrument(owner, device):
    unit = device(air={"t_c": 25, "rh_pct": 50})
    user, cable = plugged_in(owner, unit)
    user.sees("±1.8", "#headlines")  # an SHT40's, by its datasheet
    user.sees("±0.2", "#headlines")
    numbers = list(map(float, user.page.locator("#headlines .number").all_inner_texts()))
    assert sorted(numbers) == pytest.approx([13.9, 25, 50], abs=0.4)

    user.sees("not set", "#clock")
    user.click("Set the clock")
    user.sees("The clock is set")
    there = datetime.now(ZoneInfo(ZONE)).replace(tzinfo=None)
    assert abs(datetime.fromisoformat(unit.command("time")["time"]) - there).total_seconds() < 120

    unit.fault("sht4x", "unplugged")
    user.sees("No humidity sensor")
    assert user.page.locator("#headlines .number").all_inner_texts() == ["—"] * 3
    unit.fault("sht4x", None)

    user.tab("Settings")
    user.field("Units").select_option(label="inch-pound")
    user.enter("Altitude, ft", "99999")
    user.sees("Not saved. Give a number from")
    user.enter("Altitude, ft", "1000,0")
    user.until(lambda: setting(unit, "altitude_m") == 304.8)
    user.field("Bluetooth").select_option("link")
    user.sees("This board has no radio")
    user.field("Mode").select_option("compare")
    user.field("Air flow, cfm").wait_for()
    user.field("Wet bulb").check()
    user.until(lambda: setting(unit, "compare_pages").endswith("t_c,wet_bulb_c"))
    user.sees("Watchdog")
    user.tab("Reading")
    user.click("Keep this air as the reference")
    user.sees(re.compile(r"\d °F ±"), "#headlines")

    cable.breaks_at = lambda command: True
    user.sees("No fresh reading")
    assert user.page.locator("#headlines .number").all_inner_texts() == ["—"] * 3


def test_a_stopped_board_is_told_and_mqtt_is_set_up_over_usb(owner, device):
    unit = device("pico_w")
    unit.wait(2)
    unit.write_serial(b"\x03")
    unit.wait(1)
    user, cable = plugged_in(owner, unit)
    user.sees("at MicroPython's prompt")
    unit.reset()
    unit.wait(2)
    unit.read_serial()
    user.click("Connect by USB")
    user.tab("MQTT")
    user.sees("MQTT: off")
    authority = trustme.CA()
    password = " 100% sicher, ü "
    user.enter("Network", "Büro <b>2</b>")
    user.enter("Wi-Fi password", password)
    user.enter("Host", "no host")

    def choose(data):
        file = {"name": "ca.pem", "mimeType": "text/plain", "buffer": data}
        user.page.set_input_files("#certificate", file)
        user.click("Save")

    choose(authority.private_key_pem.bytes())
    user.sees("That is not a certificate")
    assert not cable.sent("network ca")
    choose(authority.cert_pem.bytes())
    user.sees("Host must be")
    user.enter("Host", "127.0.0.1")
    user.click("Save")
    user.sees("Saved.")
    stored = unit.command("network")["network"]
    assert (stored["wifi_ssid"], stored["mqtt_tls"]) == ("Büro <b>2</b>", "on")
    files = unit.files()
    der = ssl.PEM_cert_to_DER_cert(authority.cert_pem.bytes().decode())
    assert files["/data/network-ca.der"] == der and cable.longest_write <= 128
    assert json.loads(files["/data/network.a"].split(b" ", 3)[3])["wifi_password"] == password
    assert user.field("Wi-Fi password").input_value() == ""


def test_places_are_saved_and_a_download_survives_noise_and_a_pulled_cable(owner, device, tmp_path):
    unit = device(files=logged(tmp_path, 700), clock=MARCH_2026)
    user, cable = plugged_in(owner, unit)
    user.tab("Runs")
    user.sees("700 readings, every 60 s")
    user.click("Start a run")
    user.sees("recording")

    user.tab("Places")
    user.page.wait_for_function("document.querySelector('#places').value.includes('Place 1')")
    names = ["=1+1", 'Ku\u0308che, "<i>hinten</i>"  🍄', *(f"Lager {n}" for n in range(50))]
    user.page.fill("#places", "\n".join(names) + "\n" + "x" * 41)
    user.click("Save places")
    user.sees("Not saved. The name of place 53")
    user.page.fill("#places", "\n".join(names) + "\n\n")
    user.click("Save places")
    user.sees("Saved 52 places")
    unit.command("log spot 1")
    unit.command("log spot 2")
    user.tab("Runs")

    def flip_a_letter_once(reply):
        at = reply.find(b'"data":"') + 20
        if len(cable.sent("log read")) != 2:
            return reply
        return reply[:at] + (b"A" if reply[at] != 65 else b"B") + reply[at + 1 :]

    cable.noise = flip_a_letter_once
    cable.breaks_at = lambda command: command == "log read 1 1 3840"
    user.click("Download all")
    user.sees("Download carries on")
    assert 0 < user.page.evaluate("document.querySelector('progress').value") < 1
    cable.breaks_at = lambda command: False
    cable.commands.clear()
    cable.noise = lambda reply: reply
    user.click("Connect by USB")
    text = user.download("Download all")
    user.sees("verified")
    assert cable.sent("log read 1 1")[0] == "log read 1 1 2304"
    assert text.count(b"\n") == 1 + 2 + 700 + 1
    assert b",'=1+1\n" in text and ',"Küche, ""<i>hinten</i>""  🍄"\n'.encode() in text
    assert text == downloaded_by_command(unit, tmp_path)


def test_over_bluetooth_changes_need_a_press(owner, device, tmp_path):
    unit = device("pico_w", files=logged(tmp_path, 150))
    unit.command("set bluetooth link")
    unit.wait(3)
    user = owner()
    aerial = Aerial(user.page, unit)
    user.open()
    user.click("Connect by Bluetooth")
    user.sees("through Bluetooth")
    user.tab("MQTT")
    user.sees("over USB only")
    user.tab("Settings")
    user.enter("Contrast", "3")
    user.sees("Press OK on the instrument")
    user.until(lambda: len(aerial.sent("radio")) > 1)
    unit.wait(1)
    assert setting(unit, "contrast") == 6
    unit.press("ok")
    user.until(lambda: setting(unit, "contrast") == 3)

    aerial.breaks_at = lambda command: command.startswith("set")
    user.enter("Contrast", "9")
    user.sees("Not saved. The link was lost")
    aerial.breaks_at = lambda command: False
    user.click("Connect by Bluetooth")
    user.tab("Runs")
    text = user.download("Download Run 1")
    user.tab("Settings")
    assert user.field("Contrast").input_value() == "9"
    assert not aerial.sent("network")
    assert text == downloaded_by_command(unit, tmp_path, 1)


def test_a_browser_with_neither_is_told_which_to_use_and_can_try_the_bench(owner):
    user = owner()
    user.page.add_init_script("delete Navigator.prototype.serial")
    user.page.add_init_script("delete Navigator.prototype.bluetooth")
    user.open()
    user.sees("no Web Serial. Use Chrome")
    user.sees("no Web Bluetooth. Use Chrome")
    expect(user.page.get_by_role("button", name="Connect by USB")).to_be_disabled()
    user.click("Try it with no board")
    user.sees("through the bench")
    user.tab("Runs")
    user.click("Start a run")
    user.sees("Run 1 has started")
    user.until(lambda: user.download("Download Run 1").count(b"\n") > 1)
