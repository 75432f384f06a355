"""A PDF's text in the printer's own type, wherever that is safe."""

from fanfold.compose.pdf.layers import Layers
from fanfold.compose.pdf.typing.fitting import fit_runs
from fanfold.compose.pdf.typing.glyphs import read_glyphs
from fanfold.compose.pdf.typing.proof import shown_glyphs
from fanfold.compose.pdf.typing.rules import ruled_underscores
from fanfold.compose.pdf.typing.runs import find_runs
from fanfold.compose.pdf.view import View
from fanfold.models import Model
from fanfold.options import Options
from fanfold.sheet import Dots, TypeRun


def type_text(
    view: View, layers: Layers, bare: Dots, model: Model, options: Options
) -> list[TypeRun]:
    """What is typed is taken out of `layers`, and the paper under it is marked in `bare`."""
    glyphs = shown_glyphs(view, read_glyphs(view), model)
    glyphs += ruled_underscores(glyphs, layers)
    runs = find_runs(glyphs, model, options)
    return fit_runs(runs, glyphs, layers, bare, model, options) if runs else []
