"""The record of the last failure, kept as plain text for `hygro doctor`."""

from drivers import const
from instrument import VERSION
from instrument.storage.flash import Flash

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board

NAME = "crash.txt"
_HEADING = "hygro crash 1\nfailures: "
_LONGEST_CAUSE = const(700)


def save(board: "Board", cause: str) -> None:
    flash = Flash(board.data_path)
    failures = _count(read(flash)) + 1
    # The end of a traceback says the most.
    record = "%s%d\nfirmware: %s\n\n%s" % (_HEADING, failures, VERSION, cause[-_LONGEST_CAUSE:])
    flash.write(NAME, record.encode())


def read(flash: Flash) -> str | None:
    try:
        # Reading takes as much RAM as is asked for, in one piece.
        return flash.read(NAME, 0, min(flash.size(NAME), 4 * _LONGEST_CAUSE)).decode() or None
    except UnicodeError:
        return "The crash record is damaged.\n"


def clear(flash: Flash) -> None:
    flash.remove(NAME)


def _count(record: str | None) -> int:
    if not record or not record.startswith(_HEADING):
        return 0
    digits = record[len(_HEADING) :].split("\n")[0]
    return int(digits) if digits.isdigit() else 0
