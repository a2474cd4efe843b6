"""Draws a solver's sketch as SVG that stays legible in black and white."""

from extremum.solvers.working import Item
from extremum.templates.figures.canvas import Canvas
from extremum.templates.figures.layers import draw_layer, window_of
from extremum.templates.language import Language

__all__ = ["svg"]


def svg(item: Item, language: Language) -> str:
    """A self-contained picture, 85 by 60 mm."""
    canvas = Canvas(window_of(item), language.notation.decimal_mark)
    for layer in item["figure"]:
        draw_layer(canvas, layer, item["axes"])
    return canvas.finish(item["axes"])
