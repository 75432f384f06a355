"""Box-drawing and block characters, built from their Unicode names. They fill the cell."""

import unicodedata

import numpy as np

from fanfold.sheet import Dots

CELL = 12
_ROW, _COLUMN = 4, 5
_SIDES = {
    "UP": "U",
    "DOWN": "D",
    "LEFT": "L",
    "RIGHT": "R",
    "VERTICAL": "UD",
    "HORIZONTAL": "LR",
}
_SCAN_LINES = {"⎺": 0, "⎻": 2, "⎼": 6, "⎽": 8, "—": 3, "―": 3}
_BLOCKS = {
    "█": np.s_[:, 1::2],
    "▀": np.s_[:6, 1::2],
    "▄": np.s_[6:, 1::2],
    "▌": np.s_[:, 1:6:2],
    "▐": np.s_[:, 7::2],
}


def box_shape(char: str) -> Dots | None:
    shape = np.zeros((CELL, CELL), bool)
    name = unicodedata.name(char, "")
    if char in _SCAN_LINES:
        shape[_SCAN_LINES[char], 1::2] = True
    elif char in _BLOCKS:
        shape[_BLOCKS[char]] = True
    elif "▁" <= char <= "▇":
        shape[CELL - round((ord(char) - 0x2580) * CELL / 8) :, 1::2] = True
    elif char in "░▒▓":
        rows, columns = np.indices((CELL, CELL // 2))
        sparse = (rows % 2 == 0) & ((columns + rows // 2) % 2 == 0)
        shape[:, 1::2] = {"░": sparse, "▒": (rows + columns) % 2 == 0, "▓": ~sparse}[char]
    elif name.startswith("BOX DRAWINGS") and "DIAGONAL" not in name:
        _draw_arms(shape, _arms(name))
    else:
        return None
    return shape


def _arms(name: str) -> dict[str, bool]:
    """Whether each arm that the name lists is double."""
    arms = {}
    all_double = name.startswith("BOX DRAWINGS DOUBLE")
    for part in name.split(" AND "):
        words = part.split()
        for word in words:
            for side in _SIDES.get(word, ""):
                arms[side] = all_double or ("DOUBLE" in words and "DASH" not in words)
    return arms


def _draw_arms(shape: Dots, arms: dict[str, bool]) -> None:
    # On whole dots. A double arm is a bar three dots thick with its middle taken out.
    dots = shape[:, 1::2]
    row, column = _ROW, _COLUMN // 2
    tall = int(arms.get("L", False) or arms.get("R", False))
    wide = int(arms.get("U", False) or arms.get("D", False))

    def arm(side: str, half: int, past: int) -> tuple[slice, slice]:
        if side in "LR":
            along = slice(0, column + past + 1) if side == "L" else slice(column - past, None)
            return slice(row - half, row + half + 1), along
        along = slice(0, row + past + 1) if side == "U" else slice(row - past, None)
        return along, slice(column - half, column + half + 1)

    for side, double in arms.items():
        dots[arm(side, int(double), wide if side in "LR" else tall)] = True
    for side, double in arms.items():
        if double:
            crossed_by_double = wide if side in "LR" else tall
            dots[arm(side, 0, 0 if crossed_by_double else -1)] = False
