"""The one way in which this library refuses."""


class AirError(ValueError):
    """Air that cannot exist, or lies outside the range. `reason` fits a line of the display."""

    def __init__(self, message: str, reason: str = "Impossible air") -> None:
        super().__init__(message)
        self.reason = reason
