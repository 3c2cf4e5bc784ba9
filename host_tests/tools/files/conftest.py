import csv
import io
from dataclasses import dataclass

import pytest

from hygro.cli import main


@dataclass
class Result:
    status: int
    out: str
    messages: str

    @property
    def rows(self):
        assert self.status == 0, self.messages
        return list(csv.DictReader(io.StringIO(self.out)))

    def column(self, key):
        return [row[key] for row in self.rows]

    def numbers(self, key):
        return [float(cell) for cell in self.column(key)]

    @property
    def refusal(self):
        assert (self.status, self.out, self.messages.count("\n")) == (2, "", 1), self.messages
        return self.messages


@pytest.fixture
def convert(tmp_path, capsys):
    """Runs `hygro convert` on a path, or on a file with the given text or bytes."""

    def run(content, *flags):
        path = content
        if isinstance(content, str | bytes):
            path = tmp_path / "readings.csv"
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        status = main(["convert", str(path), *flags])
        return Result(status, *capsys.readouterr())

    return run
