"""A name that the user chose, as far as the display's font and width can show it."""

from drivers import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.ui.canvas import Canvas

_FIRST_ACCENTED = const(0xC0)
_PLAIN_LETTERS = (  # for U+00C0 to U+017F
    "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYTsaaaaaaaceeeeiiiidnooooo/ouuuuyty"
    "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIiJjJjKkkLlLlLlL"
    "lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs"
)


def fitted(canvas: "Canvas", name: str, width: int) -> str:
    """Names mostly differ at an end, as "Bedroom 1" and "Bedroom 2" do, so the middle gives way."""
    text = name = "".join(map(_shown, name))
    kept = len(name)
    while canvas.measure(text) > width:
        kept -= 1
        text = name[: kept - kept // 3] + ".." + name[len(name) - kept // 3 :]
    return text


def _shown(character: str) -> str:
    if character <= "~" or character == "°":
        return character
    index = ord(character) - _FIRST_ACCENTED
    return _PLAIN_LETTERS[index] if 0 <= index < len(_PLAIN_LETTERS) else "?"
