"""A Proprinter's state, and what its commands do to it.

A method raises ValueError for a command that the printer would ignore.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from fanfold.emulator.chassis import Chassis
from fanfold.emulator.downloaded import downloaded_character
from fanfold.emulator.line import TypedLine
from fanfold.emulator.page import Band, Look, Strike
from fanfold.glyphs.boxes import CELL
from fanfold.sheet import Density, Grid
from fanfold.units import INCH

STEP = INCH // 216
_LINE_WIDTH = 8 * INCH
_LONGEST_FORM = 151 * INCH
_ALL_CHARACTERS = (
    " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼"
    + bytes(range(0x20, 0x7F)).decode()
    + "⌂"
    + bytes(range(0x80, 0xFF)).decode("cp437")
    + " "
)
_TOP_DOT_LOWEST = bytes(int(f"{code:08b}"[::-1], 2) for code in range(256))


def _without_neighbours(columns: bytes) -> bytes:
    """At full speed a wire cannot fire in two columns running (8.10.3)."""
    fired = bytearray(columns)
    for x in range(1, len(fired)):
        fired[x] &= ~fired[x - 1]
    return bytes(fired)


class Printer:
    def __init__(self, chassis: Chassis) -> None:
        self.chassis = chassis
        self.paper = chassis.paper
        self._line = TypedLine(chassis)
        self._buffer: list[Strike] = []
        self._swept_to: int | None = None
        self._truncating = False
        self.x = 0
        self.pitch = INCH // 10
        self.condensed = self.wide = self.wide_for_line = False
        self.look = Look()
        self.line_pitch = self.stored_line_pitch = INCH // 6
        self.form_length = self.paper.media.form_length
        self.skip = 0
        self.return_feeds = False
        self.high_codes_print = chassis.options.character_set == 2
        self.selected = True
        self.downloaded: dict[int, tuple[str, bytes]] = {}
        self.uses_downloaded = False
        self.tabs: list[int] = []
        self.vertical_tabs: list[int] = []
        self.default_tabs()

    @property
    def advance(self) -> int:
        # Twelve pitch and bold each hold condensed type off (8.9).
        narrow = self.condensed and self.pitch == INCH // 10 and not self.look.bold
        return (INCH * 7 // 120 if narrow else self.pitch) * (1 + (self.wide or self.wide_for_line))

    def set(self, **modes: Any) -> None:
        vars(self).update(modes)

    def set_look(self, **changes: Any) -> None:
        self.look = replace(self.look, **changes)

    def print(self, codes: bytes) -> None:
        for code in codes:
            if self.x + self.advance > _LINE_WIDTH:
                self._return()
                self.line_feed()
            char, shape = _ALL_CHARACTERS[code], None
            if self.uses_downloaded:
                char, shape = self.downloaded.get(code, (" ", None))
            self._buffer.append(Strike(self.x, self.paper.y, char, self.advance, self.look, shape))
            self.x += self.advance

    def print_buffer(self) -> None:
        for strike in self._buffer:
            self._line.strike(strike)
        self._buffer.clear()

    def end_line(self) -> None:
        self.print_buffer()
        self._line.end()
        self.wide_for_line = False
        if self._swept_to is not None:
            self._swept_to = None
            self.chassis.end_pass()

    def cancel_line(self) -> None:
        self._buffer.clear()
        self.wide_for_line = False

    def backspace(self) -> None:
        self.print_buffer()
        self.x = max(0, self.x - self.advance)

    def tab(self) -> None:
        stops = [column * self.advance for column in self.tabs]
        x = min((stop for stop in stops if stop > self.x), default=self.x + self.advance)
        self.x = min(x, max(self.x, _LINE_WIDTH))

    def _return(self) -> None:
        self.end_line()
        self.x = 0
        self._truncating = False

    def carriage_return(self) -> None:
        self._return()
        if self.return_feeds:
            self.line_feed()

    def feed(self, distance: int) -> None:
        self.end_line()
        if self.skip and self.paper.y + distance >= self.form_length - self.skip:
            self.paper.next_form()
        else:
            self.paper.feed(distance)

    def line_feed(self) -> None:
        self.feed(self.line_pitch)

    def vertical_tab(self) -> None:
        stops = (y for y in self.vertical_tabs if self.paper.y < y < self.form_length - self.skip)
        self.feed(min(stops, default=self.paper.y + self.line_pitch) - self.paper.y)

    def form_feed(self) -> None:
        self._return()
        self.paper.next_form()

    def leave(self) -> None:
        self._return()
        self.paper.finish_form()

    def start_form(self, length: int) -> None:
        if length:
            self.end_line()
            self.form_length = min(length, _LONGEST_FORM)
            self.paper.start_form_here(self.form_length)

    def set_form(self, parameters: bytes) -> None:
        length = parameters[0] * self.line_pitch or parameters[1] * INCH
        if length:
            self.start_form(length)
            self.skip = 0

    def set_skip(self, lines: int) -> None:
        if lines * self.line_pitch >= self.form_length:
            raise ValueError("the margin is the whole form")
        self.skip = lines * self.line_pitch or self.skip

    def default_tabs(self) -> None:
        self.tabs = list(range(8, 80, 8))
        self.vertical_tabs = []

    def set_tabs(self, stops: bytes, vertical: bool) -> None:
        rising = [stop - 1 for at, stop in enumerate(stops) if stop > max(stops[:at], default=0)]
        if vertical:
            self.vertical_tabs = [line * self.line_pitch for line in rising]
        else:
            self.tabs = rising[:28]

    def select_font(self, code: int) -> None:
        if code & 0x0F not in (0, 2, 4, 6):
            raise ValueError(f"{code} is not one of its values")
        self.set_look(density=Density.NLQ if code & 2 else Density.DRAFT)
        self.uses_downloaded = bool(code & 4)

    def download(self, data: bytes) -> None:
        if not data:
            self.downloaded.clear()
            return
        if len(data) < 2 or data[0] != 0x14:
            raise ValueError("the data does not start with 14h and an address")
        for code, at in enumerate(range(2, len(data) - 12, 13), start=data[1]):
            if not 0x21 <= code <= 0x7E:
                raise ValueError("only 21h to 7Eh can be downloaded")
            # IBM marks a descender with 01h and DEC with 80h.
            top = int(bool(data[at] & 0x81))
            columns = np.frombuffer(_without_neighbours(data[at + 2 : at + 13]), np.uint8)
            shape = np.zeros((CELL, CELL), bool)
            shape[top : top + 8, 1:] = np.unpackbits(columns[np.newaxis], axis=0)
            self.downloaded[code] = downloaded_character(shape)

    def bit_image(self, columns: bytes, across: int, full_speed: bool) -> None:
        self.print_buffer()
        step = INCH // across
        room = max(0, _LINE_WIDTH - self.x) // step
        if any(columns[room:]) and not self._truncating:
            self._truncating = True
            self.chassis.fault("dots past the right margin are dropped")
        columns = columns[:room]
        fired = _without_neighbours(columns) if across > (60 if full_speed else 120) else columns
        if fired != columns:
            self.chassis.fault("neighbouring dots are dropped at this density")
        inked = fired.strip(b"\0")
        if inked:
            x = self.x + (len(fired) - len(fired.lstrip(b"\0"))) * step
            band = Band(x, self.paper.y, Grid(across, 72), 8, inked.translate(_TOP_DOT_LOWEST))
            self.paper.print_band(band)
            # A gap is crossed on the way out and again on the way back.
            self.chassis.clock.travel(0 if self._swept_to is None else 2 * (x - self._swept_to))
            self.chassis.clock.sweep(len(inked) * step, slowdown=1 if full_speed else 2)
            self._swept_to = x + len(inked) * step
        self.x += len(columns) * step
