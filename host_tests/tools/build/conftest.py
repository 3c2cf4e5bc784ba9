import pytest

from hygro.build.firmware import board_files
from hygro.sim import bundle, runtime


@pytest.fixture
def simulate_with(monkeypatch):
    """From the call on, the simulator has these files beside, or in place of, its own."""

    def simulate_with(added):
        files = bundle.files() | {"/" + path: content for path, content in added.items()}
        monkeypatch.setattr(bundle, "files", lambda: files)
        monkeypatch.setattr(runtime, "_idle", [])  # those interpreters hold the unchanged ones

    return simulate_with


@pytest.fixture
def use_build(simulate_with):
    """From the call on, the simulator runs what a board would get, without machine code."""

    def use_build(board="pico"):
        files = board_files(board, None)
        simulate_with({path: data for path, data in files.items() if path.startswith("lib/")})

    return use_build
