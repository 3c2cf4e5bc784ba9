"""What the reader tells the user: what it took, the rows it left out, and how many."""

import sys
from collections import Counter, deque

from tqdm import tqdm

from hygro.files.row import Row

_LISTED_BAD_ROWS = 100
_LISTED_EMPTY_ROWS = 5


class Journal:
    """Silent until the first reading, so that a refusal is one line and nothing else.

    A caller that may still refuse after the last reading gives `hold`, and then calls `release`.
    """

    def __init__(self, name: str, hold: bool = False) -> None:
        self.name, self._hold = name, hold
        self.notes: list[str] = []
        self.bad_rows: list[str] = []  # only the first ones
        self.readings = self.bad = self.empty = 0
        self.faults: Counter[str] = Counter()
        # The last rows that are no possible air, and why.
        self.refused: deque[tuple[Row, str]] = deque(maxlen=1000)
        self._empty_lines: list[int] = []
        self._held: list[str] | None = []

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)
            self._tell(text)

    def bad_row(self, line: int, problem: str) -> None:
        self.bad += 1
        if self.bad <= _LISTED_BAD_ROWS:
            self.bad_rows.append(f"line {line}: {problem}")
            self._tell(f"{self.bad_rows[-1]}; row left out")
        elif self.bad == _LISTED_BAD_ROWS + 1:
            self._tell(f"line {line}: this and further bad rows are only counted")

    def empty_row(self, line: int) -> None:
        self.empty += 1
        if self.empty <= _LISTED_EMPTY_ROWS:
            self._empty_lines.append(line)

    def reading(self) -> None:
        self.readings += 1
        if self.readings == 1 and not self._hold:
            self.release()

    def release(self) -> None:
        if self._held is not None:
            held, self._held = self._held, None
            for text in held:
                self._tell(text)

    def close(self) -> None:
        self._tell(self.tally())

    def tally(self) -> str:
        parts = [counted(self.readings, "reading")]
        if self.empty:
            more = ", ..." if self.empty > len(self._empty_lines) else ""
            lines = ", ".join(map(str, self._empty_lines)) + more
            parts.append(f"{counted(self.empty, 'row')} without a reading (line {lines})")
        if self.faults:
            causes = ", ".join(cause for cause, _ in self.faults.most_common(3))
            parts.append(f"{counted(self.faults.total(), 'sensor fault')} ({causes})")
        if self.bad:
            parts.append(f"{counted(self.bad, 'bad row')} left out")
        return "; ".join(parts)

    def _tell(self, text: str) -> None:
        if self._held is None:
            tqdm.write(f"{self.name}: {text}", file=sys.stderr)  # above the bar, if there is one
        else:
            self._held.append(text)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
