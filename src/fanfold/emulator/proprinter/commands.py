"""Every Proprinter command: how long it is, and what it does."""

from collections.abc import Callable
from dataclasses import dataclass

from fanfold.emulator.chassis import Entry, Support, spell
from fanfold.emulator.proprinter.printer import STEP, Printer
from fanfold.sheet import Density, Script
from fanfold.units import INCH

Action = Callable[[Printer, bytes], object]
Measure = Callable[[bytes], int]
"""From the parameter bytes so far, how many there are at least."""


def counted(parameters: bytes) -> int:
    return 2 + int.from_bytes(parameters[:2], "little") if len(parameters) >= 2 else 2


def _until_nul(parameters: bytes) -> int:
    end = parameters.find(0, 0, 255)
    return end + 1 if end >= 0 else min(len(parameters) + 1, 255)


def _form_length(parameters: bytes) -> int:
    return 2 if parameters[:1] == b"\0" else 1


def _fixed(count: int) -> Measure:
    return lambda _: count


_NONE, _ONE = _fixed(0), _fixed(1)
_PARAMETERS = {_ONE: " n", counted: " lo hi …", _until_nul: " … NUL", _form_length: " [NUL] n"}


@dataclass(frozen=True)
class Command:
    code: bytes
    name: str
    meaning: str
    action: Action | Support
    measure: Measure = _NONE

    @property
    def entry(self) -> Entry:
        sequence = spell(self.code) + _PARAMETERS.get(self.measure, "")
        return Entry(self.name, sequence, self.meaning, Support.of(self.action))


def _set(**modes: object) -> Action:
    return lambda p, _: p.set(**modes)


def _look(**changes: object) -> Action:
    return lambda p, _: p.set_look(**changes)


def _image(across: int, full_speed: bool) -> Action:
    return lambda p, data: p.bit_image(data[2:], across, full_speed)


IGNORED, NO_MARK = Support.IGNORED, Support.NO_MARK
COMMANDS = (
    Command(b"\x00", "NUL", "fill", IGNORED),
    Command(b"\x07", "BEL", "ring the bell", NO_MARK),
    Command(b"\x08", "BS", "backspace", lambda p, _: p.backspace()),
    Command(b"\x09", "HT", "horizontal tab", lambda p, _: p.tab()),
    Command(b"\x0a", "LF", "line feed", lambda p, _: p.line_feed()),
    Command(b"\x0b", "VT", "vertical tab", lambda p, _: p.vertical_tab()),
    Command(b"\x0c", "FF", "form feed", lambda p, _: p.form_feed()),
    Command(b"\x0d", "CR", "carriage return", lambda p, _: p.carriage_return()),
    Command(b"\x0e", "SO", "double width for this line", _set(wide_for_line=True)),
    Command(b"\x0f", "SI", "17.1 cpi", _set(condensed=True)),
    Command(b"\x11", "DC1", "select the printer", _set(selected=True)),
    Command(b"\x12", "DC2", "10 cpi", _set(condensed=False, pitch=INCH // 10)),
    Command(b"\x13", "DC3", "XOFF", IGNORED),
    Command(b"\x14", "DC4", "end the line's double width", _set(wide_for_line=False)),
    Command(b"\x18", "CAN", "clear the line buffer", lambda p, _: p.cancel_line()),
    Command(b"\x1b\x0e", "SO", "double width for this line", _set(wide_for_line=True)),
    Command(b"\x1b\x0f", "SI", "17.1 cpi", _set(condensed=True)),
    Command(b"\x1b0", "ER8LI", "lines of 1/8 in", _set(line_pitch=INCH // 8)),
    Command(b"\x1b1", "ER10LI", "lines of 7/72 in", _set(line_pitch=7 * INCH // 72)),
    Command(b"\x1b2", "ERNLI2", "use the stored line pitch",
            lambda p, _: p.set(line_pitch=p.stored_line_pitch)),
    Command(b"\x1bA", "ERNLI1", "store a line pitch of n/72 in",
            lambda p, n: p.set(stored_line_pitch=n[0] * 3 * STEP or p.stored_line_pitch), _ONE),
    Command(b"\x1b3", "ERNLI3", "lines of n/216 in",
            lambda p, n: p.set(line_pitch=n[0] * STEP or p.line_pitch), _ONE),
    Command(b"\x1bJ", "ERNLI4", "feed n/216 in", lambda p, n: p.feed(n[0] * STEP), _ONE),
    Command(b"\x1bC", "ERSFL", "form length in lines, or in inches",
            lambda p, n: p.set_form(n), _form_length),
    Command(b"\x1b4", "top of form", "start the form here",
            lambda p, _: p.start_form(p.form_length)),
    Command(b"\x1bN", "ERSBM", "skip the perforation", lambda p, n: p.set_skip(n[0]), _ONE),
    Command(b"\x1bO", "ERCBM", "do not skip it", _set(skip=0)),
    Command(b"\x1bB", "vertical tabs", "set vertical tabs",
            lambda p, n: p.set_tabs(n, vertical=True), _until_nul),
    Command(b"\x1bD", "ERSHT", "set tabs", lambda p, n: p.set_tabs(n, vertical=False), _until_nul),
    Command(b"\x1bR", "default tabs", "a tab every 8 columns", lambda p, _: p.default_tabs()),
    Command(b"\x1b5", "auto line feed", "line feed after CR",
            lambda p, n: p.set(return_feeds=bool(n[0] & 1)), _ONE),
    Command(b"\x1bW", "EREDW", "double width",
            lambda p, n: p.set(wide=bool(n[0] & 1), wide_for_line=False), _ONE),
    Command(b"\x1b<", "PCR1", "carriage return", lambda p, _: p.carriage_return()),
    Command(b"\x1b:", "12 cpi", "12 cpi", _set(pitch=INCH // 12, condensed=False)),
    Command(b"\x1b8", "ERDPO", "ignore the paper sensor", NO_MARK),
    Command(b"\x1b9", "EREPO", "heed the paper sensor", NO_MARK),
    Command(b"\x1bU", "EREUD", "print one way or both", NO_MARK, _ONE),
    Command(b"\x1b7", "ERC01", "set A: 80h to 9Fh are controls", _set(high_codes_print=False)),
    Command(b"\x1b6", "ERC02", "set B: they print", _set(high_codes_print=True)),
    Command(b"\x1b\\", "all characters", "print bytes as glyphs",
            lambda p, data: p.print(data[2:]), counted),
    Command(b"\x1b^", "one character", "print one byte as a glyph",
            lambda p, data: p.print(data), _ONE),
    Command(b"\x1bE", "EREBD", "emphasised", _look(bold=True)),
    Command(b"\x1bF", "ERDBD", "not emphasised", _look(bold=False)),
    Command(b"\x1bG", "EREHR", "near letter quality", _look(density=Density.NLQ)),
    Command(b"\x1bH", "ERDHR", "draft", _look(density=Density.DRAFT)),
    Command(b"\x1bI", "print quality", "draft or NLQ, resident or downloaded",
            lambda p, n: p.select_font(n[0]), _ONE),
    Command(b"\x1b-", "EREUL", "underline", lambda p, n: p.set_look(underlines=n[0] & 1), _ONE),
    Command(b"\x1b_", "overscore", "overline",
            lambda p, n: p.set_look(overline=bool(n[0] & 1)), _ONE),
    Command(b"\x1bS", "ERESCR", "superscript or subscript",
            lambda p, n: p.set_look(script=Script.SUB if n[0] & 1 else Script.SUPER), _ONE),
    Command(b"\x1bT", "ERDSCR", "end scripts", _look(script=Script.NONE)),
    Command(b"\x1bK", "bit image K", "60 dpi", _image(60, full_speed=True), counted),
    Command(b"\x1bL", "bit image L", "120 dpi, half speed", _image(120, full_speed=False), counted),
    Command(b"\x1bY", "bit image Y", "120 dpi, no neighbouring dots",
            _image(120, full_speed=True), counted),
    Command(b"\x1bZ", "bit image Z", "240 dpi, no neighbouring dots",
            _image(240, full_speed=False), counted),
    Command(b"\x1b=", "download", "download characters",
            lambda p, data: p.download(data[2:]), counted),
    Command(b"\x1bQ", "deselect", "ignore all up to DC1", _set(selected=False), _ONE),
)  # fmt: skip

# Only the LA75 has these. The interpreter obeys them, since they leave its language.
LEAVE, RIS, DECSTR = b"\x1b[?58l", b"\x1bc", b"\x1b[!p"
WAYS_OUT = {
    LEAVE: Entry("DECIPEM", "ESC [ ? 58 l", "LA75: back to DEC mode", Support.EMULATED),
    RIS: Entry("RIS", "ESC c", "LA75: reset into DEC mode", Support.EMULATED),
    DECSTR: Entry("STR", "ESC [ ! p", "LA75: reset into DEC mode", Support.EMULATED),
}
ENTRIES = (
    *(command.entry for command in COMMANDS),
    *WAYS_OUT.values(),
    Entry("IBM reset", "not legible in the manual", "LA75: reset this mode", Support.MISSING),
)
