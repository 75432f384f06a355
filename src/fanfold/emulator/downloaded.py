"""What a downloaded shape stands for in the emulator's text."""

from fanfold.glyphs.font import recognise
from fanfold.sheet import Dots

UNKNOWN = "\ufffd"


def downloaded_character(shape: Dots) -> tuple[str, bytes]:
    return (recognise(shape) or UNKNOWN) if shape.any() else " ", shape.tobytes()
