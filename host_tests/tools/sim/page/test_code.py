"""The Code tab, the prompt and Stop: write a program, break the board, and get it back."""

import base64
import time

from host_tests.support.visitor import Visitor


def run(visitor, source):
    visitor.control("Source").fill(source)
    visitor.click("Run")


def is_at_the_prompt(visitor):
    visitor.type("6 * 7")
    return visitor.page.text_content("#serial-output").endswith("42\n>>> ")


def marked_line(visitor):
    return visitor.page.inner_text("#editor .wrong-line").strip()


def test_a_program_takes_input_and_an_error_points_to_its_line(visit):
    visitor = visit()
    page = visitor.page
    visitor.tab("Code")
    visitor.click("Run")  # the program that a new bench offers
    visitor.finds("#serial-output", "Temperature, °C?")
    visitor.type("25")
    visitor.wait(2)
    visitor.finds("#serial-output", "80 %RH: dew point 21.3")  # by PsychroLib
    visitor.type("help(humidair)")
    visitor.finds("#serial-output", "saturation_pressure_pa --")
    visitor.type("print(input('Name? ').upper())")
    visitor.type("<b>é")
    visitor.finds("#serial-output", "<B>é")

    run(visitor, "def half(x):\n    return x / 0\n\nhalf(1)\n")
    visitor.finds("#code-error", "program.py, line 2 ZeroDivisionError")
    assert marked_line(visitor) == "return x / 0"
    run(visitor, "a = 1\nb = 2\nif a = b: pass\n")
    visitor.finds("#code-error", "line 3 SyntaxError")

    def upload(name, data):
        page.set_input_files("#upload", {"name": name, "mimeType": "text/plain", "buffer": data})

    upload("photo.py", bytes(range(256)))
    visitor.finds("#notice", "is not text")
    upload("notepad.py", "print('20 °C')\r\n".encode("utf-16"))
    visitor.finds("#file", "notepad.py")
    with page.expect_download() as download:
        visitor.click("Download")
    assert download.value.suggested_filename == "notepad.py"
    assert download.value.path().read_text("utf-8") == "print('20 °C')\n"

    visitor.control("Source").press("Escape")  # Tab indents, so this is the keyboard's way out
    page.keyboard.press("Enter")
    visitor.finds("#serial-output", "20 °C")


def test_stop_ends_any_program_and_keeps_the_flash(visit):
    visitor = visit()
    assert visitor.ask("set mode surface")["ok"]
    visitor.tab("Code")
    programs = {
        "spins": "while True: pass",
        "floods": "while True: print('x' * 70)",
        "resists": "while True:\n    try: input()\n    except KeyboardInterrupt: pass",
    }
    for name, loop in programs.items():
        run(visitor, f"with open('{name}.txt', 'w') as file: file.write('kept')\n{loop}")
        visitor.finds("#file", f"{name}.txt")
        visitor.click("Stop")
        visitor.settle()
        assert is_at_the_prompt(visitor), name

    visitor.type("[open(name).read() for name in ('spins.txt', 'floods.txt', 'resists.txt')]")
    visitor.finds("#serial-output", "['kept', 'kept', 'kept']")
    visitor.click("Ctrl-D")
    visitor.wait_to_see("SURFACE", 3, 1)


def test_a_broken_main_never_locks_the_student_out(visit):
    visitor = visit()
    visitor.tab("Code")
    visitor.control("File").select_option("/main.py")
    visitor.control("Source").fill("while True: pass\n")
    visitor.click("Save")
    visitor.settle()
    assert visitor.ask("info")["ok"]  # the change waits for the next reset
    assert base64.b64decode(visitor.stored()["files"]["/main.py"]) == b"while True: pass\n"

    visitor.page.reload()
    visitor.finds("#busy:visible", "keeping the board busy")
    visitor.page.get_by_role("tab", name="Code").click()
    visitor.control("File").select_option("/main.py")
    visitor.click("Restore original")
    visitor.sees("Relative humidity")
    assert "runner.run()" in visitor.control("Source").input_value()
    assert "/main.py" not in visitor.stored()["files"]

    visitor.pick("Pause")
    visitor.control("File").select_option("/lib/instrument/app.py")
    run(visitor, "import time\nimport nonsense\n")
    visitor.settle()
    visitor.wait(1)
    visitor.finds("#code-error", "app.py, line 2 ImportError")


def test_a_browser_that_cannot_suspend_a_program_still_runs_and_stops_it(new_page, web):
    def as_in_an_older_browser(route):
        route.fulfill(
            body="delete WebAssembly.Suspending;" + route.fetch().text(),
            content_type="text/javascript",
        )

    page = new_page()
    page.context.route("**/engine/interpreter.js", as_in_an_older_browser)
    visitor = Visitor(page).open(web[1] + "class/bench/")
    assert not visitor.page.workers[0].evaluate("'Suspending' in WebAssembly")
    visitor.tab("Code")
    run(visitor, "import time\nfor n in range(3):\n    time.sleep(0.1)\nprint('n is', n)\ninput()")
    visitor.finds("#serial-output", "n is 2")
    hint = visitor.control("Line to send")
    visitor.until(lambda: hint.get_attribute("placeholder"), lambda text: "cannot" in text)
    visitor.click("Stop")
    visitor.settle()
    assert is_at_the_prompt(visitor)


def test_a_held_key_repeats_by_real_time_whatever_the_speed(visit):
    visitor = visit()
    keyboard = visitor.page.keyboard
    visitor.press("ok")
    keyboard.down("ArrowDown")
    screens = set()
    visitor.until(lambda: screens.add(repr(visitor.display())), lambda _: len(screens) > 3)

    visitor.pick("Max")
    start_s, real_start_s = visitor.elapsed_s(), time.monotonic()
    passed_s = visitor.until(visitor.elapsed_s, lambda now_s: now_s > start_s) - start_s
    assert passed_s <= time.monotonic() - real_start_s + 3  # at Max it would be hundreds
    keyboard.up("ArrowDown")
    visitor.until(visitor.elapsed_s, lambda now_s: now_s > start_s + 100)
