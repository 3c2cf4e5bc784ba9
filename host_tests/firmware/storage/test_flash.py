import io
import itertools
import sys
from unittest.mock import MagicMock

import pytest

from instrument.storage import flash


def test_ctrl_c_at_any_line_leaves_no_file_open_for_the_collector():
    """Closing it then would commit its truncation, over whatever had been saved since."""
    for line in itertools.count():
        vfs, lines = MagicMock(), itertools.count()

        def interrupt(frame, event, _, lines=lines, line=line):
            if frame.f_code.co_filename != flash.__file__:
                return None
            if event == "line" and next(lines) == line:
                raise KeyboardInterrupt
            return interrupt

        store = flash.Flash("/data", vfs=vfs)
        sys.settrace(interrupt)
        try:
            store.write("open.hyg", b"readings")
            break
        except KeyboardInterrupt:
            assert vfs.open.called == vfs.open.return_value.__enter__.called
        finally:
            sys.settrace(None)
    assert line > 4


def test_files_open_in_the_ram_that_was_set_aside_until_that_is_gone():
    def open_file(path, mode):
        if len(store._spares) > most_held:
            raise MemoryError
        return io.BytesIO(b"readings")

    store = flash.Flash("/data", vfs=MagicMock(open=open_file))
    for most_held in (1, 0):
        store.keep_room()
        assert min(map(len, store._spares)) >= 1148  # what MicroPython asks for a file on a Pico
        assert store.read("open.hyg") == b"readings"
        assert len(store._spares) == most_held
    most_held = -1
    with pytest.raises(MemoryError):
        store.read("open.hyg")
