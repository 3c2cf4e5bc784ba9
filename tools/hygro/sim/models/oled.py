"""SSD1306, SSD1315 and SH1106 controllers behind a 128x64 panel, after their datasheets."""

from hygro.sim.models.chip import I2CChip

WIDTH, HEIGHT, PAGES = 128, 64, 8

_HORIZONTAL, _VERTICAL, _PAGE_MODE = 0, 1, 2
_CONTRAST, _MULTIPLEX, _OFFSET, _COM_PINS = 0x81, 0xA8, 0xD3, 0xDA
_ALTERNATE_ROWS, _SWAP_SIDES = 0x10, 0x20
_ARGUMENTS = {_CONTRAST: 1, _MULTIPLEX: 1, _OFFSET: 1, _COM_PINS: 1, 0xD5: 1, 0xD9: 1, 0xDB: 1}
# Memory holds rubbish at power-up, and shows it wherever a driver fails to draw.
_RUBBISH = bytes(index * index * 37 % 251 for index in range(132)) * 2


class Oled(I2CChip):
    role = "display"
    address = 0x3C
    bytes_received = 0

    _columns = WIDTH
    _first_column = 0  # the one at the left edge of the glass
    _argument_counts = _ARGUMENTS

    def power_up(self) -> None:
        self.on = False
        self.contrast = 0x7F
        self._memory = [
            bytearray(_RUBBISH[page * 13 : page * 13 + self._columns]) for page in range(PAGES)
        ]
        self._page = self._column = 0
        self._command: list[int] = []  # one may be spread over several writes
        self._pump = False
        self._inverted = self._all_lit = False
        # Panels are mounted so that both of these must be on for an upright picture.
        self._columns_reversed = self._rows_reversed = False
        self._start_line = self._offset = 0
        self._rows = HEIGHT
        self._com_pins = _ALTERNATE_ROWS

    def write(self, data: bytes) -> bool:
        self.bytes_received += len(data)
        index = 0
        while index < len(data):
            control = data[index]
            end = index + 2 if control & 0x80 else len(data)
            if control & 0x40:
                self._draw(data[index + 1 : end])
            else:
                for byte in data[index + 1 : end]:
                    self._take_command_byte(byte)
            index = end
        return True

    def read(self, count: int) -> bytes:
        return (b"\x00" if self.on else b"\x40") * count

    def describe(self, data: bytes, reading: bool) -> str:
        if reading or not data:
            return "status" if reading else "is anyone there?"
        index = 0
        while index < len(data) and data[index] == 0x80:
            index += 2
        if index < len(data) and data[index] & 0x40:
            return f"{len(data) - index - 1} columns of 8 pixels"
        if len(data) <= 4 and len(data) > 1 and data[1] & 0xF8 == 0xB0:
            return f"go to page {self._page}, column {self._column}"
        return "set-up commands"

    def frame(self) -> bytes:
        """What the glass shows: 8 pages of 128 bytes, each byte 8 pixels with bit 0 on top."""
        if not (self.on and self._pump) or self.fault:
            return bytes(WIDTH * PAGES)
        first = self._first_column
        pages = [bytes(page[first : first + WIDTH]) for page in self._memory]
        if not self._columns_reversed:
            pages = [bytes(reversed(page)) for page in pages]
        picture = b"".join(pages)
        if self._all_lit or self._inverted:
            picture = bytes(0xFF if self._all_lit else byte ^ 0xFF for byte in picture)
        scan = (self._rows_reversed, self._rows, self._start_line + self._offset, self._com_pins)
        return picture if scan == (True, HEIGHT, 0, _ALTERNATE_ROWS) else self._scanned(picture)

    def _scanned(self, picture: bytes) -> bytes:
        glass = bytearray(len(picture))
        for step in range(self._rows):
            row = (step + self._start_line + self._offset) % HEIGHT
            line = self._rows - 1 - step if self._rows_reversed else step
            if not self._com_pins & _ALTERNATE_ROWS:  # the panel interleaves its two sides
                line = line % 32 * 2 + line // 32
            y = HEIGHT - 1 - (line ^ 1 if self._com_pins & _SWAP_SIDES else line)
            for x in range(WIDTH):
                glass[y // 8 * WIDTH + x] |= (picture[row // 8 * WIDTH + x] >> row % 8 & 1) << y % 8
        return bytes(glass)

    def _take_command_byte(self, byte: int) -> None:
        command = self._command
        command.append(byte)
        if len(command) > self._argument_counts.get(command[0], 0):
            self._command = []
            self._obey(command[0], command[1:])

    def _obey(self, code: int, arguments: list[int]) -> None:
        if code < 0x10:
            self._column = self._column & 0xF0 | code
        elif code < 0x20:
            self._column = (code & 0x0F) << 4 | self._column & 0x0F
        elif code & 0xF8 == 0xB0:
            self._page = code & 7
        elif code & 0xC0 == 0x40:
            self._start_line = code & 0x3F
        elif code & 0xF0 == 0xC0:
            self._rows_reversed = bool(code & 8)
        elif code & 0xFE == 0xA0:
            self._columns_reversed = bool(code & 1)
        elif code & 0xFE == 0xA4:
            self._all_lit = bool(code & 1)
        elif code & 0xFE == 0xA6:
            self._inverted = bool(code & 1)
        elif code & 0xFE == 0xAE:
            self.on = bool(code & 1)
        elif code == _CONTRAST:
            self.contrast = arguments[0]
        elif code == _MULTIPLEX:
            self._rows = max(16, (arguments[0] & 0x3F) + 1)
        elif code == _OFFSET:
            self._offset = arguments[0] & 0x3F
        elif code == _COM_PINS:
            self._com_pins = arguments[0] & (_ALTERNATE_ROWS | _SWAP_SIDES)

    def _draw(self, data: bytes) -> None:
        """Fill the page from the current column to its end, and drop what is left."""
        data = data[: max(0, self._columns - self._column)]
        self._memory[self._page][self._column : self._column + len(data)] = data
        self._column += len(data)


class Ssd1306(Oled):
    name = "ssd1306"
    _argument_counts = {0x20: 1, 0x21: 2, 0x22: 2, 0x8D: 1}
    _argument_counts.update({0x26: 6, 0x27: 6, 0x29: 5, 0x2A: 5, 0xA3: 2})  # scrolling: not shown
    _argument_counts.update(_ARGUMENTS)

    def power_up(self) -> None:
        super().power_up()
        self._mode = _PAGE_MODE
        self._left, self._right, self._top, self._bottom = 0, WIDTH - 1, 0, PAGES - 1

    def _obey(self, code: int, arguments: list[int]) -> None:
        paged = self._mode == _PAGE_MODE
        if code == 0x20:
            self._mode = min(arguments[0] & 3, _PAGE_MODE)
        elif code == 0x21 and not paged:
            self._left, self._right = arguments[0] & 0x7F, arguments[1] & 0x7F
            self._column = self._left
        elif code == 0x22 and not paged:
            self._top, self._bottom = arguments[0] & 7, arguments[1] & 7
            self._page = self._top
        elif code == 0x8D:
            self._pump = bool(arguments[0] & 4)
        else:  # page mode's commands work in every mode: u8g2 relies on it
            super()._obey(code, arguments)

    def _draw(self, data: bytes) -> None:
        while data:
            self._column %= WIDTH
            past_window = self._mode == _PAGE_MODE or self._column > self._right
            right = WIDTH - 1 if past_window else self._right
            count = 1 if self._mode == _VERTICAL else right + 1 - self._column
            super()._draw(data[:count])
            data = data[count:]
            self._wrap(right)

    def _wrap(self, right: int) -> None:
        if self._mode == _PAGE_MODE:
            return
        if self._mode == _VERTICAL and self._page != self._bottom:
            self._column -= 1
        elif self._column > right:
            self._column = self._left
        elif self._mode == _HORIZONTAL:
            return
        self._page = self._top if self._page == self._bottom else (self._page + 1) % PAGES


class Ssd1315(Ssd1306):
    """Sold as an SSD1306. It has one more command, which picks the reference current."""

    name = "ssd1315"
    _argument_counts = {0xAD: 1}
    _argument_counts.update(Ssd1306._argument_counts)


class Sh1106(Oled):
    """Four columns more, page mode only, and a charge pump that is on from the start."""

    name = "sh1106"
    _columns = 132
    _first_column = 2
    _argument_counts = {0xAD: 1}
    _argument_counts.update(_ARGUMENTS)

    def power_up(self) -> None:
        super().power_up()
        self._pump = True
        self.contrast = 0x80

    def _obey(self, code: int, arguments: list[int]) -> None:
        if code == 0xAD:
            self._pump = bool(arguments[0] & 1)
        else:
            super()._obey(code, arguments)
