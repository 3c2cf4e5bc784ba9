"""Limits as typed (`rh=40..60`), and the time that a series spends outside them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from humidair.quantities import KEYS
from hygro.calculator.typed import parse_quantity
from hygro.errors import UserError
from hygro.files.options import ROLES
from hygro.report.excursions import Excursions, find_excursions
from hygro.report.gaps import Marks
from hygro.report.series import Series
from hygro.report.shown import Shown
from hygro.report.uncertainty import MARGIN, spread_key

_NAMES = ROLES | {"surface": "probe_c", "margin": MARGIN}


@dataclass(frozen=True)
class Limit:
    key: str
    lowest: float | None
    highest: float | None

    def sides(self) -> list[tuple[str, float]]:
        sides = (("below", self.lowest), ("above", self.highest))
        return [(side, bound) for side, bound in sides if bound is not None]

    def text(self, system: str) -> str:
        shown = Shown(self.key, system)
        if self.lowest is not None and self.highest is not None:
            return f"{shown.label} {shown.number(self.lowest)} to {shown.text(self.highest)}"
        [(side, bound)] = self.sides()
        return f"{shown.label} not {side} {shown.text(bound)}"


class Excess(NamedTuple):
    """How a series passed one side of a limit."""

    label: str
    outside: Excursions
    undecided: Excursions  # inside as read, but not at the bad end of the ±


def parse_limit(typed: str) -> Limit:
    name, _, span = (part.strip() for part in typed.partition("="))
    lowest, dots, highest = (part.strip() for part in span.partition(".."))
    if not dots or not (lowest or highest):
        raise UserError(f"--limit {typed} is no range; write it like rh=40..60, t=..77F or t=5..")
    key = _key(name)
    low, high = (parse_quantity(end, key, "--limit") if end else None for end in (lowest, highest))
    if low is not None and high is not None and low > high:
        raise UserError(f"--limit {typed} runs backwards; give the lower end first")
    return Limit(key, low, high)


def _key(name: str) -> str:
    """A key, with or without the unit that it ends in."""
    stem = name.lower().replace("-", "_")
    keys = [_NAMES.get(name), stem, *(key for key in KEYS if stem and key.startswith(stem + "_"))]
    for key in keys:
        if key in KEYS:
            return key
    raise UserError(f"--limit knows no `{name}`; use t, rh, dew-point or a column of `convert`")


def check_measured(series: Series, limits: list[Limit]) -> None:
    for limit in limits:
        if not series.has(limit.key):
            raise UserError(f"the file has no {limit.key}; leave out its --limit")


def excesses(series: Series, limits: list[Limit], system: str) -> list[Excess]:
    """Of each side of each limit whose quantity the series has."""
    found = []
    for limit in limits:
        if series.has(limit.key):
            known, shown = ~np.isnan(series.values[limit.key]), Shown(limit.key, system)
            for side, bound in limit.sides():
                outside, possibly = passes(series, limit.key, side, bound)
                spells = (find_excursions(series, x, known) for x in (outside, possibly & ~outside))
                found.append(Excess(f"{shown.label} {side} {shown.text(bound)}", *spells))
    return found


def passes(series: Series, key: str, side: str, bound: float) -> tuple[Marks, Marks]:
    """Which readings lie beyond the bound, and which may: an unknown ± shows nothing."""
    sign = 1 if side == "above" else -1
    values = series.values[key]
    worst = values + sign * series.values[spread_key(key)]
    if key == "rh_pct":
        worst = np.clip(worst, 0, 100)
    # Values have three decimals. A limit in °F must not fall a rounding error short of one.
    bound = sign * round(bound, 3)
    return sign * values > bound, ~(sign * np.round(worst, 3) <= bound)
