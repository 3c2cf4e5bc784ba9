"""Runs inside MicroPython: fails the firmware when text is clipped, touched or lacks a glyph."""

from framebuf import MONO_VLSB, FrameBuffer

from instrument.ui.fonts import LARGE, MEDIUM, SMALL


def guard(instrument):
    canvas, display = instrument.ui.canvas, instrument.display
    write, show = canvas.write, display.show
    written = []
    known = {font[0]: set() for font in (SMALL, MEDIUM, LARGE)}

    def copy_of(x, y, width, height, fill=None):
        data = bytearray(width * ((height + 7) // 8))
        frame = FrameBuffer(data, width, height, MONO_VLSB)
        if fill is None:
            frame.blit(canvas, -x, -y)
        else:
            frame.fill(fill)
        return data

    def checked_write(text, x, y, font=SMALL):
        if not text:
            return x
        for character in set(text) - known[font[0]]:
            assert canvas.measure(character, font), "no glyph for %r in %r" % (character, text)
            known[font[0]].add(character)
        width, height = canvas.measure(text, font), font[0]
        assert 0 <= x <= 128 - width and 0 <= y <= 64 - height, "clipped: %r" % text
        # The ground must be all dark or all light, for a pixel to either side as well.
        left = max(x - 1, 0)
        box = (left, y, min(x + width + 1, 128) - left, height)
        ground = copy_of(*box)
        assert not any(ground) or ground == copy_of(*box, fill=1), "overlap: %r" % text
        end = write(text, x, y, font)
        assert end == x + width + font[1], "not as wide as measured: %r" % text
        written.append((text, box, copy_of(*box)))
        return end

    def check_layout():
        for text, box, pixels in written:
            assert copy_of(*box) == pixels, "drawn over: %r" % text
        written.clear()

    def checked_show():
        check_layout()
        show()

    canvas.write, display.show = checked_write, checked_show
    return check_layout
