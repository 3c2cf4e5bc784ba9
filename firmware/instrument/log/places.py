"""The list of places at which single readings are saved."""

from drivers import const
from instrument.storage.slots import Slots

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from instrument.storage.flash import Flash
    from instrument.storage.settings import Settings

PLACES_VERSION = 1
MOST_PLACES = 99
LONGEST_NAME = 40  # characters, whose UTF-8 a batch can count in one byte

# Numbers come first, so that no reading gets a name that nobody chose.
_NUMBERED = const(40)
_NAMED = (
    "Gallery",
    "Store",
    "Canopy",
    "Return air",
    "Supply air",
    "Outside",
    "Unaffected room",
    "Affected room",
    "Dehu in",
    "Dehu out",
)


def load(flash: "Flash") -> "list[str] | Defaults":
    stored = Slots(flash, "places", PLACES_VERSION).load()
    return stored["places"] if stored and stored["places"] else Defaults()


def next_index(names: "list[str] | Defaults", settings: "Settings") -> int:
    return min(settings["next_place"], len(names)) - 1


class Defaults:
    """Reads as a list, but makes no name until it is asked for: the menu needs only one."""

    def __len__(self) -> int:
        return _NUMBERED + len(_NAMED)

    def __getitem__(self, index: int) -> str:
        return f"Place {index + 1}" if index < _NUMBERED else _NAMED[index - _NUMBERED]


def check(names: "Any") -> None:
    """Raises ValueError, in words for the user."""
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise ValueError('the places must be a JSON list of strings, as in ["Attic","Cellar"]')
    if len(names) > MOST_PLACES:
        raise ValueError(f"there are {len(names)} places; give at most {MOST_PLACES}")
    for number, name in enumerate(names, 1):
        if not name.strip() or len(name) > LONGEST_NAME:
            raise ValueError(f"the name of place {number} must have 1 to {LONGEST_NAME} characters")
        for code in map(ord, name):
            if code < 32 or 127 <= code < 160 or 0xD800 <= code < 0xE000:
                raise ValueError(f"the name of place {number} must be plain text on one line")


def store(flash: "Flash", names: list[str]) -> None:
    """An empty list brings back the defaults. Raises ValueError or OSError."""
    check(names)
    Slots(flash, "places", PLACES_VERSION).save({"places": names})
