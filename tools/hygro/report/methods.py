"""The methods of ISO 8573-3, and the ranges that each may be used in."""

from typing import NamedTuple

Range = tuple[float, float]


class Method(NamedTuple):
    name: str
    usual_uncertainty_k: Range | None
    dew_point_c: Range | None  # None where the range is one of RH
    gauge_bar: Range
    air_c: Range
    rh_pct: Range = (0, 100)

    def description(self) -> str:
        if self.usual_uncertainty_k is None:
            return self.name
        least, most = self.usual_uncertainty_k
        return f"{self.name}, for which the standard lists ±{least} to ±{most} K"


METHODS = {
    "capacitive": Method("capacitive sensor", (2, 5), (-80, 40), (0, 20), (-30, 50)),
    "conductive": Method("conductive sensor", (2, 5), (-40, 25), (0, 20), (-30, 50)),
    "resistive": Method("resistive sensor", (2, 5), (-40, 25), (0, 20), (0, 50)),
    "mirror": Method("chilled mirror, by eye", (0.2, 1), (-20, 25), (0, 200), (0, 50)),
    "automatic mirror": Method("chilled mirror, automatic", (0.2, 1), (-80, 25), (0, 20), (0, 50)),
    "chemical": Method("chemical tube", (1, 2), (-65, 35), (0, 0), (0, 40)),
    "laser": Method("laser spectroscopy", None, (-80, 60), (0, 0), (0, 40)),
    "psychrometer": Method("psychrometer", (2, 5), None, (0, 0), (0, 100), (5, 100)),
}
