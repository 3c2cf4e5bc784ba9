"""A socket for an emulated Pico, with a broker in it that accepts everything at once."""

AF_INET, SOCK_STREAM, SOCK_DGRAM = 2, 1, 2

logged = 0  # readings that came on the log's topic


class socket:
    def __init__(self, family: int, kind: int) -> None:
        self._unread = b""

    def setblocking(self, flag: bool) -> None:
        pass

    def connect(self, address: tuple[str, int]) -> None:
        pass

    def close(self) -> None:
        pass

    def read(self, size: int) -> bytes | None:
        data, self._unread = self._unread[:size], self._unread[size:]
        return data or None

    def write(self, data: bytes) -> int:
        """It takes one whole packet, shorter than 16 kB."""
        global logged
        if data[0] == 0x10:  # CONNECT
            self._unread = b"\x20\x02\x00\x00"
        elif data[0] == 0xC0:  # PINGREQ
            self._unread = b"\xd0\x00"
        else:  # PUBLISH
            topic_start = 4 if data[1] < 128 else 5
            topic_end = topic_start + data[topic_start - 1]
            self._unread = b"\x40\x02" + data[topic_end : topic_end + 2]
            logged += data[topic_end - 4 : topic_end] == b"/log"
        return len(data)
