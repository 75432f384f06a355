"""Paper sizes, by the names that people, PPDs and IPP give them."""

import re
from dataclasses import dataclass

from fanfold.units import INCH, POINT

MILLIMETRE = INCH / 25.4
_UNITS = {
    "": POINT,
    "pt": POINT,
    "in": INCH,
    "ft": 12 * INCH,
    "mm": MILLIMETRE,
    "cm": 10 * MILLIMETRE,
    "m": 1000 * MILLIMETRE,
}
_SIZE = r"(\d{1,6}(?:\.\d*)?|\.\d+)x(\d{1,6}(?:\.\d*)?|\.\d+)(pt|in|ft|mm|cm|m|)"
# Custom.8.5x6in, a bare 8.5x6in, or a PWG name such as iso_a4_210x297mm.
_SIZED_NAME = re.compile(rf"(?:custom\.|[a-z0-9.-]+_[a-z0-9.-]+_)?{_SIZE}", re.ASCII)


@dataclass(frozen=True)
class Media:
    # In the PPDs too, so that CUPS and the filters always mean the same size.
    name: str
    title: str
    width: int
    length: int

    @property
    def form_length(self) -> int:
        """A printer's form is whole twelfths of an inch. Fanfold A4 is made 11⅔ in to suit."""
        return round(self.length * 12 / INCH) * INCH // 12


def _inches(name: str, title: str, width: float, length: float) -> Media:
    return Media(name, title, round(width * INCH), round(length * INCH))


LETTER = _inches("Letter", "US Letter", 8.5, 11)
SIZES = (
    LETTER,
    _inches("A4", "A4", 210 / 25.4, 297 / 25.4),
    _inches("Legal", "US Legal", 8.5, 14),
    _inches("fanfold-12", "Fanfold 8.5 x 12 in", 8.5, 12),
    _inches("fanfold-6", "Fanfold 8.5 x 6 in", 8.5, 6),
    _inches("fanfold-5.5", "Fanfold 8.5 x 5.5 in", 8.5, 5.5),
    _inches("fanfold-wide", "Fanfold 14 7/8 x 11 in", 14.875, 11),
)
_BY_NAME = {size.name.lower(): size for size in SIZES}


def parse_media(value: str) -> Media:
    """Find the size in a CUPS `media` value, which may list a source and a type beside it."""
    for word in value.lower().split(","):
        name = word.strip()
        if name in _BY_NAME:
            return _BY_NAME[name]
        if match := _SIZED_NAME.fullmatch(name):
            unit = _UNITS[match[3]]
            return _sized(round(float(match[1]) * unit), round(float(match[2]) * unit))
    names = ", ".join(size.name.lower() for size in SIZES)
    raise ValueError(f"use {names} or Custom.WxH, such as Custom.8.5x4in")


def _sized(width: int, length: int) -> Media:
    for size in SIZES:
        if abs(size.width - width) < POINT and abs(size.length - length) < POINT:
            return size
    name = f"Custom.{width / POINT:g}x{length / POINT:g}"
    return Media(name, f"{width / INCH:.4g} x {length / INCH:.4g} in", width, length)
