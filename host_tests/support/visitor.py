"""Uses the bench's page as a person would, and reads its display off the canvas."""

import json
import time

from playwright.sync_api import expect

from host_tests.support.picture import Picture

PATIENCE_S = 90  # only a failing test waits this long, however busy the computer is

_READ_CANVAS = """canvas => {
  const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const dot = width / 128, frame = Array(1024).fill(0);
  for (let y = 0; y < 64; y++) for (let x = 0; x < 128; x++)
    if (data[4 * dot * (y * width + x) + 3]) frame[(y >> 3) * 128 + x] |= 1 << (y & 7);
  return frame;
}"""


class Visitor:
    def __init__(self, page):
        self.page = page

    def open(self, address):
        self.page.goto(address)
        self.page.locator("main").wait_for()
        return self

    def reload(self):
        self.open(self.page.url)

    def hide(self):
        """What the browser does as the page is closed."""
        self.page.evaluate("dispatchEvent(new Event('pagehide'))")

    def pick(self, *labels):
        """Click scene, speed and other segmented buttons."""
        for label in labels:
            self.page.locator(".segments").get_by_text(label, exact=True).click()

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def press(self, keys):
        """With time paused, so that a slow click is not taken for a held button."""
        for key in keys.split():
            self.page.locator(f"[data-key={key}]").dispatch_event("click")

    def control(self, label):
        return self.page.get_by_label(label, exact=True)

    def until(self, look, good):
        deadline = time.monotonic() + PATIENCE_S
        while not good(seen := look()):
            assert time.monotonic() < deadline, seen
            self.page.wait_for_timeout(250)
        return seen

    def display(self):
        return Picture(bytes(self.page.locator("#screen").evaluate(_READ_CANVAS)))

    def sees(self, text):
        return self.until(self.display, lambda picture: text in picture)

    def elapsed_s(self):
        hours, minutes, seconds = self.page.inner_text("#elapsed span").split(":")
        return 3600 * int(hours) + 60 * int(minutes) + int(seconds)

    def wait(self, seconds):
        """Let at least this much bench time pass, and pause."""
        end_s = self.elapsed_s() + seconds + 1
        self.pick("Max" if seconds > 20 else "10×")
        self.until(self.elapsed_s, lambda now_s: now_s >= end_s)
        self.pick("Pause")

    def readout(self, label):
        """The true value, the measured one and the error; None for a dash."""
        cells = self.page.locator("#readout tr", has_text=label).locator("td").all_inner_texts()
        return [None if c == "—" else float(c.split()[0].replace("−", "-")) for c in cells]

    def type(self, text):
        self.tab("Serial")
        self.control("Line to send").fill(text)
        self.control("Line to send").press("Enter")

    def ask(self, command):
        self.type(command)
        return json.loads(self.page.inner_text("#serial-output").splitlines()[-1])

    def finds(self, selector, text):
        expect(self.page.locator(selector)).to_contain_text(text, timeout=PATIENCE_S * 1000)

    def stored(self):
        return json.loads(self.page.evaluate("localStorage['hygro-bench:pico']"))
