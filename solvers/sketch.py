"""What a key's figure shows. `templates` draws it; later layers lie on top of earlier ones."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, SupportsFloat

from extremum.solvers.formulas import Formula, Relation
from extremum.solvers.working import Item

Pair = Sequence[SupportsFloat]
Stroke = Literal["solid", "thin", "bold", "dashed"]


def _floats(pair: Pair) -> list[float]:
    return [float(f"{float(coordinate):.9g}") for coordinate in pair]


def figure(
    axes: Sequence[str], x: Pair, y: Pair | None, layers: Iterable[Item], caption: Item
) -> Item:
    """`axes` names the two variables, or one and "f". Without `y` the window fits the graph."""
    window = {"x": _floats(x), "y": _floats(y) if y else None}
    return {"figure": list(layers), "axes": list(axes), **window, "caption": caption}


def around(points: Iterable[Pair], margin: float = 0.25) -> tuple[Pair, Pair]:
    """A window that holds the points, with room on every side."""
    xs, ys = zip(*map(_floats, points), strict=True)
    size = max(max(xs) - min(xs), max(ys) - min(ys)) or 2.0

    def widened(values: Sequence[float]) -> Pair:
        half = max(max(values) - min(values), size / 2) * (0.5 + margin)
        middle = (max(values) + min(values)) / 2
        return middle - half, middle + half

    return widened(xs), widened(ys)


def graph(f: Formula) -> Item:
    """The graph of a function of the first axis. It breaks at poles and jumps."""
    return {"graph": f.text}


def contours(f: Formula, levels: Iterable[SupportsFloat] = ()) -> Item:
    """Thin level curves; without `levels`, ones that spread over the window."""
    return {"contours": f.text, "levels": _floats(list(levels))}


def curve(equation: Relation, label: str = "", stroke: Stroke = "solid") -> Item:
    """Where the two sides of a relation are equal, across the whole window."""
    return {"curve": equation.gap.text, "label": label, "stroke": stroke}


def region(constraints: Iterable[Relation]) -> Item:
    """Shades where all the inequalities hold."""
    return {"region": [constraint.text for constraint in constraints]}


def polygon(vertices: Iterable[Pair]) -> Item:
    """A shaded polygon. What lies outside the window is cut off."""
    return {"polygon": [_floats(vertex) for vertex in vertices]}


def line(points: Iterable[Pair], label: str = "", stroke: Stroke = "solid") -> Item:
    """A segment or a broken line. What lies outside the window is cut off."""
    return {"line": [_floats(point) for point in points], "label": label, "stroke": stroke}


def arrow(start: Pair, end: Pair, label: str = "") -> Item:
    return {"arrow": [_floats(start), _floats(end)], "label": label}


def mark(point: Pair, label: str = "", shape: Literal["dot", "ring", "best"] = "dot") -> Item:
    """A point. Labels are short text in no language, such as "A", "M₁" or "x*"."""
    return {"mark": _floats(point), "label": label, "shape": shape}


def brackets(intervals: Iterable[Any]) -> Item:
    """The shrinking intervals of a search, as bars under the graph, the first on top."""
    return {"brackets": [_floats(ends) for ends in intervals]}
