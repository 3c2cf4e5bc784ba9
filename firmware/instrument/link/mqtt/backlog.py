"""The logged readings that the broker has yet to take. The log itself is the queue."""

from drivers import const
from instrument.storage.slots import Slots

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.log.recorder import Recorder
    from instrument.storage.flash import Flash

VERSION = 1
_NAME = "published"
_FIRST_RUN = const(1)  # run 0 holds the spot readings
_AT_A_TIME = const(20)


class Backlog:
    """`place` is the run and the index of the first reading that has not been delivered."""

    def __init__(self, recorder: "Recorder") -> None:
        self._recorder = recorder
        self._flash = recorder.flash
        self._slots = Slots(self._flash, _NAME, VERSION)
        self._at_end = False  # of a log that is not growing
        stored = self._slots.load()
        self._saved = (stored["run"], stored["index"]) if stored else None
        self.place: tuple[int, int] = self._saved or self._end_of_log()
        self.save()

    def follow_recorder(self) -> None:
        """Call at every step. An erased run's number is used again, and that run is all new."""
        recorder = self._recorder
        if recorder.running:
            self._at_end = False
            if (recorder.run_number, recorder.count) < self.place:
                self.place = (recorder.run_number, 0)
                self.save()

    def next_readings(self) -> list[tuple]:
        """A few from `place` on: the place of each, and what `Run.readings` gives.

        They are taken all at once, because the recorder moves readings from file to file.
        """
        if self._at_end:
            return []
        from instrument.log import runs

        for number in runs.numbers(self._flash):
            if number >= self.place[0]:
                run = runs.Run(self._flash, number)
                index = max(self.place[1] if number == self.place[0] else 0, run.first)
                self.place = (number, index)
                if index < run.first + run.count:
                    next(run.readings(), None)  # once it knows the setup, it seeks by bisection
                    places = [(number, index + ahead) for ahead in range(_AT_A_TIME)]
                    readings = list(zip(places, run.readings(index - run.first)))
                    if readings:
                        return readings
        self._at_end = not self._recorder.running
        return []

    def advance(self, delivered: tuple[int, int]) -> bool:
        """Pass the reading at that place. False if the log has been erased meanwhile."""
        if delivered != self.place:
            return False
        self.place = (delivered[0], delivered[1] + 1)
        return True

    def save(self) -> None:
        """After a restart, what was delivered since this is delivered again."""
        try:
            if self.place != self._saved:
                self._slots.save({"run": self.place[0], "index": self.place[1]})
                self._saved = self.place
        except OSError:
            pass  # a full flash costs only repeats

    def _end_of_log(self) -> tuple[int, int]:
        from instrument.log import runs

        recorder = self._recorder
        recorder.flush()  # or a power cut could put the end of the log before this
        if recorder.running:
            return recorder.run_number, recorder.count
        return max([_FIRST_RUN - 1] + runs.numbers(self._flash)) + 1, 0


def forget(flash: "Flash") -> None:
    """MQTT is turned off. What is logged from now on is not owed to any broker."""
    try:
        Slots(flash, _NAME, VERSION).erase()
    except OSError:
        pass
