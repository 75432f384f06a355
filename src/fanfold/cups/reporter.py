"""Tells CUPS what the printer is doing."""

from fanfold.cups.entry import tell
from fanfold.cups.invocation import Cancel
from fanfold.cups.side_channel import Channels
from fanfold.link.replies import Condition, describe_conditions
from fanfold.link.sender import Sender, Watcher
from fanfold.models import Model

_CONNECTING = "connecting-to-device"
# A change of state reasons restarts the clock that cancels a job after three hours.
_HEARTBEAT, _HEARTBEAT_SECONDS = "com.fanfold.printing-report", 600
_PROGRESS_SECONDS = 1.0


class Reporter(Watcher):
    def __init__(
        self, model: Model, channels: Channels, cancel: Cancel, counts_pages: bool
    ) -> None:
        self._model = model
        self._channels = channels
        self._cancel = cancel
        self._counts_pages = counts_pages
        self._pages = 0
        self._conditions: frozenset[Condition] = frozenset()
        self._progress = ""
        self._progress_at = self._heartbeat_at = float("-inf")
        # A job that was killed may have left any of them set.
        tell("STATE", "-" + ",".join(sorted({condition.reason for condition in Condition})))
        self._reasons: set[str] = set()
        self._set_reasons({_CONNECTING})

    def is_cancelled(self) -> bool:
        return self._cancel.requested

    def overhear(self, data: bytes) -> None:
        self._channels.pass_back(data)

    def warn(self, message: str) -> None:
        tell("WARNING", message)

    def idle(self) -> None:
        self._channels.answer(self._model, False, True, frozenset())

    def tick(self, sender: Sender) -> None:
        now, conditions, spool = sender.wire.port.now(), sender.conditions, self.spool
        assert spool
        self._set_reasons({condition.reason for condition in conditions})
        if conditions != self._conditions:
            self._conditions, self._progress, self._progress_at = conditions, "", float("-inf")
            if conditions:
                tell("INFO", describe_conditions(conditions))
        if not conditions and now - self._progress_at >= _PROGRESS_SECONDS:
            self._progress_at = now
            self._show_progress(100 * spool.taken // spool.size, sender.shadow.paper.pages + 1)
        if now - self._heartbeat_at >= _HEARTBEAT_SECONDS:
            self._heartbeat_at = now
            tell("STATE", f"+{_HEARTBEAT}")
            tell("STATE", f"-{_HEARTBEAT}")
        while self._counts_pages and self._pages < sender.shadow.paper.pages:
            self._pages += 1
            tell("PAGE", f"{self._pages} 1")
        drained = spool.taken == spool.size and sender.wire.drained
        self._channels.answer(self._model, True, drained, conditions)

    def _show_progress(self, percent: int, page: int) -> None:
        assert self.spool
        progress = f"Printing page {page}" + f", {percent}% of the job sent" * self.spool.complete
        if self.spool.exhausted:
            progress = "All sent; waiting for the printer to finish"
        if progress != self._progress:
            self._progress = progress
            tell("INFO", progress)
            tell("ATTR", f"job-media-progress={percent}")

    def _set_reasons(self, reasons: set[str]) -> None:
        for sign, changed in (("+", reasons - self._reasons), ("-", self._reasons - reasons)):
            if changed:
                tell("STATE", sign + ",".join(sorted(changed)))
        self._reasons = reasons

    def close(self) -> None:
        self._set_reasons(set())
