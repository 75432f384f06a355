"""The progress bar of `fanfold print`."""

import sys
import time
from collections.abc import Iterable, Iterator
from dataclasses import replace

from fanfold.cli.common import duration, say, warn
from fanfold.emulator.machine import Machine
from fanfold.link.replies import Condition, describe_conditions
from fanfold.link.sender import Sender, Watcher
from fanfold.models import Model
from fanfold.options import Options

_WIDTH = 30
_REDRAW_SECONDS = 0.25


class Progress(Watcher):
    def __init__(self, model: Model, options: Options, baud: int) -> None:
        self._whole_job = Machine(model, replace(options, baud=baud))
        self._conditions: frozenset[Condition] = frozenset()
        self._cancelled = False
        self._drawn_at: float | None = None

    def timed(self, units: Iterable[bytes]) -> Iterator[bytes]:
        for unit in units:
            self._whole_job.feed(unit)
            yield unit

    def cancel(self, *_: object) -> None:
        self._cancelled = True

    def is_cancelled(self) -> bool:
        return self._cancelled

    def warn(self, message: str) -> None:
        self.close()
        warn(message)

    def tick(self, sender: Sender) -> None:
        if sender.conditions != self._conditions:
            self.close()
            self._conditions = sender.conditions
            say(describe_conditions(self._conditions) or "The printer is ready.")
        now = time.monotonic()
        if self.spool and sys.stderr.isatty() and now - (self._drawn_at or 0) > _REDRAW_SECONDS:
            self._drawn_at = now
            total = self._whole_job.clock.seconds
            # What the printer holds has been sent, but is not yet printed.
            buffered = max(0.0, sender.wire.printer_pace.idle_at - now)
            left = min(total, max(0.0, total - sender.shadow.clock.seconds) + buffered)
            share = 1 - left / total if total else 0
            bar = ("#" * round(share * _WIDTH)).ljust(_WIDTH, "-")
            estimate = f"{'about' if self.spool.complete else 'at least'} {duration(left)} left"
            state = "cancelling" if self._cancelled else estimate
            sys.stderr.write(f"\r[{bar}] {share:4.0%}  {state}\x1b[K")
            sys.stderr.flush()

    def close(self) -> None:
        if self._drawn_at is not None:
            sys.stderr.write("\r\x1b[K")
            self._drawn_at = None
