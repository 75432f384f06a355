"""Finds each typed word in the document, by a text extractor that the composer does not use."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fanfold.compose.pdf.view import View
from fanfold.compose.plain_forms import plain_form
from fanfold.emulator.output.text import typed_lines, words
from fanfold.emulator.page import Page
from fanfold.mupdf import fitz
from fanfold.sheet import BASELINE
from fanfold.units import POINT

Box = tuple[float, float, float, float]
# In points: how far a typed word may be from its place, and its share of the line's width.
_DOWN, _ACROSS, _ACROSS_SHARE = 9.5, 14, 0.4


class _Letter(NamedTuple):
    char: str
    x: float
    baseline: float
    box: Box
    stretch: int


@dataclass
class TypedWords:
    # For each word that was found, the boxes of its letters in the document.
    found: list[list[Box]] = field(default_factory=list)
    underlined: list[Box] = field(default_factory=list)
    # Words that the document does not have there, and the cells of every word.
    strays: list[str] = field(default_factory=list)
    cells: list[Box] = field(default_factory=list)
    collisions: int = 0


def match_words(view: View, page: Page) -> TypedWords:
    result = TypedWords()
    typed = [word for line in typed_lines(page) for word in words(line)]
    if not typed:
        return result
    letters, widths = _letters(view)
    text = "".join(letter.char for letter in letters)
    underscored = {(s.y, s.x // (6 * POINT)) for s in page.strikes if s.char == "_"}
    used: set[int] = set()
    for word in sorted(typed, key=len, reverse=True):
        spelling = "".join(strike.char for strike in word)
        if spelling not in text:
            # TeX draws its underscores as rules, which no extractor sees.
            spelling = spelling.replace("_", "") or spelling
        x, top = word[0].x / POINT, word[0].y / POINT
        result.cells.append((x, top, (word[-1].x + word[-1].advance) / POINT, top + 9))
        places = [
            (abs(letters[at].x - x) + 3 * abs(letters[at].baseline - top - BASELINE / POINT), at)
            for at in _occurrences(text, spelling)
            if abs(letters[at].baseline - top - BASELINE / POINT) < _DOWN
            and abs(letters[at].x - x) < _ACROSS + _ACROSS_SHARE * widths[letters[at].stretch]
            and used.isdisjoint(range(at, at + len(spelling)))
        ]
        if places:
            at = min(places)[1]
            used.update(range(at, at + len(spelling)))
            result.found.append([letter.box for letter in letters[at : at + len(spelling)]])
            if word[0].look.underlines or (word[0].y, word[0].x // (6 * POINT)) in underscored:
                result.underlined += result.found[-1]
        elif spelling.strip("_"):
            result.strays.append(spelling)
    result.collisions = _collisions(result.cells)
    return result


def _occurrences(text: str, word: str) -> list[int]:
    found = [text.find(word)]
    while found[-1] >= 0:
        found.append(text.find(word, found[-1] + 1))
    return found[:-1]


def _letters(view: View) -> tuple[list[_Letter], list[float]]:
    """Every letter in reading order, and the width of each stretch of text with no wide gap."""
    letters: list[_Letter] = []
    widths: list[float] = []
    start = end = baseline = 0.0
    for page, matrix in view.placed:
        blocks = page.whole.get_text("rawdict", flags=fitz.TEXT_PRESERVE_LIGATURES)["blocks"]
        for span in (span for block in blocks for line in block["lines"] for span in line["spans"]):
            size = span["size"] * abs(fitz.Point(matrix.a, matrix.b))
            for char in span["chars"]:
                if not char["c"].strip():
                    continue
                origin, box = fitz.Point(char["origin"]) * matrix, fitz.Rect(char["bbox"]) * matrix
                if (
                    not widths
                    or abs(origin.x - end) > 2 * size
                    or abs(origin.y - baseline) > size / 2
                ):
                    start = origin.x
                    widths.append(0)
                end, baseline = box.x1, origin.y
                widths[-1] = end - start
                tight = (box.x0 - size / 6, baseline - size, box.x1 + size / 5, baseline + size / 3)
                letters += [
                    _Letter(plain, origin.x, baseline, tight, len(widths) - 1)
                    for plain in plain_form(char["c"])
                ]
    return letters, widths


def _collisions(cells: list[Box]) -> int:
    ordered = sorted(cells, key=lambda box: box[1])
    count = 0
    for index, (left, _, right, bottom) in enumerate(ordered):
        for other in ordered[index + 1 :]:
            if other[1] >= bottom - 0.1:
                break
            count += other[0] < right - 0.1 and left < other[2] - 0.1
    return count
