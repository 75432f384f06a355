"""Each view as a Sheet: type where that is wanted and safe, strokes on a plotter, and dots."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fanfold.compose.pdf.dots import photo_raster, to_raster
from fanfold.compose.pdf.hinting import hint_text
from fanfold.compose.pdf.layers import Layers, separate
from fanfold.compose.pdf.seating import seat_lines
from fanfold.compose.pdf.view import View, views
from fanfold.compose.source import Source
from fanfold.compose.type_style import density_for
from fanfold.errors import FanfoldError, Warn
from fanfold.models import Can, Model
from fanfold.mupdf import MUPDF_ERRORS
from fanfold.options import Options, Quality
from fanfold.sheet import Sheet
from fanfold.units import INCH

# Each colour in a band costs a pass over it on the wire.
_PHOTO_COLOURS = (32, 64, 255)
_FEW_DOTS = 2000
_LARGE_BLOCK = 16 << 20


def pdf_sheets(source: Source, model: Model, options: Options, warn: Warn) -> Iterator[Sheet]:
    # Once it has freed a block this large, glibc keeps page-sized ones and does not remap each.
    np.empty(_LARGE_BLOCK, np.uint8)
    shown, sheet = None, Sheet()
    for number, view in enumerate(views(source, model, options, warn), 1):
        if view is not shown:
            try:
                shown, sheet = view, _sheet(view, model, options)
            except MUPDF_ERRORS:
                raise FanfoldError(f"{source.name}: sheet {number} cannot be drawn") from None
        yield sheet


def _sheet(view: View, model: Model, options: Options) -> Sheet:
    colour = options.in_colour(model)
    grid = options.grid_for(model)
    layers = separate(view, grid, colour)
    sheet = Sheet(density=density_for(model, options))
    if colour and model.photo_grid and _suits_photo_grid(layers, model, options):
        sheet.raster = photo_raster(view, model.photo_grid, _PHOTO_COLOURS[options.quality])
    else:
        bare = np.zeros_like(layers.text)
        if options.quality is Quality.DRAFT or Can.PLOT in model.can:
            from fanfold.compose.pdf.typing import type_text

            sheet.runs = type_text(view, layers, bare, model, options)
        if Can.PLOT in model.can:
            from fanfold.compose.pdf.vectors import plot_strokes

            sheet.strokes = plot_strokes(view, layers, bare, model, options)
        # In colour, each dot takes its ink from MuPDF's picture, so must stay where that has it.
        if not colour:
            layers.text = hint_text(view, layers.text, grid)
            layers.light_text = hint_text(view, layers.light_text, grid)
        sheet.raster = to_raster(layers, model, options, bare)
        # Type is placed against the dots as they are, and an offset asks for exact places.
        if model.band_rows and not (sheet.runs or options.offset_y):
            inks = seat_lines(sheet.raster.inks, layers.text, model.band_rows, grid.down // 72)
            sheet.raster = replace(sheet.raster, inks=inks)
    sheet.end = _foot(sheet)
    return sheet


def _suits_photo_grid(layers: Layers, model: Model, options: Options) -> bool:
    """Unless the grid is named: a photograph with no type or lines that need the finer one."""
    if options.grid:
        return options.grid == model.photo_grid
    sharp = layers.text | layers.light_text | layers.lines
    wanted = options.quality is not Quality.HIGH and options.halftone == "auto"
    return (
        wanted
        and bool(layers.photographs.any())
        and int(sharp.sum()) < _FEW_DOTS
        and not layers.text.any()
    )


def _foot(sheet: Sheet) -> int:
    feet = [0, *(run.y + INCH // 8 for run in sheet.runs)]
    feet += [y for stroke in sheet.strokes for _, y in stroke.points]
    if sheet.raster and len(rows := np.flatnonzero(sheet.raster.inks.any(axis=1))):
        feet.append((int(rows[-1]) + 1) * sheet.raster.grid.y_step)
    return max(feet)
