"""The labs that are worked at the prompt, the calculator and the editor, done in Chromium."""

import ast
import math
from xml.etree import ElementTree

import pytest
from scipy.optimize import brentq

from host_tests.support.command import hygro
from host_tests.support.handouts import About, check_key, real_air
from host_tests.support.user import User

MENU = "lib/instrument/ui/screens/main_menu.py"


def crc_by_long_division(word):
    remainder = (word ^ 0xFF00) << 8
    while remainder.bit_length() > 8:
        remainder ^= 0x131 << remainder.bit_length() - 9
    return hex(remainder)


def test_lab_1(begin):
    student = begin(1)
    student.use("Ctrl-C")
    (scan,) = student.step(1)
    everyone = ast.literal_eval(student.enter(scan)[0])
    student.use("Wiring", "SHT4x humidity sensor")
    rest = ast.literal_eval(student.enter(scan.splitlines()[-1])[0])
    assert set(everyone) - set(rest) == {"0x44"}
    student.told("plug it back in")
    student.use("Wiring", "SHT4x humidity sensor")
    assert student.enter(*student.step(2))[-1].startswith("OSError")

    (reading,) = student.step(3)
    still = [float(number) for number in student.enter(reading)[-2:]]
    student.use("Breathe on it")
    student.wait(3)
    assert float(student.enter(reading)[-1]) > still[1] + 5

    definition, checks = student.step(5)
    assert not student.enter(definition)
    assert student.enter(checks) == ["'0x92'", "(True, True)"]
    assert (crc_by_long_division(0x6666), crc_by_long_division(0x8000)) == ("0x93", "0xa2")
    check_bytes = [crc_by_long_division(0x7666), crc_by_long_division(0)]
    assert list(ast.literal_eval(student.enter(*student.step(6))[0])) == check_bytes
    student.use("Ctrl-D", "Bus")
    student.wait(3)
    student.finds("#traffic", "CRC good")

    kelvin, percent = 175 / 65535, 125 / 65535
    check_key(
        1,
        {
            1: everyone,
            3: [About(number, 0.1) for number in still],
            4: [0x6666 * kelvin - 45, 0x8000 * percent - 6, kelvin, percent]
            + [0.2 / kelvin, 1.8 / percent],
            5: [crc_by_long_division(0xBEEF)],
            6: [0x7666 * kelvin - 45, *check_bytes],
        },
    )


def test_lab_2(begin):
    def old_mmhg(t_c):
        return 10 ** (20.3182 - 2795 / (t_c + 273.15) - 1.68 * math.log(t_c + 273.15))

    student = begin(2)
    student.step(3)
    student.entry("Second", 65)
    student.select("Formula", student.told("pocket"))
    search = student.page.locator("table", has_text="search for the dew point")
    middles_c = [float(cell) for cell in search.locator("td:nth-child(4)").all_inner_texts()]
    from_rh_c = student.answer("Dew point")

    student.step(4)
    student.entry("Second", 15.3, student.told("Vapour pressure"), "mmHg")
    old_c = student.answer("Dew point")
    student.control("Formula").select_option(label=student.told("The instrument's"))
    new_c = student.answer("Dew point")
    assert old_c.value == pytest.approx(brentq(lambda t: old_mmhg(t) - 15.3, -50, 200), abs=0.03)
    assert new_c.value == pytest.approx(real_air("D", 25, P_w=15.3 * 133.322), abs=0.01)
    assert f" {new_c.value:.2f} " in hygro("calc --t 25 --vapour-pressure 15.3mmHg").out
    student.select("Work out", student.told("Compare the formulas"))
    error_pct = 100 * (133.322 * old_mmhg(25) / 3169.9 - 1)  # 3169.9 Pa by IAPWS-95
    assert student.answer("pocket", 3).value == pytest.approx(error_pct, abs=0.01)

    (code,) = student.step(6)
    student.use("Serial", "Ctrl-C")
    logarithms = [float(line) for line in student.enter(code)]
    assert logarithms == pytest.approx([math.log2(3183), 2069])
    float_garbage, integer_garbage, dew_point = map(int, student.enter("".join(student.step(7))))
    assert float_garbage > 2000
    assert dew_point == pytest.approx(1000 * real_air("D", 25, R=0.65), abs=5)
    check_key(
        2,
        {
            1: [old_mmhg(25), 0.65 * old_mmhg(25)],
            2: middles_c[:4],
            3: [len(middles_c), math.ceil(math.log2(250 / 0.001)), from_rh_c.value],
            4: [old_c.value, new_c.value, old_c.value - new_c.value],
            5: [1.5e6 / 1e-5 / 1e9, 1.5e6 / 1e-5 / 2**30],
            6: [*logarithms, 1e6 * (2 ** (2**-24) - 1)],
            7: [integer_garbage, About(dew_point, 5)],
        },
    )


def printed(student):
    """The chart that Print puts on paper."""
    student.page.evaluate("window.print = () => {}")
    student.use("Print")
    return student.page.locator("#printed")


def test_lab_5(begin):
    student = begin(5)
    student.use("Blank")
    paper = printed(student)
    assert paper.locator(".fine-grid").count() > 50 and not paper.locator(".saturation").count()
    assert "−10" in paper.text_content()

    student.step(4)
    room_dew_point = student.read("Dew point", 0.1)[0].value
    assert room_dew_point == pytest.approx(real_air("D", 22, R=0.45), abs=1)

    def work_out(task, t_c, rh_pct, target):
        student.select("Work out", student.told(task))
        for name, value in (("First", t_c), ("Second", rh_pct), ("Target", target)):
            student.entry(name, value)
        student.use("Add to chart")

    student.step(8)
    student.use("Blank")
    answer = student.answer
    work_out("Heat", 25, 65, 50)
    found = {5: [answer("Mixing ratio"), answer("Relative humidity", 1), answer("Enthalpy change")]}
    work_out("Cool", 30, 30, 5)
    found[6] = [answer("Dew point"), answer("Condensate"), answer("Condensate")]
    work_out("Humidify", 37.5, 15, 70)
    found[7] = [answer("Temperature", 2), answer("Temperature", 1), answer("Efficiency")]
    check_key(5, found, whole=False)

    paper = printed(student)
    assert (paper.locator(".state").count(), paper.locator(".process").count()) == (6, 3)
    assert student.page.pdf(prefer_css_page_size=True).count(b"/Type /Page\n") == 1
    with student.page.expect_download() as download:
        student.click("Download SVG")
    drawing = ElementTree.parse(download.value.path())
    words = set(drawing.getroot().itertext())
    assert {"Sensible heat ratio", "Enthalpy, kJ/kg", "Volume, m³/kg", "0.86", "−0.5"} <= words

    student.entry("Second", "wet")
    student.finds("#remark", "“wet” is not a number")
    student.entry("Second", "150,5")
    assert not student.page.inner_text("#answer") and student.page.inner_text("#remark")


def above_the_last_line(student, lines):
    *before, last = student.control("Source").input_value().splitlines(keepends=True)
    student.control("Source").fill("".join([*before, lines, last]))


def feels_like(student):
    return About(student.display().number_after("Feels like "), 0.15)


def test_lab_7(begin, device, use_build):
    student = begin(7)
    page = student.page
    (screen,) = student.step(2)
    student.use("New…")
    student.control("Name").fill(student.told("humidex.py"))
    student.control("Name").press("Enter")
    student.control("Source").fill(screen)
    student.use("Save")
    (trial,) = student.step(3)
    student.use("Run")
    tried = float(*student.enter(trial))

    (row,) = student.step(4)
    student.control("File").select_option(label=student.told(MENU))
    above_the_last_line(student, row)
    student.use("Run")
    student.wait(3)
    student.menu("Humidex")
    shown = [feels_like(student)]
    student.use("Chart")
    student.slide("Temperature", 30)
    student.slide("Humidity", 70)
    student.wait(60)
    shown.append(feels_like(student))

    (guard,) = student.step(5)
    student.use("Wiring", "SHT4x humidity sensor")
    student.wait(5)
    student.use("Code")
    student.finds("#code-error", "TypeError")
    page.click("#code-error button")
    assert "0.5555" in page.inner_text("#editor .wrong-line")
    line = int(page.inner_text("#code-error button").removeprefix("humidex.py, line "))
    above_the_last_line(student, guard)
    student.use("Save", "Wiring", "Reset")
    student.wait(3)
    student.press("ok ok")
    assert "No reading" in student.display()
    student.use("SHT4x humidity sensor", "Code")

    student.step(6)
    files = {}
    for path in ("humidex.py", MENU):
        student.control("File").select_option(label=path)
        with page.expect_download() as download:
            student.use("Download")
        files[path] = download.value.path().read_bytes()
    student.use("Restore original")
    student.wait(3)
    student.press("ok")
    assert "Menu" in student.display() and "Humidex" not in student.display()
    assert set(files) & {path[1:] for path in student.stored()["files"]} == {"humidex.py"}

    vapour_hpa = real_air("P_w", 30, R=0.7) / 100
    assert vapour_hpa == pytest.approx(29.9, abs=0.05)
    by_hand = 30 + 0.5555 * (29.9 - 10)
    check_key(7, {1: [by_hand], 3: [tried], 4: shown, 5: [line]})

    student.step(7)
    student.told(f"/{MENU.rpartition('/')[0]}")
    use_build(editable=True)[f"/{MENU}"] = files.pop(MENU)
    owner = User(device(files=files))
    owner.menu("Humidex")
    owner.sees("Feels like")
