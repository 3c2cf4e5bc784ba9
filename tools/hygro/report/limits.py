"""Limits as typed (`rh=40..60`), and the time that a series spends outside them."""

from dataclasses import dataclass

import numpy as np

from humidair.quantities import KEYS
from hygro.calculator.typed import parse_quantity
from hygro.errors import UserError
from hygro.files.options import ROLES
from hygro.report.series import Series


@dataclass(frozen=True)
class Limit:
    key: str
    lowest: float | None
    highest: float | None


@dataclass(frozen=True)
class Excess:
    """How a series passed one side of a limit."""

    key: str
    side: str  # "below" or "above"
    bound: float
    readings: int
    seconds: float
    share: float  # of the time measured; of the readings, where times are not known
    episodes: int
    longest_s: float
    longest_start: int | None  # an index into the series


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
    keys = [ROLES.get(name), stem, *(key for key in KEYS if stem and key.startswith(stem + "_"))]
    for key in keys:
        if key in KEYS:
            return key
    raise UserError(f"--limit knows no `{name}`; use t, rh, dew-point or a column of `convert`")


def excesses(series: Series, limit: Limit) -> list[Excess]:
    if not series.has(limit.key):
        raise UserError(f"the file has no {limit.key}; leave out its --limit")
    sides = (("below", limit.lowest), ("above", limit.highest))
    return [_excess(series, limit.key, side, bound) for side, bound in sides if bound is not None]


def _excess(series: Series, key: str, side: str, bound: float) -> Excess:
    values = series.values[key]
    # Values have three decimals. A limit in °F must not fall a rounding error short of one.
    outside = values < round(bound, 3) if side == "below" else values > round(bound, 3)
    continued = np.append(False, outside[:-1] & ~series.gap_after[:-1])
    starts = np.flatnonzero(outside & ~continued)
    seconds = series.duration_s * outside
    lengths = np.add.reduceat(seconds, starts) if len(starts) else np.zeros(1)
    known = ~np.isnan(values)
    measured_s = series.duration_s[known].sum()
    return Excess(
        key,
        side,
        bound,
        int(outside.sum()),
        float(seconds.sum()),
        float(seconds.sum() / measured_s if measured_s else outside.sum() / known.sum()),
        len(starts),
        float(lengths.max()),
        int(starts[lengths.argmax()]) if len(starts) else None,
    )
