"""Opens a PDF, and gives each page both whole and with its text left out."""

import re
from collections.abc import Callable
from typing import Any, Protocol

from fanfold.compose.pdf.annotations import annotations_of, prepare_annotations
from fanfold.compose.source import Source
from fanfold.errors import FanfoldError
from fanfold.limits import MAX_PAGE_INCHES
from fanfold.mupdf import MUPDF_ERRORS, fitz

_REFERENCE = re.compile(r"(\d+) \d+ R")
_RENDER_MODE = re.compile(rb"(?<![\w.])([0-6])(?=\s+Tr\b)")
_INVISIBLE_TEXT = b"3 Tr\n"
# MuPDF keeps what it has parsed, so a long document is closed and opened again as it goes.
_PAGES_BETWEEN_OPENINGS = 64


class SourcePage:
    """A page with /Rotate taken out, since MuPDF's versions disagree about what it applies to."""

    def __init__(self, document: Any, whole: Any, wordless: Any, rotation: int) -> None:
        # A page does not keep its document alive.
        self._document = document
        self.whole = whole
        self.wordless = wordless
        self.rotation = rotation
        self.rect = whole.rect
        self.whole_list = whole.get_displaylist()
        self.wordless_list = self.whole_list if wordless is whole else wordless.get_displaylist()


class Pages(Protocol):
    def __len__(self) -> int: ...

    def load(self, numbers: range) -> list[SourcePage]:
        """The pages of one sheet. Those loaded before are no longer valid."""


def open_pdf(source: Source, password: str | None) -> Any:
    try:
        document = fitz.open(source.path, filetype="pdf")
        if document.needs_pass and not document.authenticate(password or ""):
            problem = "the password is wrong" if password else "give it with -o password="
            raise FanfoldError(f"{source.name} needs a password: {problem}")
        if document.is_repaired and _is_truncated(source):
            raise FanfoldError(f"{source.name} is cut short: the end of the PDF is missing")
        if not document.is_pdf or not document.page_count:
            raise FanfoldError(f"{source.name} is a PDF with no pages that can be read")
    except MUPDF_ERRORS:
        problem = "cut short" if _is_truncated(source) else "damaged beyond repair"
        raise FanfoldError(f"{source.name} is a PDF that is {problem}") from None
    return document


def _is_truncated(source: Source) -> bool:
    """A whole PDF has a trailer, or at least its cross-reference table, after its last object."""
    with source.path.open("rb") as file:
        file.seek(max(0, source.path.stat().st_size - (1 << 22)))
        tail = file.read()
    last_object = max((match.end() for match in re.finditer(rb"\d\s+obj\b", tail)), default=0)
    return not re.search(rb"%%EOF|startxref|trailer", tail[last_object:])


class PdfPages:
    def __init__(self, opener: Callable[[], Any], name: str) -> None:
        self._opener = opener
        self._name = name
        self._open()
        self._count: int = self._whole.page_count

    def __len__(self) -> int:
        return self._count

    def _open(self) -> None:
        self._whole, self._wordless = self._opener(), self._opener()
        self._rotations: dict[int, int] = {}
        self._silenced: set[int] = set()

    def load(self, numbers: range) -> list[SourcePage]:
        if len(self._rotations) >= _PAGES_BETWEEN_OPENINGS:
            self._whole.close()
            self._wordless.close()
            fitz.TOOLS.store_shrink(100)
            self._open()
        return [self._load(number) for number in numbers]

    def _load(self, number: int) -> SourcePage:
        if number not in self._rotations:
            self._rotations[number] = self._whole[number].rotation
            for document in (self._whole, self._wordless):
                document.xref_set_key(document.page_xref(number), "Rotate", "0")
                prepare_annotations(document, number)
            self._hide_text(number)
        page = self._whole[number]
        if max(page.rect.width, page.rect.height) > MAX_PAGE_INCHES * 72:
            raise FanfoldError(f"{self._name}: page {number + 1} is over {MAX_PAGE_INCHES} in long")
        return SourcePage(self._whole, page, self._wordless[number], self._rotations[number])

    def _hide_text(self, number: int) -> None:
        """Text is drawn in the render mode that shows nothing. Forms inherit it from the page."""
        document = self._wordless
        page = document[number]
        contents = document.get_new_xref()
        document.update_object(contents, "<<>>")
        self._silence(
            contents, b"\n".join(document.xref_stream(x) or b"" for x in page.get_contents())
        )
        document.xref_set_key(page.xref, "Contents", f"{contents} 0 R")
        forms = [form[0] for form in page.get_xobjects()]
        for annotation in filter(None, annotations_of(document, number)):
            forms += map(int, _REFERENCE.findall(document.xref_get_key(annotation, "AP/N")[1]))
        for form in set(forms) - self._silenced:
            stream = document.xref_stream(form) if document.xref_is_stream(form) else b""
            if stream and (b"BT" in stream or b"Do" in stream):
                self._silence(form, stream)

    def _silence(self, xref: int, stream: bytes) -> None:
        # Modes 4 to 6 also clip, and mode 7 keeps that.
        if b"Tr" in stream:
            stream = _RENDER_MODE.sub(lambda mode: b"3" if mode[1] < b"4" else b"7", stream)
        self._wordless.update_stream(xref, _INVISIBLE_TEXT + stream, compress=False)
        self._silenced.add(xref)
