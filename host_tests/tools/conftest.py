import pytest

from hygro.build.firmware import board_files
from hygro.sim import bundle, runtime


@pytest.fixture
def use_build(monkeypatch):
    """From the call on, the simulator runs what a board would get, without machine code."""

    def use_build(board="pico", **options):
        own = ("/lib/hygro/", "/lib/main.")
        files = {path: data for path, data in bundle.files().items() if path.startswith(own)}
        built = board_files(board, None, **options)
        files |= {"/" + path: data for path, data in built.items() if path.startswith("lib/")}
        monkeypatch.setattr(bundle, "files", lambda: files)
        monkeypatch.setattr(runtime, "_idle", [])  # those interpreters hold the source
        return files

    return use_build
