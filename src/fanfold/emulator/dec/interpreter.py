"""Obeys a DEC stream: takes the parser's tokens to the command table."""

from fanfold.emulator.chassis import Chassis, Support, spell
from fanfold.emulator.dec.commands import COMMANDS, Command
from fanfold.emulator.dec.dialects import Dialect
from fanfold.emulator.dec.parser import Kind, Parser, Token
from fanfold.emulator.dec.printer import Printer
from fanfold.emulator.dec.sixel import Sixel
from fanfold.models import Language

_SEVEN_BITS = bytes(code & 0x7F for code in range(256))
_CONTROLS = bytes(range(0x20))
# A full download is under 3 KB.
_LONGEST_STRING = 16384
_INTRODUCERS = {Kind.ESCAPE: "ESC", Kind.SEQUENCE: "CSI", Kind.STRING_START: "DCS"}


class DecInterpreter:
    def __init__(self, chassis: Chassis, dialect: Dialect) -> None:
        self._chassis = chassis
        self._printer = Printer(chassis, dialect)
        self._parser = Parser()
        self._commands = {c.key: c for c in COMMANDS if dialect.firmware in c.known_to}
        self._sixel: Sixel | None = None
        self._string: tuple[Command, Token, bytearray] | None = None
        self._end = 0
        self.reset = self._printer.reset

    @property
    def between_commands(self) -> bool:
        return not self._parser.in_sequence

    def feed(self, data: bytes, offset: int) -> int:
        if self._printer.dialect.decwriter:
            data = data.translate(_SEVEN_BITS)
        if self._chassis.paper.form_length != self._printer.form.length:
            # Proprinter mode has a form length of its own.
            self._chassis.paper.start_form_here(self._printer.form.length)
        self._end = offset + len(data)
        self._parser.accepts_c1 = self._printer.accepts_c1
        for token in self._parser.tokens(data, offset):
            self._obey(token)
            self._parser.accepts_c1 = self._printer.accepts_c1
            if self._chassis.language is not Language.DEC:
                return token.end - offset
        return len(data)

    def finish(self) -> None:
        for token in self._parser.cut_short(self._end):
            self._obey(token)
            if token.kind is Kind.STRING_END:
                self._chassis.fault("the stream ends inside a control string")
        self._printer.line.end()

    def _obey(self, token: Token) -> None:
        self._chassis.offset = token.offset
        if token.kind is Kind.TEXT:
            self._chassis.note("text", token.data.decode("latin-1"))
            for self._chassis.offset, code in enumerate(token.data, token.offset):
                self._printer.print_code(code)
        elif token.kind is Kind.STRING_DATA:
            self._take_string_data(token)
        elif token.kind is Kind.STRING_END:
            self._end_string()
        elif token.kind is Kind.BROKEN:
            self._chassis.fault(token.key)
        else:
            self._run(token)

    def _run(self, token: Token) -> None:
        if token.kind is Kind.CONTROL:
            code = token.data[0]
            key = written = f"{code:02X}h" if code < 0x20 else f"ESC {chr(code - 0x40)}"
        else:
            introducer = _INTRODUCERS[token.kind]
            designates = token.kind is Kind.ESCAPE and token.key[0] in "()*+-./"
            key = "ESC (" if designates else f"{introducer} {token.key}"
            written = f"{introducer} {spell(token.data)}"
        command = self._commands.get(key)
        if command is None:
            self._chassis.note("unknown", written)
            self._chassis.fault(f"{written} is unknown to this printer")
            return
        self._chassis.note(command.name, "" if token.kind is Kind.CONTROL else written)
        try:
            if command.level > self._printer.level:
                raise ValueError("it needs level 2, which DECSCL selects")
            self._perform(command, token)
        except ValueError as reason:
            self._chassis.fault(f"{command.name} is ignored: {reason}")

    def _perform(self, command: Command, token: Token) -> None:
        if command.action is Support.MISSING:
            raise ValueError("the emulator lacks it")
        if command.name == "SCS":
            self._printer.designate(token.key[0], token.key[1:])
        elif command.name == "SIXEL":
            self._printer.line.end()
            self._sixel = Sixel(self._printer, token.parameters)
        elif token.kind is Kind.STRING_START:
            self._string = (command, token, bytearray())
        elif not isinstance(command.action, Support):
            command.action(self._printer, token.parameters)

    def _take_string_data(self, token: Token) -> None:
        if self._sixel:
            self._sixel.feed(token.data, token.offset)
        elif self._string:
            data = self._string[2]
            data += token.data.translate(_SEVEN_BITS, _CONTROLS)[: _LONGEST_STRING - len(data)]

    def _end_string(self) -> None:
        sixel, string = self._sixel, self._string
        self._sixel = self._string = None
        if sixel:
            sixel.end()
        elif string:
            command, start, data = string
            self._chassis.offset = start.offset
            try:
                if command.name == "DECDLD":
                    self._printer.downloaded.load(list(start.parameters), bytes(data))
                else:
                    self._printer.prefer(start.parameters, bytes(data))
            except ValueError as reason:
                self._chassis.fault(f"{command.name} is ignored: {reason}")
