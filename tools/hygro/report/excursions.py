"""The time that readings spend in a condition, such as outside a limit, and in what spells."""

from dataclasses import dataclass

import numpy as np

from hygro.report.gaps import Floats, Marks
from hygro.report.series import Series, duration_text

_FEW_MISSED = 3.5  # intervals


@dataclass(frozen=True)
class Excursions:
    readings: int
    seconds: float  # as measured
    share: float  # of the time measured; of the readings, where times are not known
    episodes: int
    unmeasured_s: float  # within the episodes
    longest: str  # in words; empty if there is none, or times are not known

    @property
    def time_text(self) -> str:
        if not self.readings:
            return "never"
        return duration_text(self.seconds) if self.seconds else "momentary"

    @property
    def share_text(self) -> str:
        return share_text(self.share)


def share_text(share: float) -> str:
    """Never rounded to none or to all."""
    if 0 < share < 0.0005:
        return "< 0.1 %"
    return "> 99.9 %" if 0.9995 <= share < 1 else f"{share * 100:.1f} %"


def mean_over_time(series: Series, values: Floats | Marks, among: Marks) -> float:
    """Over the readings `among`, each for as long as it stands; alike, if that is not known."""
    weights = series.duration_s[among]
    return float(np.average(values[among], weights=weights if weights.any() else None))


def find_excursions(series: Series, outside: Marks, known: Marks) -> Excursions:
    """Readings that are not `known` count as missed."""
    share = mean_over_time(series, outside, known)
    indexes = np.flatnonzero(outside & known)
    if not len(indexes):
        return Excursions(0, 0, share, 0, 0, "")
    seconds = series.stands_s[indexes]
    missed_s = np.diff(series.position[indexes]) - seconds[:-1]
    came_back = np.diff(np.cumsum(known & ~outside)[indexes]) > 0
    is_broken = came_back | series.gap_after[indexes[:-1]] | (np.diff(indexes) > 1)

    # A gap does not end an episode if it is short, or shorter than what was seen on its two sides.
    stretch = np.cumsum(np.append(0, is_broken))
    seen_s = np.bincount(stretch, seconds)[stretch]
    allowed_s = np.maximum(_FEW_MISSED * seconds[:-1], seen_s[:-1] + seen_s[1:])
    is_bridged = is_broken & ~came_back & (missed_s <= allowed_s) & (seconds[:-1] > 0)
    episode = np.cumsum(np.append(0, is_broken & ~is_bridged))
    unmeasured_s = np.bincount(episode, np.append(missed_s * is_bridged, 0))
    lengths_s = np.bincount(episode, seconds) + unmeasured_s

    worst, longest = int(lengths_s.argmax()), ""
    if lengths_s[worst]:
        start = series.when(int(indexes[np.searchsorted(episode, worst)]))
        longest = f"{duration_text(lengths_s[worst])}, from {start}"
    if unmeasured_s[worst]:
        longest += f"; {duration_text(unmeasured_s[worst])} of it not measured"
    return Excursions(
        len(indexes), float(seconds.sum()), share, len(lengths_s), unmeasured_s.sum(), longest
    )
