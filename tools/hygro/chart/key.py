"""The key along the foot of the page."""

from hygro.chart.sheet import Pen, Sheet, Text, beside

ROW_HEIGHT = 11
_SAMPLE, _GAP = 22, 9  # points

Entry = tuple[str, Pen]


def in_rows(entries: list[Entry], width: float) -> list[list[Entry]]:
    rows: list[list[Entry]] = []
    for entry in entries:
        if not rows or sum(map(_width, [*rows[-1], entry])) - _GAP > width:
            rows.append([])
        rows[-1].append(entry)
    return rows


def draw_key(sheet: Sheet, rows: list[list[Entry]], left: float, top: float) -> None:
    for number, row in enumerate(rows):
        start = complex(left, top - (number + 0.6) * ROW_HEIGHT)
        for entry in row:
            title, pen = entry
            if pen.marker:
                sheet.dots([start + 4, start + 10, start + 16], pen)
            else:
                sheet.lines([[start, start + _SAMPLE - 2]], pen)
            sheet.put(Text(title), beside(Text(title).box(), start + _SAMPLE, 1))
            start += _width(entry)


def _width(entry: Entry) -> float:
    return _SAMPLE + Text(entry[0]).box().width + _GAP
