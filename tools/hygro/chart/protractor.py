"""A protractor for the sensible heat ratio: a process runs parallel to the ray of its ratio."""

import cmath
import math
from collections.abc import Callable

from hygro.chart.curves import Curves
from hygro.chart.geometry import Box, Point, unit, upright
from hygro.chart.sheet import INK, Pen, Sheet, Text, beside
from hygro.chart.ticks import MINUS

_PEN = Pen(INK, 0.5, layer=4)
_RADII = (104, 84, 64, 48)  # points: the largest that fits is drawn
_ROOM = 24  # around it, for its numbers and title
# In the order in which their numbers get room.
_NUMBERED = (
    1,
    0,
    math.inf,
    0.5,
    0.8,
    0.6,
    0.7,
    0.9,
    0.4,
    0.2,
    -1,
    2,
    -0.5,
    4,
    -2,
    0.3,
    0.1,
    1.5,
    -4,
)
_TICKED = {twentieths / 20: 3 if twentieths % 2 else 6 for twentieths in range(1, 20)}  # points


def rays(curves: Curves) -> Callable[[float], Point]:
    """Gives a ratio's direction on the page, towards drier air, for the air in the middle."""
    t_c, x_g_kg = curves.middle()
    per_kj, per_k = curves.enthalpy_slopes(t_c, x_g_kg)
    origin = curves.plane.point(t_c, x_g_kg)
    # What a kilojoule does, spent on warming alone or on vapour alone.
    sensible = curves.plane.point(t_c - per_kj / per_k, x_g_kg) - origin
    latent = curves.plane.point(t_c, x_g_kg + per_kj) - origin

    def ray(ratio: float) -> Point:
        if ratio == math.inf:
            return unit(sensible - latent)
        return unit(ratio * sensible + (1 - ratio) * latent) * (1 if ratio > 1 else -1)

    return ray


def draw_protractor(sheet: Sheet, curves: Curves) -> None:
    """In the empty corner beyond saturation; a chart that has none goes without."""
    found = next(filter(None, (_place(sheet, curves, radius) for radius in _RADII)), None)
    if not found:
        return
    centre, radius, area = found
    ray = rays(curves)
    colder, drier = ray(1), -unit(curves.plane.wetter)
    turn = math.copysign(math.pi, (drier / colder).imag)
    arc = [centre + radius * colder * cmath.rect(1, turn * i / 60) for i in range(61)]
    sheet.lines([[*arc, arc[0]], [centre - 3 * drier, centre + 6 * drier]], _PEN)
    title = Text("Sensible heat ratio", 8.5)
    along = 1 if abs(colder.real) > 0.5 else 1j
    sheet.write(title, [beside(title.box(along), centre, -drier, 4)])
    ticks = dict(_TICKED)
    for ratio, direction in [(1, -colder), *((ratio, ray(ratio)) for ratio in _NUMBERED)]:
        words = "±∞" if ratio == math.inf else f"{ratio:.1f}".replace("-", MINUS)
        number = Text(words, 6.5)
        # Spoke-wise, more fit; but a minus sign there would pass for a tick.
        box = number.box(upright(direction) if 0 < ratio <= 1 else 1)
        if sheet.write(number, [beside(box, centre + radius * direction, direction, 1)]):
            ticks[ratio] = 6
    sheet.lines(
        (
            [centre + (radius - size) * ray(r), centre + radius * ray(r)]
            for r, size in ticks.items()
        ),
        _PEN,
    )
    sheet.take(area)


def _place(sheet: Sheet, curves: Curves, radius: float) -> tuple[Point, float, Box] | None:
    """Its centre, its radius, and the area that it takes."""
    plane = curves.plane
    warmer, wetter = unit(plane.warmer), unit(plane.wetter)
    centre = plane.corners()[3] + (radius + _ROOM) * warmer - _ROOM * wetter
    area = Box(centre - radius / 2 * wetter, 2 * (radius + _ROOM), radius + 2 * _ROOM, warmer)
    empty = sheet.is_free(area) and not any(map(curves.holds, area.corners()))
    return (centre, radius, area) if empty else None
