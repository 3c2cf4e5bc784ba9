"""The `places` command."""

import json

from instrument.log import places

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.storage.flash import Flash
    from instrument.storage.settings import Settings


def run(words: list[str], flash: "Flash", settings: "Settings") -> dict | None:
    """The fields of the reply, or None if the words make no sense."""
    if len(words) == 2 and words[0] == "set":
        places.store(flash, _parsed(words[1]))
        settings.set("next_place", 1)
        settings.flush()
    elif words:
        return None
    names = places.load(flash)
    return {"places": [names[index] for index in range(len(names))]}


def _parsed(text: str) -> list:
    names = json.loads(text)
    if not (isinstance(names, list) and text.endswith("]")):  # MicroPython lets a list end unclosed
        return [None]
    return [_joined(name) if isinstance(name, str) else name for name in names]


def _joined(name: str) -> str:
    """JSON escapes a character beyond U+FFFF as two halves, which MicroPython leaves apart."""
    codes: list[int] = []
    for code in map(ord, name):
        if 0xDC00 <= code < 0xE000 and codes and 0xD800 <= codes[-1] < 0xDC00:
            code = 0x10000 + (codes.pop() - 0xD800 << 10) + code - 0xDC00
        codes.append(code)
    return "".join(map(chr, codes))
