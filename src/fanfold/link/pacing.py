"""How many bytes may be written now, by the speed of the line and of the modelled printer."""

from collections import deque

from fanfold.link.uri import Line
from fanfold.models import Port

# A little under the line's rate, so that a slow clock never builds a queue in the adapter.
_LINE_SHARE = 0.985
# The modelled printer is given this much longer than the model says.
_CAUTION = 1.15


class LinePace:
    """An adapter cannot take bytes back, so no more are in flight than the printer can absorb."""

    def __init__(self, line: Line, port: Port) -> None:
        self.window = (port.buffer - port.stop_at) * 3 // 8
        self._rate = line.bytes_per_second * _LINE_SHARE
        self.idle_at = 0.0

    def wait(self, now: float) -> float:
        """Seconds until half the window is free."""
        return self.idle_at - self.window / 2 / self._rate - now

    def add(self, count: int, now: float) -> None:
        self.idle_at = max(self.idle_at, now) + count / self._rate


class PrinterPace:
    """For a printer that cannot say stop: what its buffer holds if it works as modelled."""

    def __init__(self, port: Port, busy_until: float) -> None:
        self._limit = port.stop_at * 3 // 4
        self.idle_at = busy_until
        # What an earlier job left in the buffer counts as filling it.
        self._buffered = deque([(busy_until, self._limit)])
        self._fill = self._limit

    def has_room(self, now: float) -> bool:
        while self._buffered and self._buffered[0][0] <= now:
            self._fill -= self._buffered.popleft()[1]
        return self._fill < self._limit

    def add(self, count: int, arrival: float, work: float) -> None:
        self.idle_at = max(self.idle_at, arrival) + work * _CAUTION
        self._buffered.append((self.idle_at, count))
        self._fill += count
