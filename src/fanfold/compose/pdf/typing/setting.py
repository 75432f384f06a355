"""Sets one run's words along its line. Lengths are `fanfold.units`."""

from dataclasses import replace
from itertools import accumulate, groupby, pairwise

from fanfold.compose.pdf.typing.runs import Run, Word
from fanfold.models import Model
from fanfold.sheet import Style, TypeRun
from fanfold.units import POINT, ceil_div, snap

# How far a word may move from its place: a fixed part, and a share of its run's width.
_DRIFT, _DRIFT_SHARE = 10 * POINT, 0.35
_CLOSEST_WHEEL_SPACING = 0.8
Setting = list[tuple[int, int]]
"""Each word's x and cell width."""


def usual_pitches(runs: list[Run], model: Model) -> dict[tuple[int, bool], int]:
    """For each face, the widest pitch at which most of its text takes no more room."""
    pitches = _distinct(model.pitches)
    usual = {}
    for face in {run.face for run in runs}:
        alike = [run for run in runs if run.face == face]
        mean = sum(run.right - run.left for run in alike) / sum(run.length for run in alike)
        widest = min(1.1 * mean, 0.66 * face[0]) * POINT
        usual[face] = max((pitch for pitch in pitches if pitch <= widest), default=pitches[0])
    return usual


def _distinct(pitches: tuple[int, ...]) -> list[int]:
    """Of two nearly equal pitches, the wider, since mixing them on a line costs a second pass."""
    return [p for p in sorted(pitches) if not any(p < q < 1.05 * p for q in pitches)]


def set_in_columns(run: Run, usual: int, low: int, high: int, model: Model) -> Setting | None:
    """At the usual pitch, or at a finer one if that keeps the run's aligned edge in place."""
    fallback = None
    for pitch in sorted((p for p in model.pitches if p <= usual), reverse=True):
        wanted = _evenly(run, [_wanted_x(run, word, pitch, pitch) for word in run.words], pitch)
        setting = _spread(run, wanted, [pitch] * len(wanted), pitch, pitch, low, high)
        aligned = -1 if run.right_aligned else 0
        if setting and abs(setting[aligned][0] - wanted[aligned]) < pitch:
            return setting
        fallback = fallback or setting
    return fallback


def _evenly(run: Run, places: list[int], pitch: int) -> list[int]:
    """Prose shares its spare room among its spaces. Code and figures keep their own places."""
    words = run.words
    if run.monospaced or len(words) < 3:
        return places
    places = list(places)
    if not run.right_aligned:
        places[-1] = snap(run.right * POINT, pitch) - len(words[-1].cells) * pitch
    pinned = [0, *(at for at in range(1, len(words) - 1) if words[at].in_column), len(words) - 1]
    for first, last in pairwise(pinned):
        starts = list(accumulate(len(word.cells) + 1 for word in words[first:last]))
        spare = max(0, (places[last] - places[first]) // pitch - starts[-1])
        for gap in range(1, last - first):
            extra = round(spare * gap / (last - first))
            places[first + gap] = places[first] + (starts[gap - 1] + extra) * pitch
    return places


def set_freely(run: Run, wheel: int, step: int, low: int, high: int) -> Setting | None:
    """Each word at its true place, its letters closed up as far as the wheel allows."""
    closest = ceil_div(round(wheel * _CLOSEST_WHEEL_SPACING), step) * step
    space = closest * 2 // 3 // step * step
    ends = [*(word.left * POINT - space for word in run.words[1:]), run.right * POINT]
    advances = [
        min(
            wheel,
            max(
                closest, int((end - word.left * POINT + step / 2) / len(word.cells)) // step * step
            ),
        )
        for word, end in zip(run.words, ends, strict=True)
    ]
    wanted = [_wanted_x(run, word, a, step) for word, a in zip(run.words, advances, strict=True)]
    return _spread(run, wanted, advances, space, step, low, high)


def _wanted_x(run: Run, word: Word, advance: int, step: int) -> int:
    if run.right_aligned or word.in_column:
        return snap(word.right * POINT, step) - len(word.cells) * advance
    return snap(word.left * POINT, step)


def _spread(
    run: Run, wanted: list[int], advances: list[int], space: int, step: int, low: int, high: int
) -> Setting | None:
    """Words are pushed apart from the aligned end, and back if the other meets an obstacle."""
    widths = [len(word.cells) * a + space for word, a in zip(run.words, advances, strict=True)]
    xs = list(wanted)
    low, high = ceil_div(low, step) * step, high // step * step

    def push_right(limit: int) -> None:
        for index, width in enumerate(widths):
            xs[index] = max(xs[index], limit)
            limit = xs[index] + width

    def push_left(limit: int) -> None:
        limit += space
        for index in reversed(range(len(xs))):
            limit = xs[index] = min(xs[index], limit - widths[index])

    if run.right_aligned:
        push_left(high)
        push_right(low)
    else:
        push_right(low)
        # The right edge stays where it was if the run is no wider than its place.
        push_left(min(high, max(snap(run.right * POINT, step), xs[0] + sum(widths) - space)))
    drift = max(abs(x - word.left * POINT) for x, word in zip(xs, run.words, strict=True))
    most = _DRIFT + _DRIFT_SHARE * (run.right - run.left) * POINT
    fits = xs[0] >= low and xs[-1] + widths[-1] - space <= high and drift <= most
    return list(zip(xs, advances, strict=True)) if fits else None


def type_runs(run: Run, setting: Setting, y: int, underlined: set[Word]) -> list[TypeRun]:
    typed: list[TypeRun] = []
    for word, (x, advance) in zip(run.words, setting, strict=True):
        for style, cells in groupby(word.cells, key=lambda cell: cell[1]):
            text = "".join(char for char, _ in cells)
            _append(typed, x, y, text, advance, replace(style, underline=word in underlined))
            x += len(text) * advance
    return typed


def _append(typed: list[TypeRun], x: int, y: int, text: str, advance: int, style: Style) -> None:
    if typed and (typed[-1].advance, typed[-1].style) == (advance, style):
        cells, rest = divmod(x - typed[-1].x, advance)
        if not rest:
            typed[-1] = replace(typed[-1], text=typed[-1].text.ljust(cells) + text)
            return
    typed.append(TypeRun(x, y, text, advance, style))
