"""The figures of one place's climate, as a conservator asks for them."""

from collections.abc import Callable

import numpy as np

from hygro.report import preservation
from hygro.report.equipment import Fact
from hygro.report.excursions import find_excursions, mean_over_time, share_text
from hygro.report.gaps import Floats, Marks
from hygro.report.limits import Limit, passes
from hygro.report.series import Series, duration_text
from hygro.report.shown import Shown
from hygro.report.uncertainty import spread_key

KEYS = ("t_c", "rh_pct")
_DAY_S = 86400
_LEAST_OF_A_DAY_S = 18 * 3600  # less would understate its swing
_MOST_YEARS = 9999


class Climate:
    """One place's readings, and the figures of any part of them."""

    def __init__(self, series: Series, limits: list[Limit], system: str) -> None:
        self.series, self.limits, self.system = series, limits, system
        self.everything = np.ones(len(series), bool)
        self._air = series.values["t_c"], series.values["rh_pct"]
        self._t_k, self._rh_pct = (series.values[spread_key(key)] for key in KEYS)
        self._day = series.position // _DAY_S
        self._inside, self._surely_inside = self.everything.copy(), self.everything.copy()
        for limit in limits:
            for side, bound in limit.sides():
                outside, possibly = passes(series, limit.key, side, bound)
                self._inside &= ~outside & ~np.isnan(series.values[limit.key])
                self._surely_inside &= ~possibly

    def findings(self) -> list[tuple[str, str, str, str]]:
        """Each has an id, a label, the figure, and what qualifies it."""
        worst, best = (self._years(preservation.decay_per_year, way=way) for way in (1, -1))
        index = self._years(preservation.decay_per_year)
        acetate = self._years(preservation.acetate_decay_per_year)
        inside, surely = (self._share(marks) for marks in (self._inside, self._surely_inside))
        of = "of the time" if self.series.duration_s.any() else "of the readings"
        return [
            ("index", "Preservation index", f"{index} years", f"{worst} to {best} within the ±"),
            ("acetate", "by the acetate rate law", f"{acetate} years", "as ConSciR computes it"),
            ("mould", "At risk of mould", *self._mould(preservation.mould_can_grow)),
            ("isoline", "by the lowest isoline", *self._mould(preservation.above_lowest_isoline)),
            ("inside", "Inside the limits", f"{inside} {of}", f"{surely} at the bad end of the ±"),
            ("t-swing", "Daily swing of temperature", *self._swing(Shown("t_c", self.system))),
            ("rh-swing", "Daily swing of RH", *self._swing(Shown("rh_pct", self.system))),
        ]

    def figures(self, among: Marks) -> list[str]:
        """A row of the table by month, or by place."""
        series = self.series
        measured_s = series.stands_s[among].sum()
        cells = [duration_text(measured_s) if measured_s else "–"]
        for key in KEYS:
            values, shown = series.values[key], Shown(key, self.system)
            mean = mean_over_time(series, values, among)
            cells += map(shown.number, (mean, values[among].min(), values[among].max()))
            _, swings = self._swings(key, among)
            cells.append(shown.spread(swings.max()) if len(swings) else "–")
        at_risk, possibly = self._at_risk(preservation.mould_can_grow)
        # "None" and "all" are verdicts, so they are marked unless they hold at the bad end too.
        doubts_none = possibly[among].any() and not at_risk[among].any()
        doubts_all = self._inside[among].all() and not self._surely_inside[among].all()
        return [
            *cells,
            self._years(preservation.decay_per_year, among),
            "*" * bool(doubts_none) + self._share(at_risk, among),
            "*" * bool(doubts_all) + self._share(self._inside, among),
        ]

    def _at_risk(self, model: Callable[..., Marks]) -> tuple[Marks, Marks]:
        """As read, and at the bad end of the ±."""
        marks = model(*self._air)
        return marks, marks | model(*self._moved(1, 1)) | model(*self._moved(-1, 1))

    def _moved(self, t_way: int, rh_way: int) -> tuple[Floats, Floats]:
        t_c, rh_pct = self._air
        return t_c + t_way * self._t_k, np.clip(rh_pct + rh_way * self._rh_pct, 0, 100)

    def _share(self, marks: Marks, among: Marks | None = None) -> str:
        among = self.everything if among is None else among
        return share_text(mean_over_time(self.series, marks, among))

    def _years(self, decay: Callable[..., Floats], among: Marks | None = None, way: int = 0) -> str:
        """Decay adds up, so it is the rate that is averaged and not the years."""
        among = self.everything if among is None else among
        rate = mean_over_time(self.series, decay(*self._moved(way, way)), among)
        if rate < 1 / _MOST_YEARS:
            return f"over {_MOST_YEARS:,}"
        return f"{1 / rate:,.{1 if rate > 1 / 100 else 0}f}"

    def _mould(self, model: Callable[..., Marks]) -> Fact:
        series = self.series
        read, worst = (find_excursions(series, x, self.everything) for x in self._at_risk(model))
        if not worst.readings:
            return "never", "not even at the bad end of the ±"
        amount, most = (
            f"{x.time_text} ({x.share_text})"
            if series.duration_s.any()
            else f"{x.readings:,} of {len(series):,} readings"
            for x in (read, worst)
        )
        if not read.readings:
            return "not ruled out", f"never as read, but {most} at the bad end of the ±"
        longest = f". Longest spell: {read.longest}" if read.longest else ""
        return amount, f"{most} at the bad end of the ±{longest}"

    def _swings(self, key: str, among: Marks) -> tuple[np.ndarray, Floats]:
        """Of each day with two readings or more: its first reading, and its highest less lowest."""
        indexes = np.flatnonzero(among & (self.series.axis != "line"))
        _, starts, counts = np.unique(self._day[indexes], return_index=True, return_counts=True)
        values = self.series.values[key][indexes]
        swings = np.maximum.reduceat(values, starts) - np.minimum.reduceat(values, starts)
        return indexes[starts[counts > 1]], swings[counts > 1]

    def _swing(self, shown: Shown) -> Fact:
        series = self.series
        firsts, swings = self._swings(shown.key, self.everything)
        if not len(swings):
            return "not known", "no day has two readings"
        days = (self._day - self._day[0]).astype(int)
        is_whole = np.bincount(days, series.duration_s)[days[firsts]] >= _LEAST_OF_A_DAY_S
        largest = shown.difference(swings.max())
        when = f"on {series.day(int(firsts[swings.argmax()]))}"
        if not is_whole.any():
            return f"{largest} or more", f"{when}; no day was measured for 18 hours"
        usual = shown.difference(float(np.median(swings[is_whole])))
        return f"typically {usual}", f"the largest {largest}, {when}"
