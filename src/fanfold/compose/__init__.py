"""Documents to Sheets. Nothing here knows a byte of printer language."""

from collections.abc import Iterator

from fanfold.compose.source import Kind, Source
from fanfold.compose.text.sheets import needs_imposing, text_sheets
from fanfold.errors import Warn
from fanfold.models import Model
from fanfold.options import Options
from fanfold.sheet import Sheet


def is_typed_text(source: Source, options: Options) -> bool:
    return source.kind is Kind.TEXT and not needs_imposing(options)


def compose(source: Source, model: Model, options: Options, warn: Warn) -> Iterator[Sheet]:
    if is_typed_text(source, options):
        return text_sheets(source, model, options, warn)
    # Imported here so that a text job loads no PDF library.
    from fanfold.compose.pdf.sheets import pdf_sheets

    return pdf_sheets(source, model, options, warn)
