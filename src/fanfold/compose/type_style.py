"""What of a style and a density a printer's type can give."""

from dataclasses import replace

from fanfold.errors import OptionError
from fanfold.models import Can, Model
from fanfold.options import Options
from fanfold.sheet import BLACK, RED, Colour, Density, Style

# How far apart its strongest and weakest parts are before a colour counts as one.
LEAST_CHROMA = 80


def nearest_ink(colour: Colour, model: Model, in_colour: bool) -> Colour:
    """Type is solid ink: the hue at full strength where the printer has it, or else black."""
    if not in_colour or max(colour) - min(colour) < LEAST_CHROMA:
        return BLACK
    middle = (max(colour) + min(colour)) / 2
    ink = Colour(*(255 * (part > middle) for part in colour))
    return ink if Can.COLOUR_TYPE in model.can or ink == RED else BLACK


def fit_style(style: Style, model: Model, options: Options) -> Style:
    """Bold and underline stay: any printer can make them by overstriking."""
    if style.italic and Can.ITALIC not in model.can:
        style = replace(style, italic=False)
    if style.colour != BLACK:
        style = replace(style, colour=nearest_ink(style.colour, model, options.in_colour(model)))
    return style


def density_for(model: Model, options: Options) -> Density | None:
    if options.type_quality == "panel":
        return None
    if options.type_quality == "auto":
        return model.text_densities[options.quality]
    density = Density(options.type_quality)
    if density not in model.speeds.type_cps:
        names = ", ".join(known.value for known in model.speeds.type_cps)
        raise OptionError(f"type-quality={density.value}: the {model.title} has {names}")
    return density
