"""A line to a printer, with its flow control and status. It knows nothing of jobs."""

from collections.abc import Callable

from fanfold.link.pacing import LinePace, PrinterPace
from fanfold.link.ports import Port
from fanfold.link.replies import UNPACED_GREETING, Condition, Replies
from fanfold.link.uri import Line
from fanfold.models import Flow, Model

_TICK = 0.05
_POLL_SECONDS = 2.0
# A printer that holds the line this long, with no reason given, is reported as not ready.
_PATIENCE_SECONDS = 30.0
_UNPACED_CHUNK = 512
# ETX/ACK: one block prints while the next arrives.
_BLOCKS_IN_FLIGHT = 2


class Wire:
    def __init__(
        self,
        port: Port,
        line: Line,
        model: Model,
        busy_for: float,
        overhear: Callable[[bytes], None],
    ) -> None:
        self.port = port
        self.replies = Replies()
        self.printer_pace = PrinterPace(model.port, port.now() + busy_for)
        self.completions_asked = 0
        self._flow = line.flow
        self._line_pace = LinePace(line, model.port)
        self._overhear = overhear
        self._greeting = b""
        self._unwritten = b""
        self._moved_at = self._polled_at = self._heard_at = port.now()

    @property
    def _unpaced(self) -> bool:
        return self._greeting == UNPACED_GREETING

    @property
    def chunk_size(self) -> int:
        return _UNPACED_CHUNK if self._unpaced else self._line_pace.window // 2

    @property
    def held(self) -> bool:
        return self.replies.stopped or bool(self.replies.conditions) or not self.port.ready()

    @property
    def drained(self) -> bool:
        on_wire = not self._unpaced and self.port.now() < self._line_pace.idle_at
        return not (self._unwritten or on_wire or self.port.queued())

    @property
    def governs_itself(self) -> bool:
        """Whether the printer is known to be able to stop us. A cable may be one-way."""
        if self._flow is Flow.ETXACK:
            return self.replies.completions > 0
        if self._flow is Flow.SOFT:
            return self.replies.heard or self.replies.reports > 0
        return self._flow is not Flow.NONE

    @property
    def conditions(self) -> frozenset[Condition]:
        waiting = self.held or not self.drained
        overdue = (
            self.port.now() - max(self._moved_at, self._heard_at, self.printer_pace.idle_at)
            > _PATIENCE_SECONDS
        )
        return self.replies.conditions or frozenset([Condition.NOT_READY] * (waiting and overdue))

    def has_room(self) -> bool:
        now = self.port.now()
        modelled_room = self.printer_pace.has_room(now)
        if self._unwritten or self.held or self.port.queued() > self.chunk_size:
            return False
        blocks = self.completions_asked - self.replies.completions
        if self._flow is Flow.ETXACK and self.governs_itself and blocks >= _BLOCKS_IN_FLIGHT:
            return False
        return self._unpaced or (
            self._line_pace.wait(now) <= 0 and (self.governs_itself or modelled_room)
        )

    def write(self, data: bytes, work: float = 0) -> None:
        """`work` is the modelled time that the printer needs for it."""
        self._moved_at = self.port.now()
        self._put(data)
        self.printer_pace.add(len(data), self._line_pace.idle_at, 0 if self._unpaced else work)

    def poll(self, request: bytes) -> None:
        """Ask for the status while stalled. It bypasses the buffer of a printer that answers it."""
        now = self.port.now()
        due = now - max(self._moved_at, self._polled_at) >= _POLL_SECONDS
        if request and due and self.replies.reports and self.drained:
            self._polled_at = now
            self._put(request)

    def listen(self, patient: bool = True) -> None:
        """Wait a moment, until the line is due more bytes or the printer speaks."""
        due = self._line_pace.wait(self.port.now())
        busy = self._unwritten or self.port.queued()
        timeout = min(_TICK, due + 1e-6 if due > 0 else 0.005 if busy and not self.held else _TICK)
        if data := self.port.read(timeout if patient else 0):
            self._greeting = (self._greeting + data)[: len(UNPACED_GREETING)]
            self._heard_at = self.port.now()
            self.replies.feed(data)
            self._overhear(data)
        self._put(b"")

    def _put(self, data: bytes) -> None:
        self._unwritten += data
        if self._unwritten:
            count = self.port.write(self._unwritten)
            self._unwritten = self._unwritten[count:]
            if not self._unpaced:
                self._line_pace.add(count, self.port.now())
