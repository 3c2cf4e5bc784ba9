"""The 128x64 picture, with proportional text.

A font is one bytes object: height, gap between glyphs, first code, number of codes; each code's
first column, 16 bits; then the columns, top byte first. A character's code is the last byte of its
UTF-8. The bytes before that have no width, so text needs no decoding.
"""

import struct

from framebuf import MONO_VLSB, FrameBuffer

from instrument.ui.fonts import SMALL

WIDTH = 128
HEIGHT = 64
LINE = 9  # from one line of small text to the next


# compile: viper
def _set_type(frame: bytearray, font: bytes, text: str, x: int, y: int) -> int:
    """Invert the frame under the text, and return where it ends. A negative y only measures."""
    encoded = text.encode()
    codes: bytes = encoded
    length: int = len(encoded)
    pages = (font[0] + 7) >> 3
    columns_at = 6 + 2 * font[3]
    shift = y & 7
    for index in range(length):
        code = codes[index] - font[2]
        if code < 0 or code >= font[3]:
            continue
        first = font[4 + 2 * code] | font[5 + 2 * code] << 8
        end = font[6 + 2 * code] | font[7 + 2 * code] << 8
        if first == end or y < 0 or x < 0 or x + end - first - font[1] > 128:
            x += end - first
            continue
        source = columns_at + first * pages
        while first < end - font[1]:
            target = (y >> 3 << 7) + x
            stop = source + pages
            bits = 0
            while (source < stop or bits != 0) and target < 1024:
                if source < stop:
                    bits |= font[source] << shift
                    source += 1
                frame[target] = frame[target] ^ (bits & 255)
                bits >>= 8
                target += 128
            source = stop
            first += 1
            x += 1
        x += font[1]
    return x


class Canvas(FrameBuffer):
    def __init__(self, frame: bytearray) -> None:
        super().__init__(frame, WIDTH, HEIGHT, MONO_VLSB)
        self._frame = frame

    def wipe(self) -> None:
        """An empty string, padded with zeros: `fill` takes nearly a millisecond."""
        struct.pack_into("1024s", self._frame, 0, b"")

    def measure(self, text: str, font: bytes = SMALL) -> int:
        return max(_set_type(self._frame, font, text, 0, -1) - font[1], 0)

    def write(self, text: str, x: int, y: int, font: bytes = SMALL) -> int:
        """Light on dark or dark on light, whichever is under it. Returns the x that follows."""
        return _set_type(self._frame, font, text, x, y)

    def write_right(self, text: str, y: int, right: int = WIDTH, font: bytes = SMALL) -> None:
        self.write(text, right - self.measure(text, font), y, font)

    def write_centred(self, text: str, y: int, font: bytes = SMALL) -> None:
        self.write(text, (WIDTH - self.measure(text, font)) // 2, y, font)

    def banner(self, text: str, y: int) -> None:
        self.fill_rect(0, y, WIDTH, LINE, 1)
        self.write_centred(text, y + 1)

    def heading(self, title: str, aside: str = "") -> None:
        self.write(title, 0, 0)
        self.write_right(aside, 0)
        self.hline(0, 9, WIDTH, 1)

    def scroll_bar(self, first: int, shown: int, total: int) -> None:
        if total > shown:
            length = max(52 * shown // total, 4)
            self.fill_rect(WIDTH - 2, 12 + (52 - length) * first // (total - shown), 2, length, 1)

    def notice(self, text: str) -> None:
        self.rect(0, 0, WIDTH, HEIGHT, 1)
        lines = self.wrap(text, WIDTH - 10)[:6]
        for index, line in enumerate(lines):
            self.write_centred(line, (HEIGHT + 2 - LINE * len(lines)) // 2 + LINE * index)

    def wrap(self, text: str, width: int) -> list[str]:
        lines = []
        for paragraph in text.split("\n"):
            if self.measure(paragraph) <= width:
                lines.append(paragraph)
                continue
            line = ""
            for word in paragraph.split(" "):
                longer = line + " " + word if line else word
                if self.measure(longer) > width:
                    if line:
                        lines.append(line)
                    longer = word
                    while self.measure(longer) > width:
                        lines.append(longer[: width // 6])  # no glyph is wider than six
                        longer = longer[width // 6 :]
                line = longer
            lines.append(line)
        return lines
