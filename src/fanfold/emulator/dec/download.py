"""Downloaded characters: DECDLD (4.5.8)."""

import re

import numpy as np

from fanfold.emulator.downloaded import downloaded_character
from fanfold.glyphs.boxes import CELL
from fanfold.sheet import Dots

_NAME = re.compile(rb"[ -/]{0,3}[0-~]")
_TEN_HIGH = {2: 5, 3: 6, 4: 7}


class DownloadedSet:
    def __init__(self) -> None:
        self.designation: tuple[str, int] | None = None
        self.characters: dict[int, tuple[str, bytes | None]] = {}
        self._format: tuple[object, ...] = ()

    def load(self, parameters: list[int], data: bytes) -> None:
        """Raises ValueError for a string that the printer ignores."""
        font, first, erase, width, _, usage, height, of_96 = (parameters + [0] * 8)[:8]
        name = _NAME.match(data)
        if font > 1 or erase > 2 or width == 1 or usage > 2 or of_96 > 1 or first > 95 or not name:
            raise ValueError("a parameter or the set's name is not allowed")
        new_format = (name[0], width, usage, height, of_96)
        if erase != 1 or new_format != self._format:
            self.characters = {}
        self._format = new_format
        self.designation = (name[0].decode(), 96 if of_96 else 94)
        if width in _TEN_HIGH:
            width, height = _TEN_HIGH[width], 10
        full_cell = usage == 2
        width = min(width or 9, 11 if full_cell else 9)
        height = min(height or 9, 12 if full_cell else 9)
        places = range(first, 96) if of_96 else range(max(first, 1), 95)
        for place, pattern in zip(places, data[name.end() :].split(b";"), strict=False):
            if pattern:
                self.characters[place] = downloaded_character(_shape(pattern, width, height))


def _shape(pattern: bytes, width: int, height: int) -> Dots:
    shape = np.zeros((CELL, CELL), bool)
    for half, sixels in enumerate(pattern.split(b"/")[:2]):
        columns = [code - 0x3F for code in sixels if code >= 0x3F][:width]
        for x, column in enumerate(columns, start=1):
            shape[6 * half : 6 * half + 6, x] = [column >> bit & 1 for bit in range(6)]
    shape[height:] = False
    return shape
