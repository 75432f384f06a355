"""The marks on one form. x runs from the head's first column and y from the top of form."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fanfold.sheet import BLACK, Colour, Density, Dots, Grid, Script


@dataclass(frozen=True)
class Look:
    """How type is struck."""

    bold: bool = False
    italic: bool = False
    underlines: int = 0
    overline: bool = False
    script: Script = Script.NONE
    density: Density = Density.DRAFT
    colour: Colour = BLACK
    # For a daisy wheel, the pitch that its letters were cut for. None for a matrix head.
    wheel: int | None = None

    @property
    def ruled(self) -> bool:
        return bool(self.underlines or self.overline)


class Strike(NamedTuple):
    """One character, by its cell's top left corner."""

    x: int
    y: int
    char: str
    advance: int
    look: Look
    # A downloaded shape, as the bytes of a `fanfold.glyphs` array.
    shape: bytes | None = None
    # Part of a drawing, not of the text.
    plotted: bool = False


class Band(NamedTuple):
    """One pass of dots: a byte for each column, the top dot in its lowest bit."""

    x: int
    y: int
    grid: Grid
    rows: int
    columns: bytes
    colour: Colour = BLACK

    @property
    def dots(self) -> Dots:
        columns = np.frombuffer(self.columns, np.uint8)[np.newaxis]
        return np.unpackbits(columns, axis=0, count=self.rows, bitorder="little").astype(bool)


@dataclass
class Page:
    width: int
    length: int
    # From the paper's left edge to the head's first column.
    left: int
    dot_diameter: int
    strikes: list[Strike] = field(default_factory=list)
    bands: list[Band] = field(default_factory=list)

    @property
    def blank(self) -> bool:
        return not (self.strikes or self.bands)
