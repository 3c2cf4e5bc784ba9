"""Does a lab in the browser, and may use only the controls that the handout's step names."""

import re
import statistics

from host_tests.support.handouts import About
from host_tests.support.visitor import Visitor


class Student(Visitor):
    def __init__(self, handout):
        """`handout` is the page of one, whose link opens the bench in a new tab."""
        self._steps = handout.evaluate(_STEPS)
        with handout.context.expect_page() as opened:
            handout.get_by_role("link", name="Open the bench").click()
        handout.close()
        super().__init__(opened.value)
        self.arrive().wait(2)
        self.step(0)

    def step(self, number):
        """0 is all before the first. Gives the step's blocks of Python."""
        self._words = " ".join(self._steps[number]["words"].split())
        return self._steps[number]["code"]

    def told(self, words):
        assert words in self._words, f"the step does not say {words!r}"
        return words

    def use(self, *names):
        """Click each tab, button, segment or tick box."""
        for name in map(self.told, names):
            clickable = self.page.locator("button:visible, label:visible")
            clickable.filter(has_text=re.compile(rf"^\s*{re.escape(name)}\s*$")).click()
            self.settle()

    def select(self, name, option):
        self.control(self.told(name)).select_option(label=option)
        self.settle()

    def slide(self, name, value):
        self.control(self.told(name)).fill(str(value))
        self.settle()

    def menu(self, *labels):
        self.press("ok")
        self.choose(*map(self.told, labels))

    def mode(self, label):
        self.press("back")
        self.choose(self.told(label))

    def enter(self, code):
        """At the prompt. Gives what was printed, without the prompts and the echo."""
        self.type(code.removesuffix("\n"))
        shown = self.page.text_content("#serial-output")
        printed = shown[shown.rindex(">>> " + code.splitlines()[0]) :].splitlines()
        return [line for line in printed if not line.startswith((">>>", "..."))]

    def read(self, quantity, noise, count=5):
        """The large number and its ±, over several looks at the display."""
        for _ in range(30):
            if quantity in self.display():
                break
            self.press("up" if quantity == "Relative humidity" else "down")  # the shorter way
        looks = []
        for _ in range(count):
            self.wait(2)
            picture = self.display()
            assert quantity in picture, picture
            number = picture.large_number().replace("−", "-").lstrip("<≤")
            looks.append((float(number), picture.number_after("±") or 0))
        value, spread = map(statistics.mean, zip(*looks))
        return [About(value, noise), About(spread, noise / 2)]


_STEPS = """() => {
  const steps = [{ words: "", code: [] }];
  for (const part of document.body.children) {
    const title = part.querySelector("strong")?.textContent;
    if (/^\\d\\. /.test(title)) steps.push({ words: "", code: [] });
    const code = part.querySelector(".language-python");
    if (code) steps.at(-1).code.push(code.textContent);
    else if (!part.matches("pre")) steps.at(-1).words += ` ${part.textContent}`;
  }
  return steps;
}"""
