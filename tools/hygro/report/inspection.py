"""GO or NO GO for one reading of a surface, by the instrument's own rule."""

from typing import NamedTuple

from hygro.files.row import Row
from hygro.report.limits import Limit
from hygro.report.shown import Shown, signed
from hygro.report.uncertainty import MARGIN, Accuracy
from instrument.measure.verdict import FAIL, PASS, UNDECIDED, guard_band
from instrument.storage.settings_table import defaults

_USUAL_MARGIN_K = defaults()["margin_k"]
_MOST_PLACES = 3  # to which a verdict is judged
_WORDS = {MARGIN: "margin", "rh_pct": "RH", "t_c": "air", "probe_c": "surface"}


class Check(NamedTuple):
    """One quantity against one side of its limit."""

    key: str
    side: str  # on which it fails: "below" or "above"
    bound: float
    value: float | None
    spread: float | None

    @property
    def verdict(self) -> int:
        # Without a ±, a margin is the least possible. Anything else shows nothing.
        if self.value is None or (self.spread is None and self.key != MARGIN):
            return UNDECIDED
        sign = 1 if self.side == "below" else -1
        return guard_band(sign * self.value, self.spread, sign * self.bound)

    def reason(self, system: str) -> str:
        """Why it did not pass."""
        shown = Shown(self.key, system)
        name = _WORDS.get(self.key, shown.label.lower())
        if self.value is None:
            return f"no {_WORDS['probe_c'] if self.key == MARGIN else name} reading"
        bound = shown.text(self.bound).replace(" ", "\N{NO-BREAK SPACE}")
        return f"{name} {'' if self.verdict == FAIL else 'may be '}{self.side} {bound}"


class Inspection(NamedTuple):
    row: Row
    checks: list[Check]  # the least margin first

    @property
    def verdict(self) -> int:
        return min(check.verdict for check in self.checks)

    @property
    def margin(self) -> Check:
        return self.checks[0]

    def reasons(self, system: str) -> list[str]:
        return list(dict.fromkeys(x.reason(system) for x in self.checks if x.verdict != PASS))

    def digits(self, key: str, value: float | None, system: str) -> tuple[str, str]:
        """A value and its ±, with more decimals where rounding would contradict the verdict."""
        shown, checks = Shown(key, system), [x for x in self.checks if x.key == key]
        if value is None or not checks:
            return shown.number(value), "–"
        spread = checks[0].spread
        if spread is None:  # a lower bound, which rounding must not raise
            return signed(shown.convert(value) - 0.5 / 10**shown.places, shown.places), "–"
        number, band = shown.convert(value), spread / shown.size

        def agrees(places: int) -> bool:
            printed = {"value": round(number, places), "spread": round(band, places)}
            return all(
                x._replace(bound=shown.convert(x.bound), **printed).verdict == x.verdict
                for x in checks
            )

        places = next(filter(agrees, range(shown.places, _MOST_PLACES)), _MOST_PLACES)
        return signed(number, places), f"±{band:.{places}f}"


def limits_for(row: Row, given: list[Limit]) -> list[Limit]:
    """Those that the instrument was set to, unless the command line gives others."""
    setup = row.setup or {}
    least_k, highest_pct = (
        value if isinstance(value := setup.get(name), int | float) else None
        for name in ("margin_k", "highest_rh_pct")
    )
    own = [Limit(MARGIN, _USUAL_MARGIN_K if least_k is None else least_k, None)]
    own += [] if highest_pct is None else [Limit("rh_pct", None, highest_pct)]
    replaced = {(limit.key, side) for limit in given for side, _ in limit.sides()}
    kept = [limit for limit in own if (limit.key, limit.sides()[0][0]) not in replaced]
    return sorted(kept + given, key=lambda limit: (limit.key != MARGIN, limit.lowest is None))


def inspect(row: Row, limits: list[Limit], accuracy: Accuracy) -> Inspection:
    checks = []
    for limit in limits:
        if limit.key == MARGIN:
            value, spread = accuracy.margin(row)
        else:
            value, spread = row.value(limit.key), accuracy.of(row, limit.key)
        checks += [Check(limit.key, *side, value, spread) for side in limit.sides()]
    return Inspection(row, checks)
