"""A page as a picture."""

from PIL import Image

from fanfold.emulator.output.drawing import draw_pages
from fanfold.emulator.page import Page
from fanfold.mupdf import fitz, set_smoothing
from fanfold.units import INCH

_MOST_PIXELS = 60_000_000


def page_picture(page: Page, dpi: float = 288) -> Image.Image:
    dpi = min(dpi, INCH * (_MOST_PIXELS / (page.width * page.length)) ** 0.5)
    with fitz.open(stream=draw_pages([page]), filetype="pdf") as document:
        set_smoothing(True)
        pixmap = document[0].get_pixmap(matrix=fitz.Matrix(dpi / 72, dpi / 72))
        return Image.frombytes("RGB", (pixmap.width, pixmap.height), pixmap.samples)
