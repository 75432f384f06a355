"""The time that a matrix head takes over one line of type."""

from fanfold.emulator.chassis import Chassis
from fanfold.emulator.page import Strike
from fanfold.sheet import Density


class TypedLine:
    """The head crosses short gaps at printing speed, and slews over long ones."""

    def __init__(self, chassis: Chassis) -> None:
        self._chassis = chassis
        self._end: int | None = None

    def strike(self, strike: Strike) -> None:
        if strike.char == " " and not strike.look.ruled:
            return
        clock = self._chassis.clock
        # Bold draft is struck at the half speed that the other densities already use.
        slowdown = 2 if strike.look.bold and strike.look.density is Density.DRAFT else 1
        gap = 0 if self._end is None else strike.x - self._end
        if 0 <= gap <= 4 * strike.advance:
            slowdown += gap // strike.advance
        else:
            clock.travel(gap)
        clock.type(strike.look.density, slowdown)
        self._end = strike.x + strike.advance
        self._chassis.paper.strike(strike)

    def end(self) -> None:
        if self._end is not None:
            self._end = None
            self._chassis.end_pass()
