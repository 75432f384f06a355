"""PyMuPDF under either of its names: Debian 12 has `fitz`, and PyPI has `pymupdf`."""

try:
    import pymupdf as fitz
except ImportError:
    try:
        import fitz
    except ImportError:
        raise ModuleNotFoundError("No module named 'pymupdf'", name="pymupdf") from None

__all__ = ["FILLED", "MUPDF_ERRORS", "STROKED", "fitz", "set_smoothing"]

# How a traced span of text is painted.
FILLED, STROKED = 0, 1

fitz.TOOLS.mupdf_display_errors(False)
fitz.TOOLS.mupdf_display_warnings(False)
# Colour management would turn yellow into a grey too pale to print, and black ink into a grey.
fitz.TOOLS.set_icc(False)


def set_smoothing(smooth: bool, thinnest_line: float = 0) -> None:
    """Without smoothing, MuPDF fits glyphs to the pixel grid. The setting is global."""
    fitz.TOOLS.set_aa_level(8 if smooth else 0)
    fitz.TOOLS.set_graphics_min_line_width(thinnest_line)


def _error_types() -> tuple[type[Exception], ...]:
    native = getattr(getattr(fitz, "mupdf", None), "FzErrorBase", RuntimeError)
    # The last two come from its bindings, on a name that is not UTF-8.
    return RuntimeError, ValueError, native, SystemError, TypeError


MUPDF_ERRORS = _error_types()
"""What either version raises for a file that it cannot read."""
