import functools
import os
import shutil
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import sync_playwright

from host_tests.support.visitor import CLOCK, PATIENCE_S, Visitor
from hygro.sim.page import export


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
        flags = ["--disable-gpu", "--enable-features=WebBluetooth"]
        yield playwright.chromium.launch(executable_path=program, args=flags)


@pytest.fixture(scope="session")
def web(tmp_path_factory):
    """The folder and the address of a web server, with an export in `class/bench/`."""
    root = tmp_path_factory.mktemp("web")
    export(root / "class" / "bench", {"board": "pico"}, answers=True)
    with PlainServer(("127.0.0.1", 0), functools.partial(PlainHandler, directory=root)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield root, f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture
def visit(browser, web):
    """Opens the bench, paused. A console error or a request beyond its folder fails the test."""
    complaints, contexts = [], []

    def visit(folder="class/bench/", stored=None, **options):
        address = web[1] + folder
        if stored is not None:
            entry = {"name": "hygro-bench:pico", "value": stored}
            options["storage_state"] = {"origins": [{"origin": web[1], "localStorage": [entry]}]}
        context = browser.new_context(**{"viewport": {"width": 1280, "height": 720}, **options})
        contexts.append(context)
        context.add_init_script(CLOCK)
        context.set_default_timeout(PATIENCE_S * 1000)

        def note_message(message):
            if message.type == "error":
                complaints.append(message.text)

        def note_request(request):
            if not request.url.startswith((address, "blob:")):
                complaints.append(request.url)

        context.on("console", note_message)
        context.on("weberror", lambda failure: complaints.append(failure.error))
        context.on("request", note_request)
        visitor = Visitor(context.new_page()).open(address)
        visitor.wait(2)
        return visitor

    yield visit
    for context in contexts:
        context.close()
    assert not complaints
