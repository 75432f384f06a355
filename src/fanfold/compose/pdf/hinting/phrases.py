"""A page's small upright text in phrases, each with the dots that its own font gives it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any

import numpy as np

from fanfold.compose.pdf.hinting.faces import Places, glyphs_of, traced_spans
from fanfold.mupdf import FILLED, STROKED
from fanfold.sheet import Grid

_SMALLEST, _LARGEST = 4, 20
# As shares of the size: the part above the baseline that is compared, and a gap that ends a phrase.
_BODY, _GAP = 0.6, 1.5
_NO_DOTS = np.zeros(0, np.intp)


@dataclass(frozen=True, eq=False)
class Phrase:
    """Glyphs of one font that follow each other along a line."""

    body: tuple[float, float, float, float]
    # None if it cannot be redrawn.
    dots: Places | None


def _is_small_and_upright(span: dict[str, Any], matrix: Any) -> bool:
    upright = span["dir"][0] > 0.9999 and not span["wmode"]
    return bool(upright and 0 < span["size"] * matrix.a <= _LARGEST)


def read_phrases(page: Any, matrix: Any, area: Any, grid: Grid, width: int) -> Iterator[Phrase]:
    shapes: list[Places | None] = []
    places: list[tuple[float, ...]] = []
    styles: list[tuple[int, float]] = []
    for span, face in traced_spans(page):
        if span["type"] in (FILLED, STROKED) and _is_small_and_upright(span, matrix):
            size = span["size"] * matrix.a
            plain = span["type"] == FILLED and size >= _SMALLEST
            font = glyphs_of(face, round(size, 2), grid, width) if face and plain else None
            # A further letter of a ligature has no glyph.
            chars = [char for char in span["chars"] if char[1] >= 0]
            shapes += [font(char[1]) for char in chars] if font else [None] * len(chars)
            places += [(*origin, box[2]) for _, _, origin, box in chars]
            styles.append((len(chars), size))
    if not shapes:
        return
    table = np.fromiter(chain.from_iterable(places), float).reshape(-1, 3)
    lefts, baselines, rights = (table * matrix.a + (matrix.e, matrix.f, matrix.e)).T
    spans = np.repeat(range(len(styles)), [count for count, _ in styles])
    sizes = np.array([size for _, size in styles])[spans]
    breaks = (np.diff(spans) > 0) | (abs(np.diff(baselines)) > 0.01)
    breaks |= lefts[1:] - rights[:-1] > _GAP * sizes[1:]
    breaks |= lefts[1:] < (lefts[:-1] + rights[:-1]) / 2
    drawable = np.array([shape is not None for shape in shapes])
    drawable &= (lefts >= 0) & (rights <= area.x1) & (baselines >= sizes) & (baselines < area.y1)
    glyphs = [_NO_DOTS if shape is None else shape for shape in shapes]
    counts = np.fromiter(map(len, glyphs), int)
    origins = np.rint(baselines * grid.down / 72) * width + np.rint(lefts * grid.across / 72)
    dots = np.concatenate(glyphs) + np.repeat(np.where(drawable, origins, 0).astype(int), counts)
    firsts = np.append(0, counts.cumsum())
    for start, end in pairwise([0, *(np.flatnonzero(breaks) + 1).tolist(), len(shapes)]):
        own = dots[firsts[start] : firsts[end]] if drawable[start:end].all() else None
        if own is None or len(own):
            foot = baselines[start]
            yield Phrase((lefts[start], foot - _BODY * sizes[start], rights[end - 1], foot), own)


def apart(phrases: list[Phrase]) -> Iterator[Phrase]:
    """Where two overlap, one may be hidden, and the other's ink would vouch for it."""
    ordered = sorted(phrases, key=lambda phrase: phrase.body[1])
    left, top, right, bottom = np.reshape([phrase.body for phrase in ordered], (-1, 4)).T
    neighbours = np.searchsorted(top, np.stack([top - _BODY * _LARGEST, bottom], axis=1))
    for phrase, (first, last) in zip(ordered, neighbours, strict=True):
        x0, y0, x1, _ = phrase.body
        near = slice(first, last)
        shared = np.minimum(right[near], x1) - np.maximum(left[near], x0)
        if np.count_nonzero((shared > 1) & (bottom[near] > y0)) <= 1:
            yield phrase
