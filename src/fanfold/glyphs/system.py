"""Shapes from the fonts installed on the host, for scripts that the built-in font lacks."""

import subprocess
from functools import lru_cache

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from fanfold.glyphs.boxes import CELL
from fanfold.sheet import Dots

_OVERSAMPLE = 8


@lru_cache(maxsize=16)
def _fonts_near(block: int) -> list[tuple[str, int, list[range]]]:
    """Each font that has some of a block of 256 characters: file, index and coverage."""
    command = ["fc-list", ":scalable=true:color=false:weight=80:slant=0"]
    command += ["--format=%{file}\t%{index}\t%{charset}\n"]
    try:
        listing = subprocess.run(command, capture_output=True, text=True, errors="replace").stdout
    except OSError:
        return []
    fonts = []
    for line in sorted(listing.splitlines(), key=lambda line: "Sans" not in line):
        path, index, charset = line.split("\t")
        bounds = [[int(code, 16) for code in span.split("-")] for span in charset.split()]
        near = [range(b[0], b[-1] + 1) for b in bounds if b[0] >> 8 <= block <= b[-1] >> 8]
        if near:
            fonts.append((path, int(index), near))
    return fonts


def system_shape(char: str, cells: int) -> Dots | None:
    """A shape `cells` cells wide, or None if no installed font has the character."""
    code = ord(char[0])
    for path, index, spans in _fonts_near(code >> 8):
        if any(code in span for span in spans):
            try:
                return _draw(char, cells, path, index)
            except OSError:
                continue
    return None


def _draw(char: str, cells: int, path: str, index: int) -> Dots | None:
    size, baseline = (11, 9.5) if cells > 1 else (9.5, 7)
    font = ImageFont.truetype(path, round(size * _OVERSAMPLE), index)
    left, _, right, _ = font.getbbox(char, anchor="ls")
    # The last column stays empty, to part neighbours.
    columns = cells * CELL - 2
    width = max(int(right - left), round(columns * 0.6 * _OVERSAMPLE))
    image = Image.new("L", (width, CELL * _OVERSAMPLE))
    origin = ((width - right - left) / 2, baseline * _OVERSAMPLE)
    ImageDraw.Draw(image).text(origin, char, fill=255, font=font, anchor="ls")
    cover = np.asarray(image.resize((columns, CELL), Image.Resampling.BOX))
    shape = np.zeros((CELL, cells * CELL), bool)
    shape[:, 1:-1] = cover > min(90, cover.max() // 2)
    return shape if shape.any() else None
