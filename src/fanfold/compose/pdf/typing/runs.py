"""Glyphs into words, and words into runs: stretches of a line with no wide gap."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from fanfold.compose.pdf.typing.glyphs import Glyph
from fanfold.compose.type_style import fit_style
from fanfold.models import Can, Model
from fanfold.options import Options
from fanfold.sheet import Script, Style

# In ems.
_WORD_GAP, _GUTTER, _RUN_GAP, _SCRIPT_SHIFT = 0.14, 0.7, 1.2, 0.1
# In points. A matrix head's type is about 10 points, but has a double width for headings.
_SMALLEST, _LARGEST = 6.4, 18.0
_AMOUNT = re.compile(r"[-+(]?[$£€¥]?[\d.,' ]*\d[\d.,]*[%)]?")


@dataclass(eq=False)
class Word:
    glyphs: list[Glyph]
    cells: list[tuple[str, Style]] = field(default_factory=list)
    # An amount whose right edge lines up with others.
    in_column: bool = False

    @property
    def left(self) -> float:
        return self.glyphs[0].left

    @property
    def right(self) -> float:
        return self.glyphs[-1].right

    @property
    def is_amount(self) -> bool:
        return bool(_AMOUNT.fullmatch("".join(char for char, _ in self.cells)))


@dataclass(eq=False)
class Run:
    words: list[Word]
    baseline: float
    size: float
    right_aligned: bool = False
    monospaced: bool = False

    @property
    def left(self) -> float:
        return self.words[0].left

    @property
    def right(self) -> float:
        return self.words[-1].right

    @property
    def face(self) -> tuple[int, bool]:
        """Runs that share this are set at one pitch."""
        return round(self.size), self.monospaced

    @cached_property
    def length(self) -> int:
        """In cells, with one between each two words."""
        return sum(len(word.cells) + 1 for word in self.words) - 1

    @property
    def glyphs(self) -> list[Glyph]:
        return [glyph for word in self.words for glyph in word.glyphs]


def find_runs(glyphs: list[Glyph], model: Model, options: Options) -> list[Run]:
    runs: list[Run] = []
    smallest, largest = _SMALLEST, _LARGEST
    if model.carriage_step:
        wheel_points = 120 / options.wheel_pitch
        smallest, largest = min(smallest, 0.55 * wheel_points), 1.35 * wheel_points
    lines = [
        (baseline, _words(line, baseline, model, options)) for baseline, line in _lines(glyphs)
    ]
    column_starts = _column_starts([words for _, words in lines])
    for baseline, words in lines:
        run = None
        for word in words:
            size = max(glyph.size for glyph in word.glyphs)
            is_script = all(style.script is not Script.NONE for _, style in word.cells)
            if not all(g.typable for g in word.glyphs) or not (
                is_script or smallest <= size <= largest
            ):
                run = None
            elif run and word not in column_starts and word.left - run.right < _RUN_GAP * size:
                run.words.append(word)
                run.size = max(size, run.size)
            else:
                run = Run([word], baseline, size)
                runs.append(run)
    _mark_right_aligned(runs)
    _mark_amounts(runs)
    _mark_monospaced(runs)
    return runs


def _column_starts(lines: list[list[Word]]) -> set[Word]:
    """A gutter can be narrower than a loose word space, but the words after it line up."""
    starts = defaultdict(list)
    for words in lines:
        for before, word in zip([None, *words], words, strict=False):
            if before is None or word.left - before.right > _GUTTER * word.glyphs[0].size:
                starts[round(4 * word.left)].append(word)
    return {
        word
        for edge, words in starts.items()
        if sum(len(starts.get(edge + slack, ())) for slack in (-1, 0, 1)) >= 4
        for word in words
    }


def _lines(glyphs: list[Glyph]) -> list[tuple[float, list[Glyph]]]:
    """Glyphs by baseline, each raised or lowered one with the line that it touches."""
    lines: list[tuple[float, list[Glyph]]] = []
    for glyph in sorted(glyphs, key=lambda glyph: glyph.baseline):
        if not lines or glyph.baseline - lines[-1][0] > 0.6:
            lines.append((glyph.baseline, []))
        lines[-1][1].append(glyph)
    for index, (baseline, line) in enumerate(lines):
        near = [
            other
            for at, other in lines[max(0, index - 3) : index + 4]
            if 0 < abs(at - baseline) < 0.5 * _LARGEST
        ]
        line.sort(key=lambda glyph: glyph.left)
        for glyph in list(line) if near else ():
            if host := next((other for other in near if _is_script_in(glyph, other)), None):
                line.remove(glyph)
                host.append(glyph)
    return [(at, sorted(line, key=lambda glyph: glyph.left)) for at, line in lines if line]


def _is_script_in(glyph: Glyph, line: list[Glyph]) -> bool:
    size = line[0].size if line else 0
    if glyph.size > 0.88 * size or abs(glyph.baseline - line[0].baseline) > 0.55 * size:
        return False
    return any(-0.3 * size < glyph.left - other.right < 0.3 * size for other in line)


def _words(line: list[Glyph], baseline: float, model: Model, options: Options) -> list[Word]:
    words: list[Word] = []
    after_dots = False
    for glyph in line:
        shift = (glyph.baseline - baseline) / glyph.size
        script = (
            Script.NONE if abs(shift) < _SCRIPT_SHIFT else Script.SUB if shift > 0 else Script.SUPER
        )
        # On the line, a power would read as a digit, so it stays dots beside a typed word.
        stays_dots = script is not Script.NONE and Can.SCRIPTS not in model.can
        glyph.typable &= not stays_dots
        if (
            not words
            or stays_dots != after_dots
            or glyph.left - words[-1].right > _WORD_GAP * glyph.size
        ):
            words.append(Word([]))
        after_dots = stays_dots
        style = fit_style(
            Style(glyph.bold, glyph.italic, False, script, glyph.colour), model, options
        )
        words[-1].glyphs.append(glyph)
        words[-1].cells += [(char, style) for char in glyph.text]
    return words


def _mark_right_aligned(runs: list[Run]) -> None:
    """A run is set from the right if it shares that edge with more runs than it does the left."""
    lefts, rights = defaultdict(set), defaultdict(set)
    for run in runs:
        for slack in (-1, 0, 1):
            lefts[round(2 * run.left) + slack].add(run)
            rights[round(2 * run.right) + slack].add(run)
    for run in runs:
        same_left, same_right = lefts[round(2 * run.left)], rights[round(2 * run.right)]
        is_amount = len(run.words) <= 3 and any(word.is_amount for word in run.words)
        more_right = len(same_right) - len(same_left)
        run.right_aligned = run.length < 40 and (more_right > 0 or (more_right == 0 and is_amount))


def _mark_amounts(runs: list[Run]) -> None:
    amounts = [word for run in runs for word in run.words if word.is_amount]
    edges = Counter(round(4 * word.right) for word in amounts)
    for word in amounts:
        word.in_column = sum(edges[round(4 * word.right) + slack] for slack in (-1, 0, 1)) > 1


def _mark_monospaced(runs: list[Run]) -> None:
    widths: dict[str, dict[str, float]] = defaultdict(dict)
    for glyph in (glyph for run in runs for glyph in run.glyphs if glyph.text.isalpha()):
        widths[glyph.font][glyph.text] = (glyph.right - glyph.left) / glyph.size
    fixed = {
        font
        for font, each in widths.items()
        if len(each) > 4 and max(each.values()) < 1.03 * min(each.values())
    }
    for run in runs:
        run.monospaced = all(glyph.font in fixed or glyph.rule for glyph in run.glyphs)
