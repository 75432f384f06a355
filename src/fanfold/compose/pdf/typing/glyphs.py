"""The glyphs that a sheet claims to hold, in points on the sheet."""

import math
import re
from dataclasses import dataclass
from typing import Any

from fanfold.compose.pdf.view import Region, View, rgb
from fanfold.compose.plain_forms import plain_form
from fanfold.mupdf import FILLED, STROKED, fitz
from fanfold.sheet import Colour

_ITALIC_FLAG, _BOLD_FLAG = 2, 16
# TeX's fonts say what they are only by their names.
_BOLD_NAME = re.compile(r"bold|black|heavy|demi|medi$|^(cm|sf|ec)(ss)?bx?\d", re.IGNORECASE)
_ITALIC_NAME = re.compile(r"ital|obli|^(cm|sf|ec)(bx)?(ti|sl|mi|sltt)\d", re.IGNORECASE)


@dataclass(eq=False, slots=True)
class Glyph:
    # As the font's Unicode map has it, and as it would be typed.
    claim: str
    text: str
    left: float
    right: float
    baseline: float
    size: float
    font: str
    number: int
    bold: bool
    italic: bool
    colour: Colour
    # Cleared by any doubt that the page shows just this text here.
    typable: bool = True
    # Where its dots are, for an underscore that the PDF draws as a rule.
    rule: Region | None = None

    @property
    def box(self) -> tuple[float, float, float, float]:
        return (
            self.left,
            self.baseline - 0.8 * self.size,
            self.right,
            self.baseline + 0.25 * self.size,
        )


def read_glyphs(view: View) -> list[Glyph]:
    """Upright glyphs that are painted. The rest stay dots because nothing erases them."""
    glyphs: list[Glyph] = []
    for page, matrix in view.placed:
        spans = [
            span
            for span in page.whole.get_texttrace()
            if span["type"] in (FILLED, STROKED) and not span["wmode"] and _is_upright(span, matrix)
        ]
        _measure_turned([span for span in spans if span["dir"][0] < 0.9], page.whole)
        glyphs += (glyph for span in spans for glyph in _span_glyphs(span, matrix))
    return _without_doubles(glyphs)


def _is_upright(span: dict[str, Any], matrix: Any) -> bool:
    x, y = span["dir"]
    across, down = matrix.a * x + matrix.c * y, matrix.b * x + matrix.d * y
    return bool(across > 0 and abs(down) <= 0.005 * across)


def _measure_turned(spans: list[dict[str, Any]], page: Any) -> None:
    """Debian's PyMuPDF traces text that is turned on its page as having no size."""
    blocks = page.get_text("rawdict", flags=fitz.TEXT_PRESERVE_LIGATURES)["blocks"] if spans else ()
    measured = {
        tuple(round(part, 2) for part in char["origin"]): (span["size"], char["bbox"])
        for block in blocks
        for line in block["lines"]
        for span in line["spans"]
        for char in span["chars"]
        if char["c"].strip()
    }
    for span in spans:
        chars = []
        for code, number, origin, box in span["chars"]:
            span["size"], box = measured.get(
                tuple(round(part, 2) for part in origin), (span["size"], box)
            )
            chars.append((code, number, origin, box))
        span["chars"] = chars


def _span_glyphs(span: dict[str, Any], matrix: Any) -> list[Glyph]:
    a, b, c, d, e, f = matrix
    size, font = span["size"] * math.hypot(a, b), span["font"]
    bold = bool(span["flags"] & _BOLD_FLAG or _BOLD_NAME.search(font))
    italic = bool(span["flags"] & _ITALIC_FLAG or _ITALIC_NAME.search(font))
    colour = rgb(span["color"])
    glyphs: list[Glyph] = []
    for code, number, (x, y), (x0, y0, x1, y1) in span["chars"]:
        char = chr(code) if 0 < code < 0xD800 or 0xE000 <= code < 0x110000 else "\ufffd"
        if number < 0 and glyphs:
            # A further letter of a ligature.
            glyphs[-1].claim += char
            glyphs[-1].text += plain_form(char)
            continue
        left, baseline = a * x + c * y + e, b * x + d * y + f
        right = left + abs(a * (x1 - x0) + c * (y1 - y0))
        glyphs.append(
            Glyph(
                char,
                plain_form(char),
                left,
                right,
                baseline,
                size,
                font,
                number,
                bold,
                italic,
                colour,
            )
        )
    return [glyph for glyph in glyphs if glyph.claim.strip() and glyph.right > glyph.left]


def _without_doubles(glyphs: list[Glyph]) -> list[Glyph]:
    """A glyph that is painted twice in one place is one bold glyph."""
    kept: list[Glyph] = []
    for glyph in sorted(glyphs, key=lambda glyph: (round(glyph.baseline), glyph.left)):
        last = kept[-1] if kept else None
        if (
            last
            and (last.claim, last.font) == (glyph.claim, glyph.font)
            and abs(glyph.left - last.left) + abs(glyph.baseline - last.baseline)
            < 0.08 * glyph.size
        ):
            last.bold = True
        else:
            kept.append(glyph)
    return kept
