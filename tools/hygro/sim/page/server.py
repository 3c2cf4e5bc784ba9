"""Serves the bench to this computer alone."""

import contextlib
import functools
import sys
import tempfile
import webbrowser
from collections.abc import Mapping
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from hygro.errors import UserError
from hygro.sim.page.site import Rows, export

# A browser keeps settings and logs by address, so the port must be the same each time.
USUAL_PORT = 8642
_LOOPBACK = "127.0.0.1"


class _Handler(SimpleHTTPRequestHandler):
    # Windows takes these from its registry, where they can be wrong.
    extensions_map = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-store")  # the next run may hold newer firmware
        super().end_headers()

    def log_message(self, format: str, *args: Any) -> None:
        pass


class _Server(ThreadingHTTPServer):
    allow_reuse_address = sys.platform != "win32"  # there it would share a port that is in use
    request_queue_size = 32  # a browser asks for all the modules at once


def serve(
    options: Mapping[str, Any],
    air_rows: Rows | None = None,
    port: int | None = None,
    open_browser: bool = True,
    answers: bool = False,
) -> None:
    """Print the address, and serve until Ctrl-C. With no port, the usual one if it is free."""
    with tempfile.TemporaryDirectory() as directory, _listen(directory, port) as server:
        export(Path(directory), options, air_rows, answers)
        address = f"http://{_LOOPBACK}:{server.server_port}/"
        with contextlib.suppress(KeyboardInterrupt):
            print(address, flush=True)
            print("The bench is at that address. Ctrl-C stops it.", file=sys.stderr)
            if open_browser:
                webbrowser.open(address)
            server.serve_forever()


def _listen(directory: str, port: int | None) -> _Server:
    handler = functools.partial(_Handler, directory=directory)
    try:
        return _Server((_LOOPBACK, USUAL_PORT if port is None else port), handler)
    except OSError as error:
        if port is not None:
            raise UserError(
                f"cannot serve on port {port} ({error.strerror}); choose another"
            ) from None
    print(
        f"Port {USUAL_PORT} is busy. On another, the browser starts with empty settings and logs.",
        file=sys.stderr,
    )
    return _Server((_LOOPBACK, 0), handler)
