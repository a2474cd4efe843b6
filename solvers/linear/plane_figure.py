"""The figure of the graphical method."""

import math
from collections.abc import Sequence
from fractions import Fraction
from string import ascii_uppercase

from extremum.solvers import sketch
from extremum.solvers.errors import Unsolved
from extremum.solvers.linear.optimum import Optimum
from extremum.solvers.linear.plane import Plane
from extremum.solvers.linear.program import ONE, ZERO, Vector, dot
from extremum.solvers.working import Item, say

# The window may be widened when it is drawn, so lines and shading reach well past it.
_OVERHANG = 2


def vertex_name(index: int) -> str:
    letter, round_ = ascii_uppercase[index % 26], index // 26
    return f"{letter}{round_ or ''}"


def drawing(plane: Plane, optimum: Optimum) -> Item:
    points = _landmarks(plane, optimum)
    xs, ys = sketch.around(points, 0.2)
    (left, right), (bottom, top) = (map(float, span) for span in (xs, ys))
    width, height = right - left, top - bottom
    x0, x1 = math.floor(left - _OVERHANG * width), math.ceil(right + _OVERHANG * width)
    y0, y1 = math.floor(bottom - _OVERHANG * height), math.ceil(top + _OVERHANG * height)
    frame = [(Fraction(x), Fraction(y)) for x, y in ((x0, y0), (x1, y0), (x1, y1), (x0, y1))]
    region = _region(plane, frame)
    layers = [sketch.polygon(region) if len(region) > 2 else sketch.line(region, stroke="bold")]
    for line in plane.lines:
        if line.number:
            ends = _across(frame, line.condition.a, line.condition.b)
            layers.append(sketch.line(ends, f"({line.number})"))
    if not region:
        layers += _allowed_sides(plane, (left, bottom, right, top))
    best = plane.projected(optimum.x) if optimum.status == "optimal" else None
    if region and any(plane.improving):
        through = best or _middle(points[1:])
        gradient = plane.objective[:2]
        level = _across(frame, gradient, dot(gradient, through))
        if optimum.other is not None:
            layers.append(
                sketch.line([p for p in region if plane.value(p) == optimum.f], stroke="bold")
            )
        layers += [
            sketch.line(level, stroke="dashed"),
            _arrow(through, plane.improving, width, height),
        ]
    for k, vertex in enumerate(plane.vertices):
        optimal = best is not None and plane.value(vertex.point) == optimum.f
        layers.append(sketch.mark(vertex.point, vertex_name(k), "best" if optimal else "dot"))
    if best and not plane.vertices:
        layers.append(sketch.mark(best, "x*", "best"))
    caption = "figure-empty" if not region else "figure" if any(plane.improving) else "figure-flat"
    return sketch.figure(plane.axes, xs, ys, layers, say(f"lp-graphical.{caption}"))


def _landmarks(plane: Plane, optimum: Optimum) -> list[Vector]:
    """The origin first, then what the window must show."""
    points = [vertex.point for vertex in plane.vertices]
    if not points:
        for line in plane.lines:
            (p, q), r = line.condition.a, line.condition.b
            points += [(r / p, ZERO)] if p else []
            points += [(ZERO, r / q)] if q else []
        points += [plane.projected(optimum.x)] if optimum.x else []
    points = points or [(ONE, ONE)]
    if optimum.status != "infeasible":
        reach = (max(abs(c) for point in points for c in point) or 4 * ONE) / 2
        steps = [[c * reach / max(map(abs, ray)) for c in ray] for ray in plane.rays]
        points += [(x + dx, y + dy) for x, y in points for dx, dy in steps]
    if any(abs(c) > 10**100 for point in points for c in point):
        raise Unsolved('the region is too large to draw. Use smaller numbers, or kind = "simplex"')
    return [(ZERO, ZERO), *points]


def _middle(points: Sequence[Vector]) -> Vector:
    return tuple(sum(values, ZERO) / len(points) for values in zip(*points, strict=True))


def _region(plane: Plane, frame: Sequence[Vector]) -> Sequence[Vector]:
    if not plane.rays and plane.vertices:
        return [vertex.point for vertex in plane.vertices]
    for line in plane.lines:
        p, q, r = map(Fraction, line.whole)
        frame = _cut(frame, (p, q), r)
        if line.condition.op == "=":
            frame = _cut(frame, (-p, -q), -r)
    return frame


def _cut(polygon: Sequence[Vector], a: Vector, b: Fraction) -> list[Vector]:
    """The part of a convex polygon where a·x <= b."""
    gaps = [dot(a, point) - b for point in polygon]
    kept = []
    for k, (end, after) in enumerate(zip(polygon, gaps, strict=True)):
        start, before = polygon[k - 1], gaps[k - 1]
        if before < 0 < after or after < 0 < before:
            share = before / (before - after)
            kept.append(tuple(s + share * (e - s) for s, e in zip(start, end, strict=True)))
        if after <= 0:
            kept.append(end)
    return list(dict.fromkeys(kept))


def _across(frame: Sequence[Vector], a: Vector, b: Fraction) -> list[Vector]:
    """Two points of the line a·x = b, on opposite sides of the frame."""
    (x0, y0), (x1, y1), (p, q) = frame[0], frame[2], a
    if abs(q) * (y1 - y0) > abs(p) * (x1 - x0):
        return [(x, (b - p * x) / q) for x in (x0, x1)]
    return [((b - q * y) / p, y) for y in (y0, y1)] if p else []


def _allowed_sides(plane: Plane, window: Sequence[float]) -> list[Item]:
    """With nothing to shade, an arrow on each line shows which side it allows."""
    left, bottom, right, top = map(Fraction, window)
    arrows = []
    for line in plane.lines:
        p, q, r = map(Fraction, line.whole)
        seen = _cut([(left, bottom), (right, bottom), (right, top), (left, top)], (p, q), r)
        ends = [point for point in seen if dot((p, q), point) == r]
        if line.number and line.condition.op != "=" and ends and (p or q):
            arrows.append(_arrow(_middle(ends), (-p, -q), float(right - left), float(top - bottom)))
    return arrows


def _arrow(start: Vector, way: Vector, width: float, height: float) -> Item:
    u, v = (float(c / max(map(abs, way))) for c in way)
    length = 0.12 / max(abs(u) / width, abs(v) / height)
    return sketch.arrow(start, (float(start[0]) + length * u, float(start[1]) + length * v))
