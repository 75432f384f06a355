"""A PDF's stroked paths as polylines: flattened, joined and dashed."""

import re
from collections.abc import Iterator
from itertools import cycle
from typing import Any

import numpy as np
from numpy.typing import NDArray

Polyline = NDArray[np.float64]

# How far, in points on the sheet, a straight piece may stray from its curve.
TOLERANCE = 0.45
_NUMBER = re.compile(r"-?\d*\.?\d+")


def polylines(drawing: dict[str, Any], matrix: Any) -> list[Polyline]:
    linear, shift = np.reshape(tuple(matrix)[:4], (2, 2)), np.array(tuple(matrix)[4:])
    chains: list[list[Polyline]] = []
    for kind, *parts in drawing["items"]:
        points = _corners(kind, parts) @ linear + shift
        if kind == "c":
            points = _flattened(points)
        if chains and kind in "lc" and np.allclose(chains[-1][-1][-1], points[0], atol=0.01):
            chains[-1].append(points[1:])
        else:
            chains.append([points])
    if chains and drawing.get("closePath"):
        chains[-1].append(chains[-1][0][:1])
    return [np.concatenate(chain) for chain in chains]


def _corners(kind: str, parts: list[Any]) -> Polyline:
    if kind == "re":
        x0, y0, x1, y1 = parts[0]
        return np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)], float)
    if kind == "qu":
        return np.array(parts[0], float)[[0, 1, 3, 2, 0]]
    return np.array(parts, float)


def _flattened(control: Polyline) -> Polyline:
    bend = np.linalg.norm(np.diff(control, 2, axis=0), axis=1).max()
    pieces = int(np.clip(np.ceil(np.sqrt(0.75 * bend / (TOLERANCE / 2))), 1, 200))
    t = np.linspace(0, 1, pieces + 1)[:, np.newaxis]
    weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    return np.asarray(weights @ control)


def distances(line: Polyline) -> NDArray[np.float64]:
    return np.append(0, np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1)))


def points_at(line: Polyline, along: NDArray[np.float64]) -> Polyline:
    known = distances(line)
    return np.column_stack([np.interp(along, known, line[:, axis]) for axis in (0, 1)])


def stretch(line: Polyline, start: float, end: float) -> Polyline:
    known = distances(line)
    return points_at(line, np.array([start, *known[(known > start) & (known < end)], end]))


def dashes(line: Polyline, pattern: str | None, scale: float) -> Iterator[Polyline]:
    """`pattern` is written as in PDF: "[3 1] 0"."""
    array, _, phase = (pattern or "").partition("]")
    lengths = [abs(float(number)) * scale for number in _NUMBER.findall(array)]
    total = distances(line)[-1]
    # Dashes finer than the dots would only be a solid line that takes longer.
    if sum(lengths) < 1 or total > 20000 * sum(lengths):
        yield line
        return
    at = -(float((_NUMBER.findall(phase) or [0])[0]) * scale % (2 * sum(lengths)))
    for length, drawn in zip(cycle(lengths), cycle((True, False))):
        if at > total:
            return
        if drawn and at + length >= 0:
            yield stretch(line, max(at, 0), min(at + length, total))
        at += length


def simplified(line: Polyline) -> Polyline:
    """Douglas and Peucker's method."""
    keep = np.zeros(len(line), bool)
    keep[[0, -1]] = True
    spans = [(0, len(line) - 1)]
    while spans:
        first, last = spans.pop()
        if last - first > 1:
            chord, inner = line[last] - line[first], line[first + 1 : last] - line[first]
            along = np.clip(inner @ chord / max(chord @ chord, 1e-9), 0, 1)
            away = np.linalg.norm(inner - along[:, np.newaxis] * chord, axis=1)
            if away.max() > TOLERANCE / 2:
                farthest = first + 1 + int(away.argmax())
                keep[farthest] = True
                spans += [(first, farthest), (farthest, last)]
    return line[keep]
