"""Position down the page: line pitch, form, margins and tabs (4.4.2 to 4.4.4, 4.5.4 to 4.5.6)."""

from fanfold.emulator.paper import Paper
from fanfold.units import INCH, ceil_div

HALF_LINE = INCH // 12
_MOST_LINES = 252


class Form:
    """Lines count from 0 here, and from 1 in the printer's commands."""

    def __init__(self, paper: Paper, tab_every_line: bool) -> None:
        self.paper = paper
        self.pitch = INCH // 6
        self.tabs = set(range(_MOST_LINES) if tab_every_line else ())
        self.paged = True
        # Set when the next motion must first reach the line grid.
        self.off_grid = False
        # Set when the next printable character must first start a new page.
        self.page_due = False
        self.length = paper.media.form_length
        self.top, self.bottom = 0, self.length

    @property
    def line(self) -> int:
        return ceil_div(self.paper.y, self.pitch)

    def set_pitch(self, pitch: int) -> None:
        self.pitch = pitch
        self.off_grid = (self.paper.y - self.top) % pitch != 0

    def set_length(self, lines: int) -> None:
        self.paged = lines > 0
        if self.paged:
            self.length = min(lines * self.pitch, 21 * INCH)
            self.paper.start_form_here(self.length)
        self.top, self.bottom = 0, self.length

    def set_margins(self, first: int, last: int) -> None:
        top = (first - 1) * self.pitch if first else self.top
        bottom = min(last * self.pitch, self.length) if last else self.bottom
        if top >= bottom:
            raise ValueError("the top margin is below the bottom one")
        self.top, self.bottom = top, bottom
        if self.paper.y < top:
            self.paper.feed_to(top)
        elif self.paper.y >= bottom:
            self.next_page()

    def set_tabs(self, lines: list[int]) -> None:
        self.tabs.update(line - 1 for line in lines if 0 < line <= _MOST_LINES)

    def _aligned(self) -> int:
        if not self.off_grid:
            return self.paper.y
        self.off_grid = False
        return self.top + ceil_div(self.paper.y - self.top, self.pitch) * self.pitch

    def _fits(self, y: int) -> bool:
        return not self.paged or y + min(self.pitch, HALF_LINE) <= self.bottom

    def next_page(self) -> None:
        self.off_grid = self.page_due = False
        self.paper.next_form()
        self.paper.feed_to(self.top)

    def line_feed(self) -> None:
        y = self._aligned() + self.pitch
        if not self.paged or y + self.pitch <= self.bottom:
            self.paper.feed_to(y)
        else:
            self.next_page()

    def form_feed(self) -> None:
        if self.paged:
            self.paper.feed_to(self._aligned())
            self.next_page()
        else:
            self.line_feed()

    def vertical_tab(self) -> None:
        y = self._aligned()
        below = min((tab * self.pitch for tab in self.tabs if tab * self.pitch > y), default=None)
        if below is not None and self._fits(below):
            self.paper.feed_to(below)
        else:
            self.form_feed()

    def move_to_line(self, line: int) -> None:
        y = line * self.pitch
        self.off_grid = False
        self.page_due = y < self.paper.y or y >= self.bottom
        if not self.page_due:
            self.paper.feed_to(y)

    def move_down(self, lines: int) -> None:
        y = self._aligned() + lines * self.pitch
        if self._fits(y):
            self.paper.feed_to(min(y, self.paper.y + _MOST_LINES * self.pitch))
        else:
            self.page_due = True

    def move_up(self, lines: int) -> None:
        y = self._aligned() - lines * self.pitch
        if y >= self.top:
            self.paper.feed_to(y)

    def half_line_down(self) -> None:
        if self.paper.y < self.bottom:
            self.paper.feed(HALF_LINE)

    def half_line_up(self) -> None:
        if self.paper.y >= self.top:
            self.paper.feed(-HALF_LINE)

    def graphic_feed(self, distance: int) -> None:
        """Graphics run over the perforation, unless a margin is set."""
        has_margins = self.top or self.bottom < self.length
        if has_margins and self.paper.y + distance >= self.bottom:
            self.next_page()
        else:
            self.paper.feed(distance)
