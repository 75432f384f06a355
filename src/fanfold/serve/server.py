"""Joins a virtual printer to an endpoint, and writes a PDF for each job."""

import re
import time
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from fanfold.emulator.output.files import page_writer
from fanfold.emulator.page import Page
from fanfold.errors import FanfoldError
from fanfold.link.replies import UNPACED_GREETING
from fanfold.models import Model
from fanfold.options import Options
from fanfold.serve.endpoints import Endpoint
from fanfold.serve.printer import XOFF, XON, VirtualPrinter

_TICK = 0.02


class Server:
    def __init__(
        self,
        endpoint: Endpoint,
        model: Model,
        options: Options,
        folder: Path,
        real_time: bool,
        idle_seconds: float,
        say: Callable[[str], None],
    ) -> None:
        self._endpoint = endpoint
        self._folder = folder
        self._real_time = real_time
        self._idle_seconds = idle_seconds
        self._say = say
        self._new_printer = partial(VirtualPrinter, model, options, self._add_page, real_time)
        self._printer = self._new_printer()
        self._rate = options.baud_for(model) / 10
        self._job: tuple[Path, ExitStack, Callable[[Page], None]] | None = None
        self._pages = 0
        self._active_at: float | None = None
        self._line_free_at = 0.0
        self._refusing = False
        self._faults: frozenset[str] = frozenset()
        self._stopping = False

    def toggle(self, fault: str) -> None:
        """Safe in a signal handler, as `stop` is."""
        self._faults ^= {fault}

    def stop(self) -> None:
        self._stopping = True

    def run(self) -> None:
        while not self._stopping:
            try:
                self._step()
            except FanfoldError as error:
                self._say(f"{error}; the rest of the job is dropped")
                self._printer, self._refusing = self._new_printer(), True
        self._printer.faults.clear()
        self._printer.work(float("inf"))
        self._end_job()

    def _step(self) -> None:
        printer, endpoint = self._printer, self._endpoint
        for fault in self._faults ^ printer.faults:
            printer.set_fault(fault, fault not in printer.faults)
            self._say(f"{fault} is {'on' if fault in printer.faults else 'off'}")
        # The next host waits until the last one's job is out.
        finishing = self._active_at is not None and not endpoint.connected
        data = endpoint.read(0 if finishing else self._wanted(), _TICK)
        now = time.monotonic()
        if data:
            if self._active_at is None:
                greeting = XON if self._real_time else UNPACED_GREETING
                endpoint.write(greeting if printer.ready else XOFF)
            self._active_at = now
            self._line_free_at = max(self._line_free_at, now - _TICK) + len(data) / self._rate
            printer.receive(b"" if self._refusing else data)
        printer.work(now)
        endpoint.write(printer.replies())
        if self._active_at is None:
            return
        if not printer.is_idle(now) or (printer.faults and endpoint.connected):
            self._active_at = now
        elif finishing or not endpoint.connected or now - self._active_at > self._idle_seconds:
            self._end_job()

    def _wanted(self) -> int:
        """The kernel queues what is not read, so nothing is lost to a host that ignores XOFF."""
        room = self._printer.room
        if not self._real_time:
            # Short of the level at which it says stop, unless it really has stopped.
            return room if self._printer.faults else min(room, 256)
        return min(room, max(1, round(2 * _TICK * self._rate))) * (
            time.monotonic() >= self._line_free_at
        )

    def _add_page(self, page: Page) -> None:
        if self._job is None:
            names = (re.fullmatch(r"job-(\d+)\.pdf", path.name) for path in self._folder.iterdir())
            number = max((int(name[1]) for name in names if name), default=0) + 1
            path, stack = self._folder / f"job-{number:04}.pdf", ExitStack()
            self._job = (path, stack, stack.enter_context(page_writer(path)))
        self._job[2](page)
        self._pages += 1

    def _end_job(self) -> None:
        self._printer.flush()
        self._printer.work(time.monotonic())
        report = self._printer.machine.finish()
        job, pages = self._job, self._pages
        self._job, self._pages, self._active_at, self._refusing = None, 0, None, False
        if job:
            job[1].close()
            first = f"; the first: {report.faults[0].message}" if report.faults else ""
            self._say(f"{job[0]}: pages {pages}, faults {len(report.faults)}{first}")
