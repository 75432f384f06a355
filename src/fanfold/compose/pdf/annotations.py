"""Makes annotations and form fields show as they should on paper.

All is done by object number, because Debian's PyMuPDF cannot load a widget.
"""

import re
from typing import Any

PRINT, _NO_VIEW = 4, 32
_MULTILINE = 4096
_LINK = 1
_FONT_SIZE = re.compile(r"([\d.]+)(?=\s+Tf)")


def annotations_of(document: Any, number: int) -> list[int]:
    """Object numbers, with 0 for each that is written inside the page and has none."""
    if document.xref_get_key(document.page_xref(number), "Annots")[0] == "null":
        return []
    return [xref for xref, kind, _ in document[number].annot_xrefs() if kind != _LINK]


def prepare_annotations(document: Any, number: int) -> None:
    stale = document.xref_get_key(document.pdf_catalog(), "AcroForm/NeedAppearances")[1] == "true"
    for xref in filter(None, annotations_of(document, number)):
        flags = integer(document, xref, "F")
        if flags & PRINT and flags & _NO_VIEW:
            document.xref_set_key(xref, "F", str(flags - _NO_VIEW))
        field = {document.xref_get_key(xref, key)[1] for key in ("FT", "Parent/FT")}
        if stale and field & {"/Tx", "/Ch"}:
            # With no appearance, MuPDF makes one from the field's value.
            document.xref_set_key(xref, "AP", "null")
            _fit_to_box(document, xref)


def integer(document: Any, xref: int, key: str) -> int:
    kind, value = document.xref_get_key(xref, key)
    return int(value) if kind == "int" else 0


def rect_of(document: Any, xref: int) -> list[float] | None:
    corners = re.findall(r"-?\d*\.?\d+", document.xref_get_key(xref, "Rect")[1])
    return [float(corner) for corner in corners] if len(corners) == 4 else None


def _fit_to_box(document: Any, xref: int) -> None:
    """A field too low for its own type would be clipped to a sliver, so it is made taller."""
    size = _FONT_SIZE.search(document.xref_get_key(xref, "DA")[1])
    corners = rect_of(document, xref)
    if not size or not corners or size[1].count(".") > 1 or size[1] == ".":
        return
    x0, y0, x1, y1 = corners
    height = abs(y1 - y0)
    if height < 1.2 * float(size[1]):
        fitting = max(6.0, min(float(size[1]), height))
        middle, half = (y0 + y1) / 2, 0.75 * fitting
        appearance = _FONT_SIZE.sub(f"{fitting:.1f}", size.string)
        if appearance.isascii() and not set(appearance) & set("()\\"):
            document.xref_set_key(xref, "DA", f"({appearance})")
        document.xref_set_key(xref, "Rect", f"[{x0} {middle - half:.2f} {x1} {middle + half:.2f}]")
        document.xref_set_key(xref, "Ff", str(integer(document, xref, "Ff") & ~_MULTILINE))
