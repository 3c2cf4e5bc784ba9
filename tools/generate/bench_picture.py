"""Takes docs/pictures/bench.png from the running bench, with playwright and chromium."""

import io
import shutil
import subprocess
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, expect, sync_playwright

PICTURE = Path(__file__).parents[2] / "docs" / "pictures" / "bench.png"
SERVER = (sys.executable, "-m", "hygro", "sim", "--no-browser", "--http-port", "0")


def show_a_misted_window(page: Page) -> None:
    page.get_by_label("Humidity", exact=True).fill("55")
    page.locator("#scenes").get_by_text("Window").click()
    page.get_by_label("Outside").fill("-8")
    page.get_by_text("Triple").click()
    page.get_by_text("Double").click()  # a new window starts at its final temperature
    page.get_by_text("Pause").click()
    for key in ("back", "down", "down", "ok"):  # to Surface mode
        page.locator(f"[data-key={key}]").dispatch_event("click")
    page.get_by_text("60×").click()
    expect(page.locator("#elapsed")).to_contain_text("0:04:", timeout=120_000)
    page.get_by_text("1×").click()
    page.wait_for_timeout(2500)


def main() -> None:
    with subprocess.Popen(SERVER, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                page = browser.new_page(viewport={"width": 1280, "height": 720})
                page.goto(server.stdout.readline().strip())
                show_a_misted_window(page)
                Image.open(io.BytesIO(page.screenshot())).save(PICTURE, optimize=True)
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
