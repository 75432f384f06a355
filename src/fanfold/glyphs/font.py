"""The built-in font."""

import unicodedata
from functools import cache, lru_cache
from importlib.resources import files

import numpy as np

from fanfold.glyphs.boxes import CELL, box_shape
from fanfold.sheet import Dots

_DOTLESS = {"i": "ı", "j": "ȷ", "і": "ı"}
_ABOVE = 230


@cache
def _designs() -> dict[str, list[str]]:
    designs = {}
    for line in files("fanfold.glyphs").joinpath("font.txt").read_text("utf-8").splitlines():
        if not line.startswith(";"):
            name, *rows = line.split()
            designs[chr(int(name[2:], 16)) if name.startswith("U+") else name] = rows
    return designs


@lru_cache(maxsize=4096)
def shape_of(char: str) -> Dots | None:
    """The shape of a character, with any combining accents, or None if the font lacks it."""
    rows = _designs().get(char)
    if rows is None:
        box = box_shape(char) if len(char) == 1 else None
        return _accented(char) if box is None else box
    if rows[0] == "=":
        return shape_of(rows[1])
    shape = np.zeros((CELL, CELL), bool)
    for y, row in enumerate(rows):
        if row != "-":
            shape[y, 1 : 10 : 2 if len(row) == 5 else 1] = [mark == "#" for mark in row]
    return shape


def _accented(char: str) -> Dots | None:
    letter, *accents = list(unicodedata.normalize("NFD", char))
    above = [accent for accent in accents if unicodedata.combining(accent) == _ABOVE]
    if not accents or len(above) > 1 or not all(unicodedata.combining(a) for a in accents):
        return None
    parts = [
        shape_of(part) for part in (_DOTLESS.get(letter, letter) if above else letter, *accents)
    ]
    shapes = [part for part in parts if part is not None]
    if len(shapes) < len(parts):
        return None
    shape = shapes[0].copy()
    if above and shape[:2].any():
        # A capital loses two rows to its accent, and keeps its crossbar.
        shape[2:7] = shape[
            [0, 2, 4, 5, 6] if shape[4].sum() > shape[3].sum() + 1 else [0, 1, 3, 5, 6]
        ]
        shape[:2] = False
    for accent in shapes[1:]:
        shape |= accent
    return shape


@cache
def _by_shape() -> dict[bytes, str]:
    # Printers have ASCII and some Greek of their own, so a look-alike is most likely Cyrillic.
    codes = [*range(0x80, 0x180), *range(0x370, 0x400), *range(0x400, 0x460)]
    shapes = ((shape_of(char), char) for char in [*_designs(), *map(chr, codes)])
    named: dict[bytes, str] = {}
    for shape, char in shapes:
        if shape is not None and not unicodedata.combining(char):
            key = shape.tobytes()
            if key not in named or "\u0400" <= char < "\u0460":
                named[key] = char
    return named


def recognise(shape: Dots) -> str | None:
    """The character that a downloaded shape shows, if it is one of this font's."""
    return _by_shape().get(shape.tobytes())
