"""A page's type as text."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from fanfold.emulator.page import Page, Strike
from fanfold.units import INCH

# What a typist strikes over a letter to accent it.
_ACCENTS = {
    "'": "\u0301",
    "`": "\u0300",
    "^": "\u0302",
    "~": "\u0303",
    '"': "\u0308",
    ",": "\u0327",
}
_ACCENTS |= {"¨": "\u0308", "°": "\u030a"}
_STRUCK_THROUGH = {"o/": "ø", "O/": "Ø", "l/": "ł", "L/": "Ł"}
_STRUCK_THROUGH |= {"=/": "≠", "C=": "€", "Y=": "¥", "-:": "÷"}


def typed_lines(page: Page) -> Iterator[list[Strike]]:
    """Each line's characters from the left, those that share a cell merged into one."""
    rows = defaultdict(list)
    for strike in page.strikes:
        if not strike.plotted and strike.char != " ":
            rows[strike.y].append(strike)
    for y in sorted(rows):
        letters = sorted((s for s in rows[y] if s.char != "_"), key=lambda strike: strike.x)
        line: list[Strike] = []
        for strike in letters:
            if line and strike.x - line[-1].x < max(line[-1].advance // 3, INCH // 100):
                line[-1] = line[-1]._replace(char=overstruck(line[-1].char, strike.char))
            else:
                line.append(strike)
        yield _with_bare_underscores(line, [s for s in rows[y] if s.char == "_"])


def overstruck(under: str, over: str) -> str:
    accented = unicodedata.normalize("NFC", under + _ACCENTS.get(over, over))
    return accented if len(accented) == 1 else _STRUCK_THROUGH.get(under + over, under)


def _with_bare_underscores(line: list[Strike], underscores: list[Strike]) -> list[Strike]:
    """An underscore is a character only where it underlines nothing."""
    step = INCH // 120
    covered = {x for s in line for x in range(s.x // step, (s.x + s.advance) // step)}
    for strike in underscores:
        middle = (strike.x + strike.advance // 2) // step
        if middle not in covered:
            covered.update(range(strike.x // step, (strike.x + strike.advance) // step))
            line.append(strike)
    return sorted(line, key=lambda strike: strike.x)


def words(line: list[Strike]) -> list[list[Strike]]:
    found = [line[:1]]
    for before, strike in pairwise(line):
        if strike.x - before.x - before.advance >= before.advance // 3:
            found.append([])
        found[-1].append(strike)
    return found


def page_text(page: Page) -> str:
    text = []
    y = -INCH // 6
    for line in typed_lines(page):
        text.append("\n" * max(0, (line[0].y - y) // (INCH // 6) - 1))
        y, x = line[0].y, 0
        for word in words(line):
            gap = round((word[0].x - x) / max(word[0].advance, INCH // 20))
            text.append(" " * max(gap, int(x > 0)) + "".join(strike.char for strike in word))
            x = word[-1].x + word[-1].advance
        text.append("\n")
    return "".join(text)
