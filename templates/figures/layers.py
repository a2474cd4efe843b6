"""Chooses a figure's window, and draws each layer of its sketch."""

from collections.abc import Callable, Sequence

import numpy as np

from extremum.solvers.formulas import parse, parse_relations
from extremum.solvers.working import Item
from extremum.templates.figures import sampling
from extremum.templates.figures.canvas import (
    BOTTOM,
    LEFT,
    RIGHT,
    TOP,
    Array,
    Canvas,
    Window,
    is_inside,
)

_STROKES = {
    "solid": 'stroke-width=".8"',
    "thin": 'stroke-width=".4" stroke="#666"',
    "bold": 'stroke-width="1.8"',
    "dashed": 'stroke-width=".8" stroke-dasharray="3 2"',
}
_SHADE = 'fill="#dedede" fill-rule="evenodd" stroke="none"'
_MOST_BRACKETS = 8
_BRACKET_ROW = 6


def window_of(item: Item) -> Window:
    layers = item["figure"]
    x = _spread(*item["x"])
    y = _spread(*(item["y"] or _graph_range(item, x)))
    if not any("graph" in layer for layer in layers):
        return Window(*_to_scale(x, y))
    bars = sum(min(len(layer.get("brackets", ())), _MOST_BRACKETS) for layer in layers)
    footer = (bars * _BRACKET_ROW + 4) / (BOTTOM - TOP) if bars else 0
    return Window(x, (y[1] - (y[1] - y[0]) / (1 - footer), y[1]), footer)


def _spread(low: float, high: float) -> tuple[float, float]:
    """A range wide enough to draw."""
    least = max(abs(low), abs(high)) * 1e-9
    return (low, high) if high - low > least else (low - 1 - least, high + 1 + least)


def _graph_range(item: Item, x: tuple[float, float]) -> tuple[float, float]:
    """The graph's values without the spikes at poles, and every marked point."""
    heights = [layer["mark"][1] for layer in item["figure"] if "mark" in layer]
    for layer in item["figure"]:
        if "graph" in layer:
            ys = sampling.graph_values(parse(layer["graph"]), item["axes"][0], x)[1]
            if np.isfinite(ys).any():
                least, low, high, most = np.nanquantile(ys, [0, 0.12, 0.88, 1]).tolist()
                reach = high - low or most - least
                heights += [max(least, low - reach), min(most, high + reach)]
    low, high = min(heights, default=0), max(heights, default=0)
    return low - (high - low) / 10, high + (high - low) / 10


def _to_scale(
    x: tuple[float, float], y: tuple[float, float]
) -> tuple[tuple[float, float], tuple[float, float]]:
    """Equal units on both axes, so that right angles look right, unless that wastes the page."""
    ratio = (x[1] - x[0]) / (y[1] - y[0]) * (BOTTOM - TOP) / (RIGHT - LEFT)

    def widened(span: tuple[float, float], factor: float) -> tuple[float, float]:
        extra = (span[1] - span[0]) * (factor - 1) / 2
        return span[0] - extra, span[1] + extra

    if not 1 / 2.8 < ratio < 2:
        return x, y
    return (x, widened(y, ratio)) if ratio > 1 else (widened(x, 1 / ratio), y)


def _graph(canvas: Canvas, layer: Item, axes: Sequence[str]) -> None:
    pieces = sampling.graph_pieces(parse(layer["graph"]), axes[0], canvas.window)
    lines = [canvas.at(piece) for piece in pieces]
    canvas.path(lines, 'stroke-width="1.1"')
    canvas.keep_clear(lines)


def _contours(canvas: Canvas, layer: Item, axes: Sequence[str]) -> None:
    lines = sampling.level_lines(parse(layer["contours"]), axes, canvas.window, layer["levels"])
    canvas.path(map(canvas.at, lines), _STROKES["thin"])


def _curve(canvas: Canvas, layer: Item, axes: Sequence[str]) -> None:
    lines = [canvas.at(z) for z in sampling.zero_lines(parse(layer["curve"]), axes, canvas.window)]
    _stroke(canvas, lines, layer)


def _line(canvas: Canvas, layer: Item, _axes: Sequence[str]) -> None:
    if layer["line"]:
        _stroke(canvas, [canvas.at(layer["line"])], layer)


def _stroke(canvas: Canvas, lines: list[Array], layer: Item) -> None:
    canvas.path(lines, _STROKES[layer["stroke"]])
    canvas.keep_clear(lines)
    if not layer["label"] or not lines:
        return
    longest = max(lines, key=len)
    along = np.linspace(longest[0], longest[1], 200) if len(longest) == 2 else longest
    # Near the upper end, where lines have usually spread apart.
    visible = [point for point in along.tolist() if is_inside(*point)]
    if visible:
        ordered = visible if visible[0][1] < visible[-1][1] else visible[::-1]
        x, y = ordered[len(ordered) // 10]
        canvas.label(x, y, layer["label"])


def _region(canvas: Canvas, layer: Item, axes: Sequence[str]) -> None:
    constraints = [relation for text in layer["region"] for relation in parse_relations(text)]
    outline = sampling.region_outline(constraints, axes, canvas.window)
    canvas.path(map(canvas.at, outline), _SHADE, shading=True)


def _polygon(canvas: Canvas, layer: Item, _axes: Sequence[str]) -> None:
    if layer["polygon"]:
        canvas.path([canvas.at(layer["polygon"])], _SHADE, shading=True)


def _arrow(canvas: Canvas, layer: Item, _axes: Sequence[str]) -> None:
    start, end = canvas.at(layer["arrow"])
    length = float(np.hypot(*(end - start)))
    if not length:
        return
    back = (start - end) / length * min(5, length / 2)
    side = np.array([-back[1], back[0]]) * 0.35
    canvas.path([np.array([start, end + back])], 'stroke-width="1"')
    canvas.path(
        [np.array([end, end + back + side, end + back - side])], 'fill="#000" stroke="none"'
    )
    # Counted thrice, so that a label covers a line rather than an arrow.
    canvas.keep_clear([np.array([start, end])] * 3)
    canvas.label(end[0], end[1], layer["label"])


def _mark(canvas: Canvas, layer: Item, _axes: Sequence[str]) -> None:
    x, y = canvas.at(layer["mark"])
    if not is_inside(x, y):
        return
    if layer["shape"] == "best":
        canvas.circle(x, y, 3.2, "#fff")
    canvas.circle(x, y, 1.9 if layer["shape"] == "ring" else 1.4, _fill(layer["shape"]))
    canvas.label(x, y, layer["label"])


def _fill(shape: str) -> str:
    return "#fff" if shape == "ring" else "#000"


def _brackets(canvas: Canvas, layer: Item, _axes: Sequence[str]) -> None:
    shown = layer["brackets"][:_MOST_BRACKETS]
    for row, (a, b) in enumerate(shown):
        y = BOTTOM - (len(shown) - row) * _BRACKET_ROW + 1
        left, right = canvas.at([(a, 0), (b, 0)])[:, 0]
        bar = [(left, y - 2), (left, y + 2), (left, y), (right, y), (right, y - 2), (right, y + 2)]
        canvas.path([np.array(bar)], _STROKES["solid"])


_LAYERS: dict[str, Callable[[Canvas, Item, Sequence[str]], None]] = {
    "graph": _graph,
    "contours": _contours,
    "curve": _curve,
    "line": _line,
    "region": _region,
    "polygon": _polygon,
    "arrow": _arrow,
    "mark": _mark,
    "brackets": _brackets,
}


def draw_layer(canvas: Canvas, layer: Item, axes: Sequence[str]) -> None:
    next(_LAYERS[key] for key in layer if key in _LAYERS)(canvas, layer, axes)
