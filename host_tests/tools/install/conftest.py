import pytest

from host_tests.support.repl_board import ReplBoard
from hygro.commands import flash
from hygro.install import diagnosis, remote


@pytest.fixture
def firmware(monkeypatch):
    """A few files in place of the hundred of a real build."""
    files = {
        "main.py": b"runner.run()",
        "lib/humidair/state.mpy": bytes(range(256)) * 10,
        "lib/instrument/app.mpy": b"app",
        "lib/instrument/ui/menu.mpy": b"menu",
    }
    for module in (flash, diagnosis):
        monkeypatch.setattr(module, "board_files", lambda *_, **__: files)
    return files


@pytest.fixture
def unit(device):
    """The instrument that a ReplBoard becomes when it is restarted."""
    return device()


@pytest.fixture
def plug_in(unit, monkeypatch):
    def plug_in(**options):
        board = ReplBoard(unit.serve(speed=5), **options)
        monkeypatch.setattr(remote, "SerialTransport", lambda port: board)
        return board

    return plug_in
