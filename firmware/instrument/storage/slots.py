"""A dictionary kept in two files that are written in turn, so that one is always whole.

Each file is one line: CRC-32 of the rest in hex, version, count of saves, JSON.
"""

import json
from binascii import crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.storage.flash import Flash


class Slots:
    def __init__(self, flash: "Flash", name: str, version: int) -> None:
        self.damaged = False  # a file was unreadable; the next save replaces it
        self.newer = False  # a file is from later firmware; the next save sets it aside
        self.loaded_version: int | None = None  # lets the owner migrate what `load` gave
        self._flash = flash
        self._name = name
        self._version = version

    def load(self) -> dict | None:
        """The last dictionary saved that is whole and not of a later version, or None."""
        values = self.loaded_version = None
        self.damaged = self.newer = False
        latest = empty = 0
        for suffix in (".a", ".b"):
            saves, version, content = self._read(suffix)
            if version > self._version:
                self.newer = True
            elif saves > latest:
                latest, self.loaded_version, values = saves, version, content
            elif saves < 0:
                self.damaged = True
            elif saves == 0:
                empty += 1
        if empty and latest > 1:  # both have been written, so one has gone
            self.damaged = True
        return values

    def load_or_mend(self, notify: "Callable[[str], None]") -> dict:
        """The same, or an empty one. Tells the user of any loss."""
        values = self.load()
        name = self._name[0].upper() + self._name[1:]
        fallback = "the defaults." if values is None else "the last good copy."
        if self.newer:
            notify(f"{name} from newer firmware kept aside. Using {fallback}")
        elif self.damaged:
            notify(f"{name} damaged. Using {fallback}")
            try:
                self.save(values or {})  # two good copies again, and one notice only
            except OSError:
                pass
        return values or {}

    def save(self, values: dict) -> None:
        """Raises OSError if the flash will not take it. What was saved before then remains."""
        counts = []
        for suffix in (".a", ".b"):
            saves, version, _ = self._read(suffix)
            if version > self._version:
                name = self._name + suffix
                self._flash.rename(name, "%s.v%d" % (name, version))
                saves = 0
            counts.append(saves)
        text = json.dumps(values, separators=(",", ":"))
        body = ("%d %d %s\n" % (self._version, max(0, *counts) + 1, text)).encode()
        suffix = ".a" if counts[0] <= counts[1] else ".b"
        self._flash.write(self._name + suffix, _checksum(body) + body)

    def erase(self) -> None:
        for suffix in (".a", ".b"):
            self._flash.remove(self._name + suffix)

    def _read(self, suffix: str) -> tuple[int, int, dict | None]:
        """Count of saves (0 for no file, -1 for a damaged one), version and content."""
        try:
            name = self._name + suffix
            # Even a failed opening takes a buffer so long that it often sets off a collection.
            data = self._flash.size(name) and self._flash.read(name)
            if not data:
                return 0, 0, None
            if data[:9] == _checksum(data[9:]):
                version, rest = data[9:].split(b" ", 1)
                if int(version) > self._version:
                    return 0, int(version), None
                saves, text = rest.split(b" ", 1)
                return int(saves), int(version), json.loads(text)
        except (OSError, ValueError):
            pass
        return -1, 0, None


def _checksum(body: bytes) -> bytes:
    return ("%08x " % crc32(body)).encode()
