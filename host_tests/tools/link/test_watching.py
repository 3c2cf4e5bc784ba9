"""`hygro watch` shows the air as it is now."""

import json

from hygro.link.connection import Connection
from hygro.link.watching import follow


class BoardWithBacklog:
    """A port whose board has kept a reading since its stream was last read."""

    def __init__(self):
        self.waiting = b'{"time":null,"t_c":10}\n'

    def write(self, data):
        number, command = data.strip(b"\x15\r").split(maxsplit=1)
        self.waiting += b'{"id":%s,"ok":true,"protocol":1}\n' % number
        if command.startswith(b"stream"):
            self.waiting += b'{"time":null,"t_c":30}\n'

    def read(self, _size):
        data, self.waiting = self.waiting, b""
        return data


def test_readings_that_waited_in_the_board_are_not_shown():
    board = Connection(BoardWithBacklog(), "port")
    board.greet()
    assert json.loads(next(follow(board)))["t_c"] == 30
