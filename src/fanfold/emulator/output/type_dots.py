"""Where a matrix head puts the dots of one character, at each density and in each style."""

import numpy as np

from fanfold.emulator.page import Strike
from fanfold.glyphs.boxes import CELL
from fanfold.glyphs.font import shape_of
from fanfold.sheet import Density, Script
from fanfold.units import INCH

Point = tuple[float, float]


def type_dots(strike: Strike) -> list[Point]:
    """Dot centres, in half-dot columns and in wires from the cell's top left corner."""
    look, shape = strike.look, strike.shape
    design = (
        shape_of(strike.char) if shape is None else np.frombuffer(shape, bool).reshape(CELL, CELL)
    )
    dots: set[Point] = set()
    if design is not None:
        dots = {(float(x), float(y)) for y, x in np.argwhere(design)}
    if strike.advance > INCH // 10:
        # Double width strikes each column twice.
        dots |= {(x + 1, y) for x, y in dots}
    if look.density in (Density.NLQ, Density.LETTER):
        dots |= _filled_in(dots)
    if look.bold or look.density in (Density.MEMO, Density.LETTER):
        shadow = 1.25 if look.bold else 0.5
        dots |= {(x + shadow, y) for x, y in dots}
    if look.italic:
        dots = {(x + (4 - y) * 0.3, y) for x, y in dots}
    if look.script is not Script.NONE:
        dots = {(x, y * 0.55 + (4.5 if look.script is Script.SUB else 0)) for x, y in dots}
    # Table 3-3 gives the wires.
    rules = {0: (), 1: (8,), 2: (9, 11)}[look.underlines] + (0,) * look.overline
    dots |= {(x, row) for row in rules for x in range(CELL)}
    return sorted((x + 1, y + 0.5) for x, y in dots)


def _filled_in(dots: set[Point]) -> set[Point]:
    """The second pass puts a dot between each two that belong to one stroke."""
    between = set()
    for x, y in dots:
        for across, down in ((2, 0), (0, 1), (1, 1), (-1, 1), (2, 1), (-2, 1)):
            cuts_corner = abs(across) == 2 and down and {(x + across, y), (x, y + 1)} & dots
            if (x + across, y + down) in dots and not cuts_corner:
                between.add((x + across / 2, y + down / 2))
    return between
