"""A serial line in simulated time: an adapter with a queue of its own, and a slow printer."""

from collections import deque
from contextlib import closing

from fanfold.link.failures import LinkLost
from fanfold.link.memory import Memory
from fanfold.link.sender import Sender, Watcher
from fanfold.link.spool import Spool
from fanfold.link.uri import parse_uri
from fanfold.models import Flow
from fanfold.serve.printer import VirtualPrinter
from tests.support.paper import settings

ADAPTER_QUEUE = 4096
# What a USB adapter takes to pass on what it has heard.
LATENCY = 0.016


class SimulatedPort:
    def __init__(self, model, query="", two_way=True, real_time=True):
        self.model, self.options = settings(model)
        self.line = parse_uri(f"fanfold:/dev/simulated?{query}", self.model).line
        self.pages = []
        self.printer = VirtualPrinter(self.model, self.options, self.pages.append, real_time)
        self.two_way = two_way
        self.time = 0.0
        self.carried = 0
        self.plugged_in = True
        self._queue = bytearray()
        self._credit = 0.0
        self._heard = deque()
        self._was_ready = deque([(0.0, True)])

    def now(self):
        return self.time

    def write(self, data):
        if not self.plugged_in:
            raise LinkLost("unplugged")
        taken = data[: ADAPTER_QUEUE - len(self._queue)]
        self._queue += taken
        return len(taken)

    def read(self, timeout):
        end = self.time + timeout
        while self.time < end and not (self._heard and self._heard[0][0] <= self.time):
            self.advance(min(end - self.time, 0.01 if self._queue else 0.05) + 1e-9)
        data = b""
        while self._heard and self._heard[0][0] <= self.time:
            data += self._heard.popleft()[1]
        return data

    def advance(self, seconds):
        self.time += seconds
        self._credit += seconds * self.line.bytes_per_second
        count = min(int(self._credit), len(self._queue))
        self._credit = self._credit - count if len(self._queue) > count else 0
        self.printer.receive(bytes(self._queue[:count]))
        del self._queue[:count]
        self.carried += count
        self.printer.work(self.time)
        said = self.printer.replies()
        if self.line.flow is not Flow.SOFT:
            said = said.translate(None, b"\x11\x13")
        if said and self.two_way:
            self._heard.append((self.time + LATENCY, said))
        self._was_ready.append((self.time + LATENCY, self.printer.ready))
        while len(self._was_ready) > 1 and self._was_ready[1][0] <= self.time:
            self._was_ready.popleft()

    def queued(self):
        """Like many adapters, it does not say."""
        return 0

    def ready(self):
        return self.line.flow not in (Flow.RTSCTS, Flow.DTRDSR) or self._was_ready[0][1]

    def close(self):
        pass

    def settle(self):
        while self._queue or not self.printer.is_idle(self.time):
            self.advance(0.05)
        self._heard.clear()


class Script(Watcher):
    """Calls `on_tick` as the job goes, and remembers what was reported."""

    def __init__(self, on_tick=lambda script, sender: None):
        self.on_tick = on_tick
        self.cancelled = False
        self.conditions = [frozenset()]
        self.warnings = []

    def is_cancelled(self):
        return self.cancelled

    def warn(self, message):
        self.warnings.append(message)

    def tick(self, sender):
        self.on_tick(self, sender)
        if sender.conditions != self.conditions[-1]:
            self.conditions.append(sender.conditions)


def send(port, stream, folder, script=None):
    script = script or Script()
    with closing(Spool([stream])) as script.spool:
        script.spool.wait(10, for_all=True)
        memory = Memory(folder, "simulated")
        # The wall clock has not moved with the simulated one.
        memory.note(busy_until=0)
        return Sender(port, port.line, port.model, port.options, memory, script).send(script.spool)
