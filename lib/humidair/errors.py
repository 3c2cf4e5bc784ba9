"""The one way in which this library refuses."""


class AirError(ValueError):
    """Air that cannot exist, or lies outside the range. `reason` fits a line of the display."""

    def __init__(self, message: str, reason: str = "Impossible air") -> None:
        super().__init__(message)
        self.reason = reason


# compile: on demand
def too_wet(log_share: int) -> None:
    """Refuse air in which the vapour's share of the pressure has this log."""
    if log_share < 0:
        raise AirError("the mixing ratio would be over 1000 g/kg", "Over 1000 g/kg")
    raise AirError("the vapour would reach the total pressure: water boils", "Above boiling")
