import functools
import os
import shutil
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import sync_playwright

from host_tests.support.student import Student
from host_tests.support.visitor import CLOCK, PATIENCE_S, Visitor
from hygro.sim.page import export

EXPORT = "class/bench/"
# Otherwise each new window spends a second on its address bar's pop-ups and on a spare process.
UNUSED = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,SpareRendererForSitePerProcess"
)
FLAGS = ["--disable-gpu", "--enable-features=WebBluetooth", f"--disable-features={UNUSED}"]


class PlainHandler(SimpleHTTPRequestHandler):
    """Knows only the file types that every web server does."""

    def guess_type(self, path):
        known = {"html": "text/html", "css": "text/css", "js": "text/javascript"}
        return {**known, "svg": "image/svg+xml"}.get(path.rpartition(".")[2], "text/plain")

    def log_message(self, *arguments):
        pass


class PlainServer(ThreadingHTTPServer):
    request_queue_size = 32


@pytest.fixture(scope="session")
def browser():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=FLAGS)


@pytest.fixture(scope="session")
def web(tmp_path_factory):
    """The folder and the address of a web server, with an export in a sub-folder."""
    root = tmp_path_factory.mktemp("web")
    export(root / EXPORT, {"board": "pico"}, answers=True)
    with PlainServer(("127.0.0.1", 0), functools.partial(PlainHandler, directory=root)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield root, f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture
def new_page(browser, web):
    """In a new profile. A console error or a request beyond the folder fails the test."""
    complaints, contexts = [], []

    def new_page(folder=EXPORT, **options):
        context = browser.new_context(**{"viewport": {"width": 1280, "height": 720}, **options})
        contexts.append(context)
        context.add_init_script(CLOCK)
        context.set_default_timeout(PATIENCE_S * 1000)

        def note_message(message):
            if message.type == "error":
                complaints.append(message.text)

        def note_request(request):
            if not request.url.startswith((web[1] + folder, "blob:")):
                complaints.append(request.url)

        context.on("console", note_message)
        context.on("weberror", lambda failure: complaints.append(failure.error))
        context.on("request", note_request)
        return context.new_page()

    yield new_page
    for context in contexts:
        context.close()
    assert not complaints


@pytest.fixture
def visit(new_page, web):
    """Opens the bench, paused at its first readings."""

    def visit(folder=EXPORT, stored=None, **options):
        if stored is not None:
            entry = {"name": "hygro-bench:pico", "value": stored}
            options["storage_state"] = {"origins": [{"origin": web[1], "localStorage": [entry]}]}
        visitor = Visitor(new_page(folder, **options)).open(web[1] + folder)
        visitor.wait(2)
        return visitor

    return visit


@pytest.fixture
def begin(new_page, web):
    """Goes from the list of labs to a handout, and from that to the bench."""

    def begin(lab):
        page = new_page()
        page.goto(f"{web[1]}{EXPORT}labs/index.html")
        page.get_by_role("link", name=f"{lab}. ").click()
        page.get_by_role("heading", name=f"Lab {lab}. ").wait_for()
        return Student(page)

    return begin
