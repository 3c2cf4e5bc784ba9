"""A board's Wi-Fi and MQTT settings, and the state of its radio."""

import base64
import getpass
import ssl
import sys
import time
from pathlib import Path
from typing import Any
from urllib.parse import quote

from hygro.errors import UserError
from hygro.link.connection import Connection, Refused
from instrument.link.mqtt.network_settings import LONGEST_CERTIFICATE, PASSWORDS, TABLE

CERTIFICATE_KEY = "mqtt_ca"
KEYS = (*TABLE, CERTIFICATE_KEY)
_PIECE_BYTES = 576
_LARGEST_FILE_BYTES = 1 << 16
_START_S = 45  # for Wi-Fi to fail, or the broker to stay silent
_LOOK_S = 0.25


def shown(board: Connection) -> dict[str, Any]:
    return _ask(board, "network")["network"]


def allowed(key: str) -> str:
    return "a certificate's file, in PEM or DER" if key == CERTIFICATE_KEY else TABLE[key][2]


def change(board: Connection, key: str, text: str) -> dict[str, Any]:
    """No text restores the default. Gives all the settings, as `shown` does."""
    if key == CERTIFICATE_KEY:
        return _send_certificate(board, text)
    if key in PASSWORDS and text == "-":
        text = getpass.getpass(f"{key}: ") if sys.stdin.isatty() else sys.stdin.readline()
        text = text.rstrip("\r\n")
    word = quote(text, safe="", errors="surrogateescape")
    return _ask(board, f"network set {key} {word}")["network"]


def erase(board: Connection) -> None:
    _ask(board, "network reset")


def radio_state(board: Connection) -> dict[str, Any]:
    """Waits for a radio that is starting."""
    deadline = time.monotonic() + _START_S
    while True:
        reply = _ask(board, "radio")
        starting = any(part["state"] == "starting" for part in reply.values())
        if not starting or time.monotonic() > deadline:
            return reply
        time.sleep(_LOOK_S)


def _ask(board: Connection, command: str) -> dict[str, Any]:
    try:
        return board.ask(command)
    except Refused as refusal:
        if "unknown command" in str(refusal):
            raise UserError("this firmware has no radio; upgrade it with `hygro flash`")
        raise


def _send_certificate(board: Connection, name: str) -> dict[str, Any]:
    """Whoever gives one means TLS to be used."""
    if not name:
        raise UserError("name the certificate's file; to do without TLS, set mqtt_tls to off")
    data = _read_certificate(Path(name))
    _ask(board, "network ca begin")
    for start in range(0, len(data), _PIECE_BYTES):
        board.ask("network ca add " + base64.b64encode(data[start : start + _PIECE_BYTES]).decode())
    board.ask("network ca end")
    return change(board, "mqtt_tls", "on")


def _read_certificate(path: Path) -> bytes:
    with open(path, "rb") as file:
        data = file.read(_LARGEST_FILE_BYTES)
    text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "latin-1", "replace")
    _, *bodies = text.split(ssl.PEM_HEADER)
    cure = "give the one certificate of the authority that signed the broker's, in PEM or DER"
    if len(bodies) > 1:
        raise UserError(f"{path} holds several certificates; {cure}")
    try:
        if bodies:
            data = base64.b64decode(bodies[0].partition(ssl.PEM_FOOTER)[0])
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(cadata=data)
    except (ValueError, ssl.SSLError) as error:
        raise UserError(f"{path} is not a certificate; {cure}") from error
    if len(data) > LONGEST_CERTIFICATE:
        raise UserError(f"{path} is larger than the {LONGEST_CERTIFICATE} bytes that fit; {cure}")
    return data
