"""A line that is held back to be centred or justified (4.23.1.10, 4.23.1.11)."""

from collections.abc import Callable

from fanfold.emulator.diablo.printer import Printer

_LONGEST_LINE = 256
_MOST_LETTER_STRETCH = 7


class HeldLine:
    def __init__(self, printer: Printer) -> None:
        self._printer = printer
        self._steps: list[Callable[[], None]] = []
        self._characters: list[str] = []

    @property
    def is_open(self) -> bool:
        return bool(self._steps)

    def hold(self, step: Callable[[], None], char: str = "") -> None:
        self._steps.append(step)
        self._characters += char
        if len(self._steps) > _LONGEST_LINE:
            self._printer.chassis.fault("a line is too long to centre or justify")
            self.release(adjust=False)

    def release(self, adjust: bool = True) -> None:
        printer = self._printer
        text = "".join(self._characters).rstrip()
        steps, self._steps, self._characters = self._steps, [], []
        width = sum(map(printer.width_of, text))
        if adjust and text and printer.centring:
            printer.head.move_to((printer.left + printer.right + printer.hmi - width) // 2)
        elif adjust and len(text) > 1:
            spare = printer.right + printer.width_of(text[-1]) - printer.head.x - width
            printer.stretch = self._stretch(spare, text)
        for step in steps:
            step()
        printer.stretch, printer.centring = (0, 0), False

    def _stretch(self, spare: int, text: str) -> tuple[float, float]:
        """Spaces grow first, by up to half; then every gap takes an equal share."""
        spaces = text.count(" ")
        most = self._printer.hmi / 2
        to_spaces = max(-most, min(spare / spaces, most)) if spaces else 0
        to_all = (spare - to_spaces * spaces) / (len(text) - 1)
        return (to_spaces + to_all, to_all) if abs(to_all) <= _MOST_LETTER_STRETCH else (0, 0)
