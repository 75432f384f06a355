"""Obeys a Proprinter stream."""

import re
from collections.abc import Callable

from fanfold.emulator.chassis import Chassis, Support, spell
from fanfold.emulator.proprinter.commands import COMMANDS, LEAVE, WAYS_OUT, counted
from fanfold.emulator.proprinter.printer import Printer
from fanfold.models import Language

_BY_CODE = {command.code: command for command in COMMANDS}
_SET_A = re.compile(rb"[\x20-\x7e\xa0-\xff]+")
_SET_B = re.compile(rb"[\x03-\x06\x15\x20-\x7e\x80-\xff]+")
_EPSON_ONLY = b"*@!MPxlpkta$"
_DEL, _ESC, _DC1 = 0x7F, 0x1B, 0x11


class ProprinterInterpreter:
    def __init__(self, chassis: Chassis, reset_dec_mode: Callable[[], None] | None = None) -> None:
        self._chassis = chassis
        self._pending = b""
        self._pending_offset = 0
        self._printer = Printer(chassis)
        self._reset_dec_mode = reset_dec_mode

    @property
    def between_commands(self) -> bool:
        return not self._pending

    def feed(self, data: bytes, offset: int) -> int:
        if self._chassis.paper.form_length != self._printer.form_length:
            # DEC mode has a form length of its own.
            self._chassis.paper.start_form_here(self._printer.form_length)
        held = len(self._pending)
        data, at = self._pending + data, 0
        while at < len(data) and self._chassis.language is Language.PROPRINTER:
            self._chassis.offset = offset - held + at
            length = self._obey(data, at)
            if not length:
                self._pending, self._pending_offset = data[at:], self._chassis.offset
                return len(data) - held
            at += length
        self._pending = b""
        return at - held

    def finish(self) -> None:
        if self._pending:
            self._chassis.offset = self._pending_offset
            self._chassis.fault("the stream ends inside a command")
            self._pending = b""
        self._printer.end_line()

    def _obey(self, data: bytes, at: int) -> int:
        """Obey the command at `at` and return its length, or 0 if it is not all there."""
        printer = self._printer
        if not printer.selected and data[at] != _DC1:
            return 1
        if text := (_SET_B if printer.high_codes_print else _SET_A).match(data, at):
            self._chassis.note("text", text[0].decode("cp437"))
            for offset, code in enumerate(text[0], self._chassis.offset):
                self._chassis.offset = offset
                printer.print(bytes([code]))
            return len(text[0])
        code = data[at] & 0x7F
        if code != _ESC:
            return 1 if code == _DEL else self._run(bytes([code]), data, at + 1)
        if at + 1 == len(data):
            return 0
        if self._reset_dec_mode:
            for sequence in WAYS_OUT:
                if data.startswith(sequence[1:], at + 1):
                    return self._leave(sequence)
                if sequence.startswith(b"\x1b" + data[at + 1 : at + len(sequence)]):
                    return 0
        return self._run(bytes([_ESC, data[at + 1]]), data, at + 2)

    def _run(self, code: bytes, data: bytes, at: int) -> int:
        command = _BY_CODE.get(code)
        if command is None:
            epson = len(code) == 2 and code[1] in _EPSON_ONLY
            self._chassis.note("unknown", spell(code))
            kind = "an Epson command, " if epson else ""
            self._chassis.fault(f"{spell(code)} is {kind}unknown to this printer")
            return len(code)
        length = command.measure(data[at : at + 256])
        if at + length > len(data):
            return 0
        parameters = data[at : at + length]
        shown = (
            f"{length - 2} bytes" if command.measure is counted else " ".join(map(str, parameters))
        )
        self._chassis.note(command.name, f"{spell(code)} {shown}".strip() if code[1:] else "")
        if not isinstance(command.action, Support):
            try:
                command.action(self._printer, parameters)
            except ValueError as reason:
                self._chassis.fault(f"{spell(code)} is ignored: {reason}")
        return len(code) + length

    def _leave(self, sequence: bytes) -> int:
        self._chassis.note(WAYS_OUT[sequence].name, WAYS_OUT[sequence].sequence)
        self._printer.leave()
        self._chassis.language = Language.DEC
        if sequence != LEAVE and self._reset_dec_mode:
            self._reset_dec_mode()
        return len(sequence)
