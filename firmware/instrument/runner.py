"""The main loop: steps the instrument, sleeps in between, and outlives its failures."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board

    from instrument.app import Instrument


class Runner:
    def __init__(self, board: "Board") -> None:
        self.board = board
        # Made by the first turn, so that a failure to start is handled like any other.
        self.instrument: "Instrument | None" = None

    def turn(self) -> None:
        """Do what is due, then wait until more is. Exceptions pass through."""
        instrument = self.instrument
        if instrument is None:
            from instrument.app import Instrument

            instrument = self.instrument = Instrument(self.board)
        self.board.wait(instrument.step(), instrument.may_sleep)

    def run(self) -> None:
        try:
            while True:
                self.turn()
        except KeyboardInterrupt:
            if self.instrument:
                self.instrument.flush()
