"""Which sheets are printed, in what order and how often."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from fanfold.errors import Warn
from fanfold.options import Options

Item = TypeVar("Item")


def select(sheets: Iterable[Item], options: Options, warn: Warn) -> Iterator[Item]:
    chosen: Iterable[Item] = (
        sheet for number, sheet in enumerate(sheets, 1) if _wanted(number, options)
    )
    rounds, repeats = (options.copies, 1) if options.collate else (1, options.copies)
    if options.reverse or rounds > 1:
        chosen = list(chosen)[:: -1 if options.reverse else 1]
    any_chosen = False
    for _ in range(rounds):
        for sheet in chosen:
            any_chosen = True
            yield from [sheet] * repeats
    if not any_chosen:
        selects = options.page_ranges or options.page_set != "all"
        warn(
            "no page is selected, so nothing is printed" if selects else "there is nothing to print"
        )


def _wanted(number: int, options: Options) -> bool:
    if options.page_set == ("even" if number % 2 else "odd"):
        return False
    ranges = options.page_ranges
    return not ranges or any(first <= number <= last for first, last in ranges)
