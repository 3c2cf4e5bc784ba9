"""What every screen has. UP and DOWN move or change, OK chooses, BACK leaves."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.ui.canvas import Canvas
    from instrument.ui.navigator import Navigator


class Screen:
    def __init__(self, ui: "Navigator") -> None:
        self.ui = ui
        self.settings = ui.settings

    def draw(self, canvas: "Canvas") -> None:
        raise NotImplementedError

    def move(self, step: int) -> None:
        """UP is -1 and DOWN is +1. Repeats while the button is held."""

    def choose(self) -> None:
        """OK."""

    def choose_held(self) -> None:
        """OK, held down."""

    def back(self) -> None:
        self.ui.close()

    def keeps_awake(self) -> bool:
        """True while the user must watch it with hands off the buttons."""
        return False

    def work(self) -> bool:
        """Do a small piece of a long job. True while there is more."""
        return False

    def measured(self, now_ms: int) -> None:
        """There is a new reading."""
