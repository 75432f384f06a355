"""What the last job left a printer doing, kept on disk so that it outlives a SIGKILL."""

import hashlib
import json
import os
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from fanfold.models import Language


@dataclass(frozen=True)
class Notes:
    # The language of a job that did not reach its end.
    unfinished: str | None = None
    mid_page: bool = False
    # By the wall clock, when a printer that cannot say so will have emptied its buffer.
    busy_until: float = 0
    failed_attempts: int = 0


def user_state_folder() -> Path:
    return Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state", "fanfold")


class Memory:
    """Printing goes on without it if its folder cannot be written."""

    def __init__(self, folder: Path, device: str) -> None:
        self._path = folder / f"fanfold-{hashlib.sha256(os.fsencode(device)).hexdigest()[:16]}.json"
        try:
            with os.fdopen(os.open(self._path, os.O_RDONLY | os.O_NOFOLLOW), "rb") as file:
                self.notes = Notes(**json.load(file))
            if self.notes.unfinished:
                Language(self.notes.unfinished)
        except (OSError, ValueError, TypeError):
            self.notes = Notes()

    def note(self, **changes: Any) -> None:
        before, self.notes = self.notes, replace(self.notes, **changes)
        if self.notes == before:
            return
        temporary = self._path.with_suffix(f".{os.getpid()}")
        with suppress(OSError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with temporary.open("x") as file:
                json.dump(asdict(self.notes), file)
            temporary.replace(self._path)
