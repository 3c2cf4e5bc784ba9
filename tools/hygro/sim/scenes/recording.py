"""Recorded air for the replay, and a reader small enough to run in the browser.

It reads EPW, and CSV whose headers are Hygro's keys. `hygro convert` makes that of anything else.
"""

from array import array

import humidair

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_SECOND_KEYS = (
    "rh_pct",
    "dew_point_c",
    "wet_bulb_c",
    "frost_point_c",
    "vapour_pressure_pa",
    "mixing_ratio_g_kg",
    "rh_ice_pct",
)
_STANDARD_PA = 101325.0
_EPW_HEADER_LINES = 8
_CURE = "Put it through “hygro convert” first."


class Recording:
    def __init__(self, name: str) -> None:
        self.name = name
        self.count = 0
        # Packed, since MicroPython's collector would visit every object of a year's rows.
        self._numbers = array("d")
        self._times = bytearray()
        self._time_ends = array("I", [0])
        self._state = humidair.State()

    def add(self, time: str, t_c: float, rh_pct: float, pressure_pa: float) -> None:
        """Raises ValueError for air that cannot exist."""
        self._state.from_rh(round(t_c * 1000), round(rh_pct * 1000), round(pressure_pa))
        for number in (t_c, min(rh_pct, 100.0), pressure_pa):
            self._numbers.append(number)
        self._times.extend(time.encode())
        self._time_ends.append(len(self._times))
        self.count += 1

    def air(self, index: int) -> tuple[float, ...]:
        """°C, %RH and Pa."""
        return tuple(self._numbers[3 * index : 3 * index + 3])

    def time(self, index: int) -> str:
        return self._times[self._time_ends[index] : self._time_ends[index + 1]].decode()


class Reader:
    """Takes a file a few lines at a time, so that a long one does not hold up the page."""

    def __init__(self, name: str) -> None:
        self.skipped = 0  # bad rows are counted and left out
        self.first_problem = ""
        self._recording = Recording(name)
        self._line_number = 0
        self._header_lines_left = 0
        self._read_row: "Callable[[str], tuple] | None" = None

    def feed(self, lines: list[str]) -> None:
        """Raises ValueError for a file of another kind."""
        for line in lines:
            self._line_number += 1
            if self._header_lines_left:
                self._header_lines_left -= 1
            elif line.strip(",; \t"):
                self._take(line)

    def finish(self) -> Recording:
        """Raises ValueError if there is nothing to play."""
        if not self._recording.count:
            reason = self.first_problem or "it has no data"
            raise ValueError(f"{self._recording.name} has no usable row ({reason}). {_CURE}")
        return self._recording

    def _take(self, line: str) -> None:
        if self._read_row:
            try:
                self._recording.add(*self._read_row(line))
            except ValueError as error:
                self.skipped += 1
                self.first_problem = self.first_problem or f"line {self._line_number}: {error}"
        elif line.startswith("LOCATION,"):
            self._read_row, self._header_lines_left = _read_epw_row, _EPW_HEADER_LINES - 1
        else:
            self._read_row = _Table(self._recording.name, line).read_row


def _read_epw_row(line: str) -> tuple[str, float, float, float]:
    cells = line.split(",", 10)
    if len(cells) < 10:
        raise ValueError("too few fields")
    month, day, hour = (int(_number(cell)) for cell in cells[1:4])
    t_c, rh_pct, pressure_pa = _number(cells[6]), _number(cells[8]), _number(cells[9])
    if t_c == 99.9 or rh_pct == 999:  # EPW's marks for a missing value
        raise ValueError("a value is missing")
    time = f"{month:02}-{day:02} {hour:02}:00"
    return time, t_c, rh_pct, _STANDARD_PA if pressure_pa == 999999 else pressure_pa


class _Table:
    def __init__(self, name: str, header: str) -> None:
        self._delimiter = max(",;\t", key=header.count)
        self._keys = [cell.lower() for cell in self._split(header)]
        seconds = [key for key in _SECOND_KEYS if key in self._keys]
        if "t_c" not in self._keys or not seconds:
            raise ValueError(
                f"{name} is neither EPW nor a CSV with the columns t_c and rh_pct. {_CURE}"
            )
        self._second = seconds[0]

    def _split(self, line: str) -> list[str]:
        cells = [""]
        for index, part in enumerate(line.split('"')):
            pieces = [part] if index % 2 else part.split(self._delimiter)  # odd parts are quoted
            cells[-1] += pieces[0]
            cells.extend(pieces[1:])
        return [cell.strip() for cell in cells]

    def read_row(self, line: str) -> tuple[str, float, float, float]:
        cells = self._split(line)
        if any(cells[len(self._keys) :]):
            raise ValueError("more cells than headers")
        row = dict(zip(self._keys, cells))
        t_c, second = _number(row.get("t_c", "")), _number(row.get(self._second, ""))
        pressure_pa = _number(row["pressure_pa"]) if row.get("pressure_pa") else _STANDARD_PA
        if self._second != "rh_pct":
            second = humidair.air(pressure_pa, **{"t_c": t_c, self._second: second}).rh_pct
        return row.get("time", ""), t_c, second, pressure_pa


def _number(cell: str) -> float:
    try:
        number = float(cell.replace(",", ".").replace("−", "-"))
    except ValueError:
        number = None
    if number is None or not abs(number) < 1e9:  # which also turns away NaN
        raise ValueError(f"'{cell[:20]}' is not a number" if cell else "a value is missing")
    return number
