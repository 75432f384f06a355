"""The back channel and the side channel, descriptors 3 and 4."""

import os
import stat
from contextlib import suppress

from fanfold.link.replies import Condition
from fanfold.models import Model

_BACK, _SIDE = 3, 4
_DRAIN, _BIDIRECTIONAL, _DEVICE_ID, _STATE, _CONNECTED = 2, 3, 4, 5, 8
_OK, _BAD_MESSAGE, _NOT_IMPLEMENTED = 1, 5, 7
_ONLINE, _BUSY, _ERROR, _PAPER_OUT, _INK_OUT = 1, 2, 4, 32, 128


def device_id(model: Model) -> str:
    return f"MFG:{model.maker};MDL:{model.product};CMD:{model.language.value};"


def _is(descriptor: int, kind: int) -> bool:
    try:
        return stat.S_IFMT(os.fstat(descriptor).st_mode) == kind
    except OSError:
        return False


class Channels:
    """Made before any file is opened: outside cupsd, those descriptors may be free."""

    def __init__(self) -> None:
        self._back = _is(_BACK, stat.S_IFIFO)
        self._side = _is(_SIDE, stat.S_IFSOCK)
        self._received = b""
        for descriptor, is_open in ((_BACK, self._back), (_SIDE, self._side)):
            if is_open:
                os.set_blocking(descriptor, False)

    def pass_back(self, data: bytes) -> None:
        if self._back:
            with suppress(OSError):
                os.write(_BACK, data)

    def answer(
        self, model: Model, connected: bool, drained: bool, conditions: frozenset[Condition]
    ) -> None:
        if not self._side:
            return
        with suppress(BlockingIOError, ConnectionError):
            data = os.read(_SIDE, 4096)
            self._side = bool(data)
            self._received += data
        while len(self._received) >= 4:
            command, length = self._received[0], 4 + int.from_bytes(self._received[2:4], "big")
            if len(self._received) < length or (command == _DRAIN and not drained):
                return
            self._received = self._received[length:]
            state = (_ERROR if conditions else _ONLINE) | _BUSY * (not drained)
            state |= _PAPER_OUT * (Condition.PAPER_OUT in conditions)
            state |= _INK_OUT * (Condition.RIBBON_OUT in conditions)
            answers = {
                _DRAIN: b"",
                _BIDIRECTIONAL: b"\1",
                _DEVICE_ID: device_id(model).encode(),
                _STATE: bytes([state]),
                _CONNECTED: bytes([connected]),
            }
            known = _NOT_IMPLEMENTED if 0 < command <= _CONNECTED else _BAD_MESSAGE
            answer = answers.get(command, b"")
            header = bytes([command, _OK if command in answers else known])
            with suppress(OSError):
                os.write(_SIDE, header + len(answer).to_bytes(2, "big") + answer)
