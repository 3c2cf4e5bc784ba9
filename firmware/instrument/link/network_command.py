"""The `network` command, by which MQTT is set up."""

from binascii import a2b_base64, unhexlify

from instrument.link.mqtt import CERTIFICATE, network_settings
from instrument.link.mqtt.network_settings import LONGEST_CERTIFICATE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.link.radios import Radios
    from instrument.storage.flash import Flash

_ARRIVING = CERTIFICATE + ".new"
_DER_SEQUENCE = b"\x30\x82"  # two bytes of length follow


def run(words: list[str], flash: "Flash", radios: "Radios | None") -> dict | None:
    """The fields of the reply, or None if the words make no sense."""
    if words == ["reset"]:
        network_settings.erase(flash)
    elif len(words) in (2, 3) and words[0] == "set":
        network_settings.change(flash, words[1], _unquoted("".join(words[2:])))
    elif words == ["ca", "begin"]:
        flash.remove(_ARRIVING)
    elif len(words) == 3 and words[:2] == ["ca", "add"]:
        _add_to_certificate(flash, words[2])
    elif words == ["ca", "end"]:
        _keep_certificate(flash)
    elif words:
        return None
    if words and radios:
        radios.restart_mqtt()
    return {"network": network_settings.shown(flash)}


def _unquoted(word: str) -> str:
    """A command is ASCII without spaces, so any byte of UTF-8 may be written as in %C3%BC."""
    first, *rest = word.split("%")
    try:
        if all(len(piece) >= 2 for piece in rest):
            pieces = (unhexlify(piece[:2]) + piece[2:].encode() for piece in rest)
            return first + b"".join(pieces).decode()
    except ValueError:
        pass
    raise ValueError("the value is not percent-encoded UTF-8; write % as %25")


def _add_to_certificate(flash: "Flash", base64: str) -> None:
    data = a2b_base64(base64)
    if flash.size(_ARRIVING) + len(data) > LONGEST_CERTIFICATE:
        raise ValueError("a certificate may have %d bytes at most" % LONGEST_CERTIFICATE)
    flash.append(_ARRIVING, data)


def _keep_certificate(flash: "Flash") -> None:
    start, size = flash.read(_ARRIVING, 0, 4), flash.size(_ARRIVING)
    if size <= 4 or start != _DER_SEQUENCE + (size - 4).to_bytes(2, "big"):
        raise ValueError("that is not one whole certificate in DER; the old one stays")
    flash.rename(_ARRIVING, CERTIFICATE)
