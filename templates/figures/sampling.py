"""Turns formulas into lines to draw."""

from collections.abc import Sequence
from itertools import pairwise

import contourpy
import numpy as np

from extremum.solvers.formulas import Formula, Relation
from extremum.templates.figures.canvas import Array, Window

_SAMPLES = 161


def graph_values(f: Formula, variable: str, span: Sequence[float]) -> tuple[Array, Array]:
    xs = np.linspace(span[0], span[1], _SAMPLES)
    return xs, _values(f, [variable], xs)


def graph_pieces(f: Formula, variable: str, window: Window) -> list[Array]:
    """The graph, broken where it is undefined and where it jumps."""
    xs, ys = graph_values(f, variable, window.x)
    height = window.y[1] - window.y[0]
    rises = np.abs(np.diff(ys))
    breaks = ~np.isfinite(rises)
    for index in np.flatnonzero(rises > height / 25):
        # A steep stretch flattens under magnification; a jump or a pole does not.
        between = np.linspace(xs[index], xs[index + 1], 200)
        close = np.abs(np.diff(_values(f, [variable], between)))
        breaks[index] = not close.max() < rises[index] * 0.6
    points = np.column_stack([xs, np.clip(ys, window.y[0] - 9 * height, window.y[1] + 9 * height)])
    cuts = [0, *(np.flatnonzero(breaks) + 1), len(xs)]
    return [points[start:end] for start, end in pairwise(cuts)]


def level_lines(
    f: Formula, axes: Sequence[str], window: Window, levels: Sequence[float]
) -> list[Array]:
    """Without `levels`, ones that cut the window into bands of like area."""
    x, y = _grid(window, 41)
    z = _values(f, axes, x, y)
    if not np.isfinite(z).any():
        return []
    chosen = (
        levels or np.unique(np.nanquantile(z, [0.02, 0.08, 0.18, 0.32, 0.5, 0.7, 0.88])).tolist()
    )
    lines = _generator(x, y, z)
    return [np.asarray(line) for level in chosen for line in lines.lines(level)]


def zero_lines(gap: Formula, axes: Sequence[str], window: Window) -> list[Array]:
    x, y = _grid(window, 71)
    z = _values(gap, axes, x, y)
    if not np.isfinite(z).any():
        return []
    usual = np.nanmedian(np.abs(z))
    pieces = []
    for found in _generator(x, y, z).lines(0):
        line = np.asarray(found)
        # The sign also changes across a pole, where the values are huge instead of nil.
        false = np.flatnonzero(~(np.abs(_values(gap, axes, *line.T)) <= usual))
        pieces += [line[a + 1 : b] for a, b in pairwise([-1, *false, len(line)])]
    return pieces


def region_outline(
    constraints: Sequence[Relation], axes: Sequence[str], window: Window
) -> list[Array]:
    x, y = _grid(window, 111)
    slack = np.full(x.shape, np.inf)
    for constraint in constraints:
        gap = _values(constraint.gap, axes, x, y)
        if constraint.op == "=" or not np.isfinite(gap).any():
            return []
        if constraint.op != "!=":
            side = gap if ">" in constraint.op else -gap
            slack = np.minimum(slack, side / (np.nanmedian(np.abs(gap)) or 1))
    slack = np.clip(np.nan_to_num(slack, nan=-1e-3), -1e6, 1e6)
    patches, offsets = _generator(x, y, slack).filled(0, np.inf)[:2]
    return [
        np.asarray(patch)[start:end]
        for patch, rings in zip(patches, offsets, strict=True)
        for start, end in pairwise(np.asarray(rings))
    ]


def _generator(x: Array, y: Array, z: Array) -> contourpy.ContourGenerator:
    masked = np.ma.masked_invalid(z) if np.isnan(z).any() else z
    return contourpy.contour_generator(x, y, masked, line_type="Separate", fill_type="OuterOffset")


def _grid(window: Window, size: int) -> tuple[Array, Array]:
    x, y = np.meshgrid(np.linspace(*window.x, size), np.linspace(*window.y, size * 3 // 4))
    return x, y


def _values(f: Formula, variables: Sequence[str], *arrays: Array) -> Array:
    values = np.broadcast_to(f.function(tuple(variables), "numpy")(*arrays), arrays[0].shape)
    return np.where(np.abs(values) < 1e150, values, np.nan)
