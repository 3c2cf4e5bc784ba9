"""The `ssl` module, for a client. The relay does the TLS; the dates go by the board's clock."""

from hygro.sim.port.hardware import Hardware
from hygro.sim.port.radio_actions import to_base64

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PROTOCOL_TLS_CLIENT = 0
CERT_NONE, CERT_REQUIRED = 0, 2

_HANDSHAKE_MS = 2000  # assumed: the arithmetic, during which nothing else runs
_core = Hardware.current.core


class SSLContext:
    def __init__(self, protocol: int) -> None:
        self.verify_mode = CERT_NONE  # as on a board, it trusts anyone unless told not to
        self._authority = b""

    def load_verify_locations(self, cafile: None = None, cadata: bytes = b"") -> None:
        if cadata[:1] != b"\x30":  # an rp2 reads DER alone
            raise ValueError("invalid cert")
        self._authority = cadata

    def wrap_socket(
        self, sock: "Any", do_handshake_on_connect: bool = True, server_hostname: str = ""
    ) -> "_SslSocket":
        verifies = self.verify_mode == CERT_REQUIRED
        if do_handshake_on_connect:
            raise NotImplementedError("a blocking handshake is not simulated")
        if verifies and not server_hostname:
            raise ValueError("CERT_REQUIRED requires server_hostname")
        sock.request("secure", server_hostname, to_base64(self._authority) if verifies else None)
        return _SslSocket(sock)


class _SslSocket:
    def __init__(self, sock: "Any") -> None:
        self._socket = sock
        self._secure = self._failed = False

    def write(self, data: bytes) -> "int | None":
        return self._socket.write(data) if self._shake_hands() else None

    def read(self, count: int) -> "bytes | None":
        return self._socket.read(count) if self._shake_hands() else None

    def close(self) -> None:
        if not self._failed:  # a failed handshake lets go of the socket, and leaves it open
            self._socket.close()

    def _shake_hands(self) -> bool:
        if not self._secure and self._socket.catch_up() and self._socket.certificate:
            _core.spend(_HANDSHAKE_MS)
            complaint, first_s, last_s = self._socket.certificate
            if not complaint and not first_s <= _core.unix_ms() // 1000 <= last_s:
                complaint = "The certificate has expired, or its validity starts in the future"
            if complaint:
                self._failed = True
                raise ValueError("\n" + complaint + "\n")
            self._secure = True
        return self._secure
