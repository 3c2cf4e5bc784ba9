"""The REPL's serial line, from the board's side, with a computer that may stop reading."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_CTRL_C = b"\x03"
_UART_BYTE_MS = 10_000 / 115_200
_UART_FIFO_BYTES = 128
# The bytes that fit in the buffer, and how long a write to a full one waits. Only rp2 says that
# it is full when polled, and only the serial-JTAG unit stops waiting after the first time.
KINDS = {"rp2_usb": (256, 500), "esp32_usb": (256, 500), "jtag": (64, 200), "uart": (0, 0)}


class Console:
    def __init__(
        self, kind: str, now_ms: "Callable[[], float]", spend: "Callable[[float], None]"
    ) -> None:
        self._kind = kind
        self._now_ms = now_ms
        self._spend = spend
        self.host_reading = True
        self.to_host = bytearray()
        self.deliver: "Callable[[bytes | bytearray], None]" = lambda data: self.to_host.extend(data)
        self.stalled_ms = 0
        self.captured: "bytearray | None" = None  # takes print's output in the host's place
        self.reset()

    def reset(self) -> None:
        self.interrupted = False
        self.waiting_bytes = 0
        self._input = b""
        self._buffered = bytearray()
        self._gave_up = False
        self._uart_idle_ms = 0.0

    def set_host_reading(self, reading: bool) -> None:
        self.host_reading = reading
        if reading:
            self.deliver(self._buffered)
            self._buffered = bytearray()
            self._gave_up = False

    def receive(self, data: bytes, interruptible: bool) -> None:
        data = self._input[len(self._input) - self.waiting_bytes :] + data
        if interruptible and _CTRL_C in data:
            self.interrupted = True
            data = data[data.rfind(_CTRL_C) + 1 :]  # it also empties the buffer
        self._input, self.waiting_bytes = data, len(data)

    def read(self, count: int) -> bytes:
        """At most `count` of the bytes that have arrived."""
        start = len(self._input) - self.waiting_bytes
        data = self._input[start : start + count]
        self.waiting_bytes -= len(data)
        return data

    def peek(self) -> bytes:
        """The next byte, if one has arrived, which stays to be read."""
        start = len(self._input) - self.waiting_bytes
        return self._input[start : start + 1]

    def claims_room(self) -> bool:
        if self.host_reading or self._kind != "rp2_usb":
            return True
        return len(self._buffered) < KINDS[self._kind][0]

    def write(self, data: bytes) -> int:
        if self._kind != "rp2_usb":
            self._wait_for_uart(len(data))
        if self.host_reading:
            self.deliver(data)
            return len(data)
        buffer_bytes, timeout_ms = KINDS[self._kind]
        taken = data[: buffer_bytes - len(self._buffered)]
        self._buffered.extend(taken)
        if len(taken) < len(data) and not self._gave_up:
            self._gave_up = self._kind == "jtag"
            self.stalled_ms += timeout_ms
            self._spend(timeout_ms)
        return len(taken) if self._kind == "rp2_usb" else len(taken) or len(data)

    def write_text(self, text: str) -> None:
        if self.captured is None:
            self.write(text.replace("\n", "\r\n").encode())
        else:
            self.captured.extend(text.encode())

    def _wait_for_uart(self, count: int) -> None:
        """Every esp32 also sends its output at 115200 baud, whether or not anyone listens."""
        now_ms = self._now_ms()
        self._uart_idle_ms = max(self._uart_idle_ms, now_ms) + count * _UART_BYTE_MS
        blocked_ms = self._uart_idle_ms - now_ms - _UART_FIFO_BYTES * _UART_BYTE_MS
        if blocked_ms > 0:
            self._spend(blocked_ms)
