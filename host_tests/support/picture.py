"""Reads the simulated glass as a person would: by the shapes of the letters."""

import runpy
from functools import cache
from pathlib import Path

GENERATOR = Path(__file__).parents[2] / "tools" / "generate" / "fonts.py"
_MARK = 0xFF << 56


@cache
def fonts():
    """The glyphs as designed, not as the firmware unpacks them."""
    return runpy.run_path(str(GENERATOR))["glyph_sets"]()


class Picture:
    def __init__(self, frame):
        self.columns = [int.from_bytes(frame[x::128], "little") for x in range(128)]

    def __contains__(self, text):
        for glyphs, height, gap in fonts().values():
            if all(character in glyphs for character in text):
                shape = [column for c in text for column in glyphs[c] + [0] * gap][:-gap]
                if self._has(shape, height):
                    return True
        return False

    def is_selected(self, label):
        """Whether a menu's light bar starts with these whole words."""
        glyphs, height, _ = fonts()["SMALL"]
        shape = [0, 0] + [column for c in label for column in glyphs[c] + [0]] + [0]
        return any(band[: len(shape)] == shape for band in list(self._bands(height))[1::2])

    def large_number(self):
        """The large digits at the left of the reading."""
        for name, y in (("LARGE", 21), ("MEDIUM", 26)):
            glyphs, height, gap = fonts()[name]
            band = [column >> y & (1 << height) - 1 for column in self.columns]
            text = ""
            while found := [c for c, g in glyphs.items() if c != " " and band[: len(g)] == g]:
                text += found[0]
                band = band[len(glyphs[found[0]]) + gap :]
            if text:
                return text
        return None

    def number_after(self, words):
        """In small type, at the uppermost place where the words stand."""
        glyphs, height, gap = fonts()["SMALL"]
        shape = [column for c in words for column in glyphs[c] + [0] * gap]
        for band in self._bands(height):
            for x in (x for x in range(128) if band[x : x + len(shape)] == shape):
                rest, text = band[x + len(shape) :], ""
                while found := [c for c in "0123456789." if rest[: len(glyphs[c])] == glyphs[c]]:
                    text += found[0]
                    rest = rest[len(glyphs[found[0]]) + gap :]
                return float(text)
        return None

    def __repr__(self):
        return "\n" + "\n".join(
            "".join(" ▀▄█"[column >> y & 3] for column in self.columns) for y in range(0, 64, 2)
        )

    def _bands(self, height):
        mask = (1 << height) - 1
        for y in range(65 - height):
            band = [column >> y & mask for column in self.columns]
            yield band
            yield [column ^ mask for column in band]

    def _has(self, shape, height):
        """At any height, light or dark. Each column is 8 bytes, and a mark keeps them in step."""
        wanted = _packed(column | _MARK for column in shape)
        whole, mask, marks = (
            int.from_bytes(_packed(columns), "little")
            for columns in (self.columns, [(1 << height) - 1] * 128, [_MARK] * 128)
        )
        bands = (whole >> y & mask | marks for y in range(65 - height))
        return any(
            wanted in one.to_bytes(1024, "little") for band in bands for one in (band, band ^ mask)
        )


def _packed(columns):
    return b"".join(column.to_bytes(8, "little") for column in columns)
