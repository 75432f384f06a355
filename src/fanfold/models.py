"""The printers. Code asks this table what a model can do, never what it is called."""

import difflib
from dataclasses import dataclass, replace
from enum import Enum, Flag, auto

from fanfold.errors import OptionError
from fanfold.media import SIZES, Media
from fanfold.sheet import Density, Grid
from fanfold.units import INCH


class Language(Enum):
    DEC = "DEC"
    PROPRINTER = "Proprinter"
    DIABLO = "Diablo"


class Firmware(Enum):
    """Which of the emulator's interpreters a model starts in."""

    LA75 = auto()
    LA50 = auto()
    LA12 = auto()
    LJ250 = auto()
    IBM_4201 = auto()
    HPRO5 = auto()


class Flow(Enum):
    NONE = "none"
    SOFT = "soft"
    RTSCTS = "hard"
    DTRDSR = "dtrdsr"
    ETXACK = "etxack"


class Can(Flag):
    """What a printer can do beyond the least of its language."""

    BOLD = auto()
    ITALIC = auto()
    UNDERLINE = auto()
    SCRIPTS = auto()
    # Holds characters that the host designs.
    DOWNLOAD = auto()
    # DEC conformance level 2, selected by DECSCL, and the soft reset DECSTR.
    LEVEL_2 = auto()
    # Moves to a column by HPA.
    POSITION = auto()
    # Has a tab stop every eight columns that no program can move.
    FIXED_TABS = auto()
    # Keeps the form's length when the line pitch changes.
    KEEP_FORM = auto()
    # Takes grid and aspect parameters in a sixel string.
    SIXEL_GRIDS = auto()
    # Starts in DEC mode, and is switched into the job's language and back by DECIPEM.
    SWITCH_FROM_DEC = auto()
    # Answers DA once all before it has printed.
    IDENTIFY = auto()
    # Answers ETX with ACK once all before it has printed.
    ACKNOWLEDGE = auto()
    # Answers a status request at once, ahead of its buffer.
    REPORT_STATUS = auto()
    COLOUR_DOTS = auto()
    COLOUR_TYPE = auto()
    RED_RIBBON = auto()
    PLOT = auto()


@dataclass(frozen=True)
class Speeds:
    """What the emulator's clock assumes. docs/emulator.md says which figures are documented."""

    # Characters a second at 10 cpi, for each density that the model has.
    type_cps: dict[Density, float]
    feed_seconds_per_inch: float = 0.6
    graphics_inches_per_second: float = 12.5
    return_inches_per_second: float = 25.0


@dataclass(frozen=True)
class Port:
    """The serial port's factory settings, and the input buffer behind it."""

    baud: int
    buffer: int
    # The fill at which the printer says stop, and the one at which it says go on.
    stop_at: int
    resume_at: int
    bits: int = 8
    parity: str = "none"
    stop_bits: int = 1
    flow: Flow = Flow.SOFT


@dataclass(frozen=True)
class Model:
    name: str
    maker: str
    product: str
    language: Language
    firmware: Firmware
    can: Can
    # Cell widths and line distances, the default first.
    pitches: tuple[int, ...]
    line_pitches: tuple[int, ...]
    # The density of plain text at draft, normal and high quality.
    text_densities: tuple[Density, Density, Density]
    # Names in `fanfold.repertoire`, the most wanted first.
    charsets: tuple[str, ...]
    normal_grid: Grid
    high_grid: Grid
    # The finest step by which a line of type can be placed down the page.
    feed_step: int
    speeds: Speeds
    port: Port
    # How its replies to the DA requests begin.
    identities: tuple[str, ...] = ()
    # The finest step across, for a printer whose type is not tied to columns.
    carriage_step: int | None = None
    # The height of a band of dots, where bands can start only at multiples of it.
    band_rows: int | None = None
    # Grids that only the `grid` option selects.
    other_grids: tuple[Grid, ...] = ()
    # The foot of the form, where graphics would make the next form feed skip a sheet.
    dot_foot: int = 0
    # The most dots that the head can put in an inch of one row, where a grid is finer than that.
    densest_row: int = 180
    # How far right of the first column and below the top of form the first dot can be.
    dot_inset: tuple[int, int] = (0, 0)
    # The grid on which the printer mixes its inks into many colours.
    photo_grid: Grid | None = None
    dot_diameter: int = INCH // 72
    line_width: int = 8 * INCH
    widest_paper: int = 10 * INCH
    longest_form: int = 21 * INCH

    @property
    def title(self) -> str:
        return f"{self.maker} {self.product}"

    @property
    def grids(self) -> tuple[Grid, ...]:
        return tuple(dict.fromkeys((self.normal_grid, self.high_grid, *self.other_grids)))

    @property
    def has_colour(self) -> bool:
        return bool(self.can & (Can.COLOUR_DOTS | Can.RED_RIBBON))

    @property
    def sizes(self) -> tuple[Media, ...]:
        return tuple(size for size in SIZES if size.width <= self.widest_paper)

    def left_margin(self, media: Media) -> int:
        """From the paper's left edge to the head's first column: the line is centred on it."""
        return max(0, (media.width - self.printable_width(media)) // 2)

    def printable_width(self, media: Media) -> int:
        # A wide carriage too keeps a quarter inch clear at each edge, so Letter is 80 columns.
        return min(media.width, self.line_width, max(8 * INCH, media.width - INCH // 2))


def _per_inch(*counts: float) -> tuple[int, ...]:
    return tuple(round(INCH / count) for count in counts)


# What the manuals call 17.1 characters to the inch.
_CONDENSED = 120 / 7
_DRAFT_ONLY = (Density.DRAFT, Density.DRAFT, Density.DRAFT)
_NATIONAL = (
    "german",
    "french",
    "french-canadian",
    "spanish",
    "italian",
    "swedish",
    "finnish",
    "dec-norwegian",
    "british",
)
_LATER_NATIONAL = ("dutch", "swiss", "portuguese", "iso-norwegian", "jis-roman")
_EIGHT_BIT_ERA = ("ascii", "dec-supplemental", "latin-1", "special-graphics", "technical")

LA75 = Model(
    name="la75",
    maker="DEC",
    product="LA75",
    language=Language.DEC,
    firmware=Firmware.LA75,
    identities=(">16;", "?10;", "?72;5"),
    can=Can.BOLD | Can.ITALIC | Can.UNDERLINE | Can.SCRIPTS | Can.DOWNLOAD | Can.LEVEL_2
    | Can.POSITION | Can.SIXEL_GRIDS | Can.IDENTIFY | Can.REPORT_STATUS | Can.KEEP_FORM,
    pitches=_per_inch(10, 12, 16.5, _CONDENSED, 5, 6, 8.25, _CONDENSED / 2),
    line_pitches=_per_inch(6, 8, 12, 4, 3, 2),
    text_densities=(Density.DRAFT, Density.MEMO, Density.LETTER),
    charsets=(*_EIGHT_BIT_ERA, *_NATIONAL, *_LATER_NATIONAL, "katakana"),
    normal_grid=Grid(144, 72),
    high_grid=Grid(144, 144),
    other_grids=(Grid(180, 72), Grid(72, 72)),
    band_rows=6,
    feed_step=INCH // 24,
    speeds=Speeds({Density.DRAFT: 250, Density.MEMO: 125, Density.NLQ: 42, Density.LETTER: 32}),
    port=Port(4800, 2048, 1920, 1792),
)  # fmt: skip
LA50 = replace(
    LA75,
    name="la50",
    product="LA50",
    firmware=Firmware.LA50,
    identities=("?17c",),
    can=Can.BOLD | Can.UNDERLINE | Can.FIXED_TABS | Can.IDENTIFY | Can.REPORT_STATUS
    | Can.KEEP_FORM,
    pitches=_per_inch(10, 12, 16.5, 5, 6, 8.25),
    text_densities=(Density.DRAFT, Density.DRAFT, Density.LETTER),
    charsets=("ascii", "dec-multinational", "special-graphics", *_NATIONAL),
    high_grid=Grid(144, 72),
    other_grids=(Grid(180, 72),),
    feed_step=INCH // 12,
    speeds=Speeds({Density.DRAFT: 100, Density.LETTER: 50}),
    port=Port(4800, 2047, 1919, 1791),
)  # fmt: skip
LA12 = replace(
    LA75,
    name="la12",
    product="LA12",
    firmware=Firmware.LA12,
    identities=("?15c",),
    can=Can.POSITION | Can.IDENTIFY,
    pitches=_per_inch(10, 12, 13.2, 16.5, 5, 6, 6.6, 8.25),
    text_densities=_DRAFT_ONLY,
    charsets=("ascii", "special-graphics", *_NATIONAL),
    normal_grid=Grid(132, 72),
    high_grid=Grid(132, 72),
    other_grids=(),
    feed_step=INCH // 12,
    speeds=Speeds({Density.DRAFT: 150}),
    port=Port(1200, 512, 384, 128, bits=7, parity="even"),
)
LJ250 = replace(
    LA75,
    name="lj250",
    product="LJ250",
    firmware=Firmware.LJ250,
    identities=("?72;1",),
    can=Can.BOLD | Can.ITALIC | Can.UNDERLINE | Can.SCRIPTS | Can.SIXEL_GRIDS | Can.KEEP_FORM
    | Can.IDENTIFY | Can.COLOUR_DOTS | Can.COLOUR_TYPE,
    pitches=_per_inch(10, 12, 16.5, 5, 6, 8.25),
    text_densities=_DRAFT_ONLY,
    charsets=(*_EIGHT_BIT_ERA, *_NATIONAL, *_LATER_NATIONAL),
    normal_grid=Grid(180, 180),
    high_grid=Grid(180, 180),
    photo_grid=Grid(90, 90),
    other_grids=(Grid(90, 90),),
    feed_step=INCH // 30,
    dot_foot=INCH // 12,
    dot_diameter=INCH // 132,
    speeds=Speeds({Density.DRAFT: 167}),
    port=Port(4800, 2048, 1920, 1792),
)  # fmt: skip
PROPRINTER = Model(
    name="proprinter",
    maker="IBM",
    product="Proprinter",
    language=Language.PROPRINTER,
    firmware=Firmware.IBM_4201,
    can=Can.BOLD | Can.UNDERLINE | Can.SCRIPTS | Can.KEEP_FORM,
    pitches=_per_inch(10, 12, _CONDENSED, 5, 6, _CONDENSED / 2),
    line_pitches=LA75.line_pitches,
    text_densities=(Density.DRAFT, Density.NLQ, Density.NLQ),
    charsets=("ascii", "cp437"),
    normal_grid=Grid(120, 72),
    high_grid=Grid(120, 144),
    other_grids=(Grid(60, 72), Grid(240, 72), Grid(240, 144)),
    densest_row=120,
    feed_step=INCH // 72,
    speeds=Speeds({Density.DRAFT: 200, Density.NLQ: 40}),
    port=Port(4800, 2048, 1920, 1792),
)
LA75_IBM = replace(
    PROPRINTER,
    name="la75-ibm",
    maker="DEC",
    product="LA75 in Proprinter mode",
    firmware=Firmware.LA75,
    can=PROPRINTER.can | Can.SWITCH_FROM_DEC | Can.IDENTIFY,
    speeds=LA75.speeds,
    port=LA75.port,
)
DIABLO_630 = Model(
    name="diablo630",
    maker="Diablo",
    product="630",
    language=Language.DIABLO,
    firmware=Firmware.HPRO5,
    can=Can.BOLD | Can.UNDERLINE | Can.RED_RIBBON | Can.PLOT | Can.ACKNOWLEDGE | Can.REPORT_STATUS
    | Can.KEEP_FORM,
    pitches=_per_inch(10, 12, 15),
    line_pitches=LA75.line_pitches,
    text_densities=(Density.LETTER, Density.LETTER, Density.LETTER),
    charsets=("ascii",),
    normal_grid=Grid(120, 48),
    high_grid=Grid(120, 48),
    feed_step=INCH // 48,
    carriage_step=INCH // 120,
    densest_row=60,
    # Dots are full stops, which sit low in the middle of their cell.
    dot_inset=(INCH // 20, INCH // 12),
    dot_diameter=INCH // 54,
    line_width=1572 * INCH // 120,
    widest_paper=15 * INCH,
    speeds=Speeds({Density.LETTER: 32}, feed_seconds_per_inch=0.25),
    port=Port(1200, 768, 704, 64, bits=7, parity="even"),
)  # fmt: skip

MODELS = {
    model.name: model for model in (LA75, LA50, LA12, LJ250, PROPRINTER, LA75_IBM, DIABLO_630)
}


def find_model(name: str) -> Model:
    if name.lower() in MODELS:
        return MODELS[name.lower()]
    nearest = difflib.get_close_matches(name.lower(), MODELS, n=1)
    hint = f"did you mean {nearest[0]}?" if nearest else f"the models are {', '.join(MODELS)}"
    raise OptionError(f"unknown model {name!r}; {hint}")
