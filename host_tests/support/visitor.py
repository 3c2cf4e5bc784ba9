"""Uses the bench's page as a person would, and reads its display off the canvas."""

import json
import time

from playwright.sync_api import expect

from host_tests.support.handouts import About
from host_tests.support.picture import Picture

PATIENCE_S = 90  # only a failing test waits this long, however busy the computer is

_READ_CANVAS = """() => {
  const canvas = document.querySelector("#screen");
  const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const dot = width / 128, frame = Array(1024).fill(0);
  for (let y = 0; y < 64; y++) for (let x = 0; x < 128; x++)
    if (data[4 * dot * (y * width + x) + 3]) frame[(y >> 3) * 128 + x] |= 1 << (y & 7);
  return frame;
}"""

# Each request to the worker says how much bench time is to pass before its answer. By adding to
# that, a test waits exactly as long as it means to, without the page being drawn all the way.
CLOCK = """
const post = Worker.prototype.postMessage;
Worker.prototype.postMessage = function (message) {
  post.call(this, window.waitS ? { ...message, thenS: waitS } : message);
  window.waitS = 0;
};
window.settled = () => new Promise(function look(done) {
  document.body.hasAttribute("data-waiting") ? setTimeout(look, 2, done) : done();
});"""


class Visitor:
    def __init__(self, page):
        self.page = page

    def open(self, address):
        self.page.goto(address)
        return self.arrive()

    def arrive(self):
        self.page.locator("main").wait_for()
        self.pick("Pause")
        return self

    def settle(self):
        """Until the page shows the worker's answer to all that it was asked."""
        self.page.evaluate(
            "ms => Promise.race([settled(), new Promise((_, fail) => setTimeout(fail, ms))])",
            1000 * PATIENCE_S,
        )

    def reload(self):
        self.open(self.page.url)

    def hide(self):
        """What the browser does as the page is closed."""
        self.page.evaluate("dispatchEvent(new Event('pagehide'))")

    def pick(self, *labels):
        """Click scene, speed and other segmented buttons."""
        for label in labels:
            self.page.locator(".segments").get_by_text(label, exact=True).click()
        self.settle()

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()
        self.settle()

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def press(self, keys):
        """With time paused, so that a slow click is not taken for a held button."""
        for key in keys.split():
            self.page.evaluate(f"document.querySelector('[data-key={key}]').click()")
            self.wait(0.1)

    def control(self, label):
        return self.page.get_by_label(label, exact=True)

    def until(self, look, good):
        deadline = time.monotonic() + PATIENCE_S
        while not good(seen := look()):
            assert time.monotonic() < deadline, seen
            self.page.wait_for_timeout(50)
        return seen

    def display(self):
        return Picture(bytes(self.page.evaluate(_READ_CANVAS)))

    def sees(self, text):
        return self.until(self.display, lambda picture: text in picture)

    def wait_to_see(self, text, timeout_s, glance_s=20):
        for _ in range(round(timeout_s / glance_s)):
            if text in self.display():
                return
            self.wait(glance_s)
        assert text in self.display()

    def choose(self, *labels):
        """In each of the instrument's menus in turn, move down to the label and press OK."""
        for label in labels:
            for _ in range(30):
                if self.display().is_selected(label):
                    break
                self.press("down")
            else:
                raise AssertionError(f"no {label!r} in the menu {self.display()}")
            self.press("ok")

    def elapsed_s(self):
        hours, minutes, seconds = self.page.inner_text("#elapsed span").split(":")
        return 3600 * int(hours) + 60 * int(minutes) + int(seconds)

    def wait(self, seconds):
        """Let this much bench time pass. Opening the open tab is a request that changes nothing."""
        self.page.evaluate(
            "s => { waitS = s; document.querySelector('[aria-selected=true]').click() }", seconds
        )
        self.settle()

    def readout(self, label):
        """The true value, the measured one and the error; None for a dash."""
        cells = self.page.locator("#readout tr", has_text=label).locator("td").all_inner_texts()
        return [None if c == "—" else float(c.split()[0].replace("−", "-")) for c in cells]

    def type(self, text):
        if not self.control("Line to send").is_visible():
            self.tab("Serial")
        self.control("Line to send").fill(text)
        self.control("Line to send").press("Enter")
        self.settle()

    def ask(self, command):
        self.type(command)
        return json.loads(self.page.inner_text("#serial-output").splitlines()[-1])

    def entry(self, name, value, quantity=None, unit=None):
        """Fill in a line of the calculator."""
        for part, label in (("property", quantity), ("unit", unit)):
            if label:
                self.control(f"{name} {part}").select_option(label=label)
        self.control(f"{name} value").fill(str(value))

    def answer(self, label, column=0):
        """A number of the calculator's, as far as its last digit tells."""
        cell = self.page.locator(f'#answer th:text-is("{label}") ~ td').nth(column).inner_text()
        return About(float(cell.replace("−", "-")), 0.5 * 10 ** -len(cell.partition(".")[2]))

    def finds(self, selector, text):
        expect(self.page.locator(selector)).to_contain_text(text, timeout=PATIENCE_S * 1000)

    def stored(self):
        (record,) = self.page.evaluate("Object.values(localStorage)")
        return json.loads(record)
