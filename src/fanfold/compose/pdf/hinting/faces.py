"""A page's own fonts, drawn by FreeType on a grid that is not square."""

import io
from collections.abc import Callable
from functools import cache, lru_cache, partial
from typing import Any

import freetype
import numpy as np
from numpy.typing import NDArray

from fanfold.mupdf import MUPDF_ERRORS, fitz
from fanfold.sheet import Grid

Places = NDArray[np.intp]
"""Dots, as indices into a flattened bitmap."""

# MuPDF keeps this much of a font's name.
_NAME_LENGTH = 31
# In dots.
_LARGEST_GLYPH, _FEWEST_ROWS = 200, 9
# Up and down only, and by FreeType itself: a font's own hints assume square dots.
_HINTING = (
    freetype.FT_LOAD_NO_BITMAP | freetype.FT_LOAD_FORCE_AUTOHINT | freetype.FT_LOAD_TARGET_LIGHT
)


class Face:
    def __init__(self, data: bytes) -> None:
        self._face = freetype.Face(io.BytesIO(data))

    def draw(self, number: int, size: float, grid: Grid, width: int) -> Places | None:
        """From the origin, in a bitmap `width` wide. None if the glyph cannot be drawn."""
        # Small type is drawn a little taller, since five rows cannot tell a 6 from an 8.
        height = max(size, min(size + 1, _FEWEST_ROWS * 72 / grid.down))
        try:
            self._face.set_char_size(round(size * 64), round(height * 64), *grid)
            self._face.load_glyph(number, _HINTING)
            glyph = self._face.glyph
            if max(glyph.metrics.width, glyph.metrics.height) > _LARGEST_GLYPH * 64:
                return None
            glyph.render(freetype.FT_RENDER_MODE_MONO)
        except freetype.FT_Exception:
            return None
        bitmap = glyph.bitmap
        packed = np.array(bitmap.buffer, np.uint8).reshape(bitmap.rows, bitmap.pitch)
        rows, columns = np.nonzero(np.unpackbits(packed, axis=1)[:, : bitmap.width])
        return np.asarray((rows - glyph.bitmap_top) * width + columns + glyph.bitmap_left)


@lru_cache(maxsize=128)
def glyphs_of(face: Face, size: float, grid: Grid, width: int) -> Callable[[int], Places | None]:
    return cache(partial(face.draw, size=size, grid=grid, width=width))


@lru_cache(maxsize=32)
def _face(data: bytes) -> Face | None:
    try:
        return Face(data)
    except freetype.FT_Exception:
        return None


def traced_spans(page: Any) -> list[tuple[dict[str, Any], Face | None]]:
    """Each span of text with its font, where its name leaves no doubt which that is."""
    files: dict[str, set[bytes]] = {}
    try:
        for xref, extension, _, name, *_ in page.get_fonts(full=True):
            file = _standard_font(name) if extension == "n/a" else page.parent.extract_font(xref)[3]
            files.setdefault(name[:_NAME_LENGTH], set()).add(file or b"")
    except MUPDF_ERRORS:
        # A page with damaged fonts can still be printed as MuPDF drew it.
        return []
    faces = {name: _face(found.pop()) for name, found in files.items() if len(found) == 1}
    # Two subsets of one font differ only in the tag before their names.
    fitz.TOOLS.set_subset_fontnames(True)
    try:
        return [(span, faces.get(span["font"])) for span in page.get_texttrace()]
    finally:
        fitz.TOOLS.set_subset_fontnames(False)


def _standard_font(name: str) -> bytes:
    return bytes(fitz.Font(name).buffer) if name in fitz.Base14_fontnames else b""
