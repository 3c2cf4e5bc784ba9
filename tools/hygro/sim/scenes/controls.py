"""The knobs of a scene. Each is declared once; the page draws it from its attributes."""


class Control:
    kind = ""

    def __init__(self, key: str, label: str, default: object) -> None:
        self.key = key
        self.label = label
        self.default = default

    def check(self, value: object) -> None:
        """Raise ValueError unless the control can take this value."""

    def describe(self) -> dict:
        return dict(self.__dict__, kind=self.kind)


class Slider(Control):
    kind = "slider"

    def __init__(
        self,
        key: str,
        label: str,
        default: float,
        span: tuple[float, float],
        step: float,
        unit: str,
    ) -> None:
        super().__init__(key, label, default)
        self.lowest, self.highest = span
        self.step = step
        self.unit = unit

    def check(self, value: object) -> None:
        if not isinstance(value, (int, float)) or not self.lowest <= value <= self.highest:
            raise ValueError(f"{self.key} goes from {self.lowest} to {self.highest} {self.unit}.")


class Choice(Control):
    """One of several (value, label) options, the first unless a default is given."""

    kind = "choice"

    def __init__(self, key: str, label: str, options: tuple, default: object = None) -> None:
        super().__init__(key, label, options[0][0] if default is None else default)
        self.options = options

    def check(self, value: object) -> None:
        allowed = [option[0] for option in self.options]
        if value not in allowed:
            raise ValueError(f"{self.key} is one of {', '.join(str(one) for one in allowed)}.")


class Switch(Control):
    kind = "switch"

    def check(self, value: object) -> None:
        if not isinstance(value, bool):
            raise ValueError(f"{self.key} is true or false.")


class Action(Control):
    """A button. It calls the scene's method of the same name."""

    kind = "action"

    def __init__(self, key: str, label: str) -> None:
        super().__init__(key, label, None)
