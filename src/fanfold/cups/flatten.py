"""Readies annotations for pdftopdf, which prints only those with an appearance and a Print flag."""

import re
from typing import Any

from fanfold.compose.pdf.annotations import PRINT, annotations_of, integer, prepare_annotations
from fanfold.mupdf import fitz

_STRUCTURE = re.compile(r"<<|>>|<[^<>]*>|\((?:\\.|[^\\()])*\)", re.DOTALL)


def ready_annotations(document: Any, copy: Any, number: int) -> None:
    """`copy` is the same file opened again, which this spoils."""
    for each in (document, copy):
        _give_object_numbers(each, number)
        prepare_annotations(each, number)
    bare_fields = []
    for xref in annotations_of(document, number):
        document.xref_set_key(xref, "F", str(integer(document, xref, "F") | PRINT))
        kind = document.xref_get_key(xref, "Subtype")[1]
        if document.xref_get_key(xref, "AP")[0] != "null" or kind == "/Popup":
            continue
        if kind == "/Widget":
            bare_fields.append(xref)
        else:
            page = document[number]
            page.load_annot(xref).update()
    if bare_fields:
        _draw_fields(document, copy, number, bare_fields)


def _give_object_numbers(document: Any, number: int) -> None:
    """An annotation that is written inside its page cannot be loaded."""
    page = document.page_xref(number)
    kind, array = document.xref_get_key(page, "Annots")
    if kind == "xref":
        array = document.xref_object(int(array.split()[0]), compressed=True)
    rewritten, depth, start, done = "", 0, 0, 0
    for token in _STRUCTURE.finditer(array):
        start = token.start() if depth == 0 else start
        depth += (token[0] == "<<") - (token[0] == ">>")
        if depth == 0:
            xref = document.get_new_xref()
            document.update_object(xref, array[start : token.end()])
            rewritten, done = f"{rewritten}{array[done:start]} {xref} 0 R ", token.end()
    document.xref_set_key(page, "Annots", rewritten + array[done:])


def _draw_fields(document: Any, copy: Any, number: int, fields: list[int]) -> None:
    """MuPDF does not save the appearances that it makes, so it draws them to lay over the page."""
    xref, rotation = document.page_xref(number), document[number].rotation
    copy.xref_set_key(xref, "Contents", "[]")
    copy.xref_set_key(xref, "Annots", f"[{' '.join(f'{field} 0 R' for field in fields)}]")
    for each in (document, copy):
        each.xref_set_key(xref, "Rotate", "0")
    drawn = fitz.open(stream=copy.convert_to_pdf(number, number), filetype="pdf")
    if drawn[0].get_bboxlog():
        page = document[number]
        page.wrap_contents()
        page.show_pdf_page(page.rect, drawn)
    document.xref_set_key(xref, "Rotate", str(rotation))
    for field in fields:
        document.xref_set_key(field, "F", str(fitz.PDF_ANNOT_IS_HIDDEN))
