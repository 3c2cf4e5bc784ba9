"""The exported bench in Chromium, from a sub-folder of a plain web server."""

import base64
import csv
from pathlib import Path

import pytest

from host_tests.support.command import hygro
from host_tests.support.visitor import Visitor

FROZEN = Path(__file__).parents[3] / "frozen" / "bench_storage_v1.json"
SCENES = ("Wick", "Mirror", "Window", "Salt jar", "Air line", "Replay", "Room")


def overflow(page, selector):
    return page.locator(selector).evaluate(
        "e => [e.scrollWidth - e.clientWidth, e.scrollHeight - e.clientHeight]"
    )


def test_a_projector_shows_every_scene_and_tab_without_scrolling(visit):
    visitor = visit()
    page = visitor.page
    for scene in SCENES:
        visitor.pick(scene)
        assert page.locator("#picture svg").is_visible()
        assert overflow(page, "html") == overflow(page, "#scene") == [0, 0], scene
    for tab in ("Wiring", "Bus", "Serial", "Log", "Code", "Calculator", "Chart"):
        visitor.tab(tab)
        assert overflow(page, f"#{tab.lower()}-panel") == [0, 0], tab

    visitor.control("Temperature").fill("30")
    visitor.control("Humidity").fill("30")
    visitor.wait(60)
    assert visitor.readout("Dew point")[0] == pytest.approx(10.55, abs=0.06)  # by PsychroLib
    true_pct, measured_pct, _ = visitor.readout("Humidity")
    assert (true_pct, measured_pct) == (30, pytest.approx(30 * 1.03 + 0.2, abs=0.25))
    assert float(visitor.display().large_number()) == pytest.approx(measured_pct, abs=0.11)
    # In one script, since the page draws the points afresh between any two calls.
    true, measured = page.evaluate(
        "['true', 'measured'].map("
        "name => document.querySelector(`#chart .${name}`).getBoundingClientRect().toJSON())"
    )
    assert true["width"] and measured["width"]
    assert abs(true["x"] - measured["x"]) < 10 and abs(true["y"] - measured["y"]) < 10


def test_the_mode_changes_by_mouse_and_keyboard_and_outlives_a_reload(visit):
    visitor = visit()
    page = visitor.page
    visitor.pick("Window")  # the arrow keys must not stay with these buttons
    for name in ("BACK", "DOWN"):
        visitor.click(name)
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    visitor.sees("SURFACE")

    visitor.reload()
    visitor.wait_to_see("SURFACE", 3, 1)
    assert page.get_by_role("radio", name="Window").is_checked()
    page.get_by_role("link", name="Labs").focus()
    while page.evaluate("document.activeElement.name") != "scene":
        page.keyboard.press("Tab")  # reached this way, they keep the arrow keys
    page.keyboard.press("ArrowRight")
    assert page.get_by_role("radio", name="Salt jar").is_checked()

    visitor.tab("Wiring")
    visitor.click("Start afresh…")
    visitor.click("Keep them")
    assert visitor.ask("get mode")["settings"] == {"mode": "surface"}
    visitor.tab("Wiring")
    visitor.click("Start afresh…")
    with page.expect_navigation():
        visitor.click("Erase")
    visitor.arrive().wait(2)
    assert visitor.ask("get mode")["settings"] == {"mode": "air"}


def test_a_download_after_a_reload_is_what_hygro_log_makes_of_the_flash(visit, tmp_path):
    visitor = visit()
    page = visitor.page
    visitor.pick("Air line")
    for command in ("set mode compressed", "set log_interval_s 1"):
        assert visitor.ask(command)["ok"]
    visitor.press("ok down down down down ok ok")
    visitor.wait(55)
    visitor.tab("Wiring")
    visitor.control("SHT4x humidity sensor").uncheck()
    visitor.wait(3)
    count = visitor.ask("log")["count"]
    visitor.reload()
    visitor.wait(3)
    assert visitor.ask("set mode mirror")["ok"]  # unmarked, so each reading is a fault
    visitor.wait(2)
    assert visitor.ask("log stop")["ok"]
    visitor.tab("Log")
    with page.expect_download():
        visitor.click("Download CSV")
    visitor.tab("Wiring")
    visitor.click("Reset")  # which loads the firmware's modules anew
    visitor.wait(1)

    visitor.tab("Log")
    with page.expect_download() as download:
        visitor.click("Download CSV")
    with open(download.value.path(), encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) > count >= 55
    assert float(rows[20]["t_c"]) == pytest.approx(22.15, abs=0.1)
    assert rows[count - 1]["fault"] and rows[count - 1]["t_c"] == ""

    visitor.hide()
    for name, data in visitor.stored()["files"].items():
        (tmp_path / Path(name).name).write_bytes(base64.b64decode(data))
    assert download.value.path().read_bytes() == hygro("log decode", tmp_path).out.encode()
    assert any("resumed" in row["flags"] for row in rows)


def test_a_pulled_chip_shows_on_the_display_and_the_bus_and_the_repl_reaches_it(visit):
    visitor = visit()
    visitor.tab("Wiring")
    visitor.control("SHT4x humidity sensor").uncheck()
    visitor.wait(2)
    visitor.sees("No humidity")
    visitor.tab("Chart")
    assert visitor.readout("Humidity") == [45, None, None]
    assert visitor.page.locator("#chart .measured").count() == 0
    visitor.tab("Wiring")
    visitor.control("SHT4x humidity sensor").check()
    visitor.control("Sensor error").uncheck()
    visitor.control("Noise and lag").uncheck()
    visitor.tab("Bus")
    visitor.wait(4)
    visitor.finds("#traffic", "22.00 °C, 45.00 %RH, CRC good")

    visitor.tab("Serial")
    visitor.click("Ctrl-C")
    visitor.type(
        "from machine import I2C, Pin\nimport time\ni2c = I2C(0, sda=Pin(4), scl=Pin(5))\n"
        "i2c.writeto(0x44, b'\\xfd')\ntime.sleep_ms(10)\ndata = i2c.readfrom(0x44, 6)\n"
        "print('<b>', round(-45 + 175 * (data[0] * 256 + data[1]) / 65535, 1))"
    )
    visitor.finds("#serial-output", "<b> 22.0")
    visitor.type("while True: time.sleep(1)\n")
    visitor.click("Ctrl-C")
    visitor.settle()
    visitor.type("6 * 7")
    visitor.finds("#serial-output", "42\n>>>")
    visitor.click("Ctrl-D")
    visitor.wait(2)
    assert visitor.display().large_number() == "45.0"


def test_a_preloaded_file_plays_and_another_can_be_opened(visit, web, tmp_path):
    (tmp_path / "logger.csv").write_text("Temperature (°F),Humidity (%)\n86,20\n86,20\n")
    folder = web[0] / "preloaded"
    assert hygro("sim --board esp32 --export", folder, "--air", tmp_path / "logger.csv").status == 0
    visitor = visit("preloaded/")
    visitor.finds("#facts", "of 2")
    assert visitor.readout("Temperature")[0] == 30

    visitor.tab("Wiring")
    visitor.click("Cut the power")
    visitor.wait(1)
    visitor.tab("Chart")

    def choose(name, data):
        file = {"name": name, "mimeType": "text/csv", "buffer": data}
        visitor.page.set_input_files("input[type=file]", file)

    choose("photo.csv", bytes(range(256)))
    visitor.finds("#notice", "hygro convert")
    assert visitor.readout("Temperature")[0] == 30
    choose("<i>.csv", "t_c;dew_point_c\r\n25,0;20,0\r\n25;x\r\n".encode("utf-16"))
    visitor.finds("#notice", "line 3")
    visitor.finds("#facts", "<i>.csv")
    assert visitor.readout("Humidity")[0] == 73.8


def test_a_phone_takes_touches_and_keeps_the_display_in_view(visit):
    visitor = visit(viewport={"width": 360, "height": 740}, is_mobile=True, has_touch=True)
    page = visitor.page
    page.get_by_role("button", name="BACK").tap()
    visitor.sees("Psychrometer")
    visitor.tab("Wiring")
    page.locator("#afresh").scroll_into_view_if_needed()
    assert page.evaluate("scrollY") > 300
    assert page.locator("#screen").bounding_box()["y"] >= 0
    for tab in ("Wiring", "Code", "Calculator"):
        visitor.tab(tab)
        assert overflow(page, "html")[0] == overflow(page, f"#{tab.lower()}-panel")[0] == 0, tab


def test_version_1_of_the_browsers_storage_is_read_and_a_second_tab_takes_over(visit):
    visitor = visit(stored=FROZEN.read_text())
    visitor.sees("SURFACE")
    assert visitor.readout("Temperature")[0] == 18
    visitor.tab("Log")
    visitor.finds("#runs", "Spot readings1 reading")

    Visitor(visitor.page.context.new_page()).open(visitor.page.url)
    visitor.finds("#notice", "Another tab")


def test_storage_from_a_later_version_is_left_alone(visit):
    visitor = visit(stored='{"version": 2}')
    visitor.finds("#notice", "not being saved")
    visitor.hide()
    assert visitor.stored() == {"version": 2}


def test_other_sensors_can_be_fitted_and_have_their_errors(new_page, web):
    def reads_high(chip):
        visitor.finds("#chips", chip)
        visitor.wait(5)
        assert float(visitor.display().large_number()) == pytest.approx(46.5, abs=0.4)

    visitor = Visitor(new_page()).open(web[1] + "class/bench/?humidity=aht20&probe=ds18b20")
    reads_high("AHT20")
    assert visitor.readout("Thermocouple")[2] == pytest.approx(0.3, abs=0.11)
    visitor.tab("Wiring")
    with visitor.page.expect_navigation():
        visitor.control("Sensor").select_option(label="BME280")
    visitor.arrive()
    reads_high("BME280")
    assert "AHT20" not in visitor.page.inner_text("#chips")


def test_a_lab_keeps_its_own_work_until_it_is_started_again(begin):
    student = begin(4)
    student.control("Temperature").fill("30")
    assert student.page.get_by_role("radio", name="Salt jar").is_checked()
    address = student.page.url
    for choice, t_c in (("Carry on", 30), ("Start again", 22)):
        student.page.goto(address.replace("index.html", "labs/index.html"))
        student.page.goto(address + "#start")
        student.click(choice)
        assert student.arrive().readout("Temperature")[0] == t_c
    assert student.page.evaluate("Object.keys(localStorage)") == ["hygro-bench:pico:lab4"]
