"""Recorded air for the replay, and a reader small enough to run in the browser.

It reads EPW, and CSV whose headers are Hygro's keys. `hygro convert` makes that of anything else.
"""

import humidair

MOST_ROWS = 200_000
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


class Recording:
    def __init__(self, name: str) -> None:
        self.name = name
        self.rows: list[tuple[str, float, float, float]] = []  # time, °C, %RH, Pa
        self.skipped = 0
        self.first_problem = ""
        self._state = humidair.State()

    def add(self, time: str, t_c: float, rh_pct: float, pressure_pa: float) -> None:
        """Raises ValueError for air that cannot exist."""
        self._state.from_rh(round(t_c * 1000), round(rh_pct * 1000), round(pressure_pa))
        self.rows.append((time, t_c, min(rh_pct, 100.0), pressure_pa))

    def skip(self, line_number: int, reason: str) -> None:
        self.skipped += 1
        self.first_problem = self.first_problem or f"line {line_number}: {reason}"


def read_recording(name: str, text: str) -> Recording:
    """Bad rows are counted and left out. Raises ValueError if no row is left."""
    lines = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").split("\n")
    if len(lines) > MOST_ROWS:
        raise ValueError(f"{name} has over {MOST_ROWS} lines. Replay a part of it.")
    start = next((index for index, line in enumerate(lines) if line.strip()), 0)
    if lines[start].startswith("LOCATION,"):
        start, read_row = start + _EPW_HEADER_LINES, _read_epw_row
    else:
        start, read_row = start + 1, _Table(name, lines[start]).read_row

    recording = Recording(name)
    for index in range(start, len(lines)):
        if lines[index].strip(",; \t"):
            try:
                recording.add(*read_row(lines[index]))
            except ValueError as error:
                recording.skip(index + 1, str(error))
    if not recording.rows:
        raise ValueError(
            f"{name} has no usable row ({recording.first_problem or 'only a header'})."
        )
    return recording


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
                f"{name} is neither EPW nor a CSV with the columns t_c and rh_pct. "
                "Put it through `hygro convert` first."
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
        number = float(cell.replace(",", "."))
    except ValueError:
        number = None
    if number is None or not abs(number) < 1e9:  # which also turns away NaN
        raise ValueError(f"'{cell[:20]}' is not a number" if cell else "a value is missing")
    return number
