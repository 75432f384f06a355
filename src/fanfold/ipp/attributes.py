"""A model's IPP attributes, in ipptool's file format."""

from fanfold.media import Media
from fanfold.models import Model
from fanfold.options import Options
from fanfold.units import INCH
from fanfold.version import VERSION

FORMATS = "application/octet-stream,application/pdf,image/jpeg,image/png,image/tiff,text/plain"
_STANDARD_NAMES = {
    "Letter": "na_letter_8.5x11in",
    "A4": "iso_a4_210x297mm",
    "Legal": "na_legal_8.5x14in",
    "fanfold-12": "na_fanfold-eur_8.5x12in",
}


def _pwg_name(media: Media) -> str:
    size = f"{media.width / INCH:g}x{media.length / INCH:g}in"
    return _STANDARD_NAMES.get(media.name, f"custom_{size}_{size}")


def _hundredths_of_mm(length: int) -> int:
    return round(length * 2540 / INCH)


def _size(media: Media) -> str:
    width, length = _hundredths_of_mm(media.width), _hundredths_of_mm(media.length)
    return f"{{ MEMBER integer x-dimension {width} MEMBER integer y-dimension {length} }}"


def _collection(model: Model, media: Media) -> str:
    side = _hundredths_of_mm(model.left_margin(media))
    margins = {"left": side, "right": side, "top": 0, "bottom": 0}
    members = " ".join(f"MEMBER integer media-{edge}-margin {n}" for edge, n in margins.items())
    return f"{{ MEMBER collection media-size {_size(media)} {members} }}"


def attributes_text(model: Model, defaults: Options) -> str:
    sizes = list(dict.fromkeys((*model.sizes, defaults.media)))
    sides = sorted({_hundredths_of_mm(model.left_margin(size)) for size in sizes})
    colour = "color" if defaults.in_colour(model) else "monochrome"
    grid = model.high_grid
    attributes = {
        "text printer-make-and-model": f'"{model.title}, fanfold {VERSION}"',
        "boolean color-supported": str(model.has_colour).lower(),
        "integer copies-default": defaults.copies,
        "rangeOfInteger copies-supported": "1-999",
        "mimeMediaType document-format-supported": FORMATS,
        "enum finishings-default": 3,
        "enum finishings-supported": 3,
        "keyword media-default": _pwg_name(defaults.media),
        "keyword media-ready": _pwg_name(defaults.media),
        "keyword media-supported": ",".join(map(_pwg_name, sizes)),
        "collection media-col-default": _collection(model, defaults.media),
        "collection media-col-ready": _collection(model, defaults.media),
        "collection media-col-database": ",".join(_collection(model, size) for size in sizes),
        "collection media-size-supported": ",".join(map(_size, sizes)),
        "integer media-left-margin-supported": ",".join(map(str, sides)),
        "integer media-right-margin-supported": ",".join(map(str, sides)),
        "integer media-top-margin-supported": 0,
        "integer media-bottom-margin-supported": 0,
        "integer number-up-default": defaults.number_up,
        "integer number-up-supported": "1,2,4,6,9,16",
        "enum orientation-requested-default": 7,
        "enum orientation-requested-supported": "3,4,5,6,7",
        "keyword output-bin-default": "face-up",
        "keyword output-bin-supported": "face-up",
        "boolean page-ranges-supported": "true",
        "integer pages-per-minute": 1,
        "keyword print-color-mode-default": colour,
        "keyword print-color-mode-supported": "auto,monochrome" + ",color" * model.has_colour,
        "enum print-quality-default": defaults.quality + 3,
        "enum print-quality-supported": "3,4,5",
        "keyword print-scaling-default": defaults.scaling,
        "keyword print-scaling-supported": "auto,auto-fit,fill,fit,none",
        "resolution printer-resolution-default": f"{grid.across}x{grid.down}dpi",
        "resolution printer-resolution-supported": f"{grid.across}x{grid.down}dpi",
        "keyword sides-default": "one-sided",
        "keyword sides-supported": "one-sided",
    }
    return "".join(f"ATTR {name} {value}\n" for name, value in attributes.items())
