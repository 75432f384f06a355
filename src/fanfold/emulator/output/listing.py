"""The command list: a line for each command, with its offset."""

from collections.abc import Callable

_LONGEST_TEXT = 200


class Listing:
    """Joins text that came in several pieces, so that chunking does not show."""

    def __init__(self, write: Callable[[str], object]) -> None:
        self._write = write
        self._text = ""
        self._text_offset = 0

    def __call__(self, offset: int, name: str, arguments: str) -> None:
        if name != "text":
            self.close()
            self._line(offset, name, arguments)
            return
        if not self._text:
            self._text_offset = offset
        self._text += arguments
        while len(self._text) > _LONGEST_TEXT:
            self._line(self._text_offset, name, repr(self._text[:_LONGEST_TEXT]))
            self._text = self._text[_LONGEST_TEXT:]
            self._text_offset += _LONGEST_TEXT

    def close(self) -> None:
        if self._text:
            self._line(self._text_offset, "text", repr(self._text))
            self._text = ""

    def _line(self, offset: int, name: str, arguments: str) -> None:
        self._write(f"{offset:8}  {name:<10} {arguments}".rstrip() + "\n")
