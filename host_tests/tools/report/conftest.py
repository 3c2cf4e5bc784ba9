import html
import re
from dataclasses import dataclass

import pytest

from hygro.cli import main
from hygro.report import charts


@dataclass
class Page:
    status: int
    source: str
    messages: str

    @property
    def text(self):
        assert self.status == 0, self.messages
        return _plain(re.sub(r"<(style|svg).*?</\1>", "", self.source, flags=re.S))

    @property
    def refusal(self):
        assert (self.status, self.source, self.messages.count("\n")) == (2, "", 1), self.messages
        return self.messages

    def element(self, name):
        return _plain(self._inside(name))

    def rows(self, name):
        """The cells of each row that is no heading."""
        rows = (row.split("</td>")[:-1] for row in self._inside(name).split("</tr>"))
        return [list(map(_plain, row)) for row in rows if row]

    def table(self, name):
        return {first: cells for first, *cells in self.rows(name)}

    def _inside(self, name):
        assert self.status == 0, self.messages
        return re.search(rf'<(\w+) id="{name}"[^>]*>(.*?)</\1>', self.source, re.S)[2]


def _plain(markup):
    text = html.unescape(re.sub(r"<[^>]*>", " ", markup))
    return " ".join(text.replace("\N{MINUS SIGN}", "-").split())


@pytest.fixture(autouse=True)
def charted(request, monkeypatch):
    """The chart takes a second to draw, so only the test that looks at it has it drawn."""
    if "chart" not in request.node.name:
        monkeypatch.setattr(charts, "points_svg", lambda *_, **__: "")


@pytest.fixture
def report(tmp_path, capsys):
    """Runs `hygro report` on a path, or on a file with the given text."""

    def run(content, *flags):
        path = content
        if isinstance(content, str):
            path = tmp_path / "readings.csv"
            path.write_text(content, encoding="utf-8")
        status = main(["report", str(path), *map(str, flags)])
        return Page(status, *capsys.readouterr())

    return run
