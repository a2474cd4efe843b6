"""The step along a ray, and the walls of a region."""

import math
from itertools import combinations

from simulation.students import formula
from simulation.students.algebra import Vector, dot, identity, inverse, moved, norm, scaled, times
from simulation.students.formula import ZERO, Number
from simulation.students.paper import Paper, Stuck
from simulation.students.sheet import Sheet

_MOST_NODES = 400


def best_step(paper: Paper, x: Vector, g: Vector, p: Vector) -> Number:
    """The first local optimum along x + t p, where the student's gradient is g."""
    sheet = paper.sheet
    if grid := sheet.given("line_grid"):
        return _best_node(paper, x, p, grid)

    partials = sheet.gradient
    if not sheet.quadratic:
        partials = [sheet.floating(partial) for partial in partials]
        x, p = [float(a) for a in x], [float(a) for a in p]

    def slope(t: Number) -> Number:
        at = dict(zip(sheet.names, moved(x, t, p), strict=True))
        return paper.sign * dot([formula.value(d, at, paper.keys) for d in partials], p)

    if sheet.quadratic:
        # Either x + t p is put into f, or the written gradient into -(g, p) / (Hp, p).
        first = slope(ZERO) if paper.habits.recomputes else paper.sign * dot(g, p)
        curvature = paper.sign * dot(times(sheet.hessian, p), p)
        if first >= 0 or curvature <= 0:
            raise Stuck
        return -first / curvature
    if slope(0.0) >= 0:
        raise Stuck
    low, high = 0.0, 1e-3 / norm(p)
    while slope(high) < 0:
        low, high = high, 1.5 * high
        if high > 1e9:
            raise Stuck
    for _ in range(36):
        middle = (low + high) / 2
        low, high = (middle, high) if slope(middle) < 0 else (low, middle)
    return high


def _best_node(paper: Paper, x: Vector, p: Vector, grid: Number) -> Number:
    def phi(k: int) -> Number:
        return paper.sign * paper.jot(paper.f(*map(paper.jot, moved(x, k * grid, p))))

    best = phi(0)
    for k in range(_MOST_NODES):
        if (value := phi(k + 1)) >= best:
            if k:
                return k * grid
            break
        best = value
    raise Stuck


class Region:
    """The walls (a, x) <= b, with x >= 0 among them."""

    def __init__(self, sheet: Sheet) -> None:
        self.walls = [(scaled(-1, axis), formula.number(0)) for axis in identity(len(sheet.names))]
        for row, sign, bound in sheet.constraints:
            sides = {"<=": (1,), ">=": (-1,), "=": (1, -1)}[sign]
            self.walls += [(scaled(side, row), side * bound) for side in sides]

    def touched(self, x: Vector, unit: Number) -> set[int]:
        """The walls that x is on, to the decimals in use, or beyond."""
        return {
            i for i, (a, b) in enumerate(self.walls) if b - dot(a, x) <= unit * sum(map(abs, a)) / 2
        }

    def projection(self, v: Vector, on: set[int]) -> Vector:
        """The nearest vector to v that leads through none of these walls."""
        found = [scaled(0, v)]
        for size in range(len(v)):
            for normals in combinations([self.walls[i][0] for i in sorted(on)], size):
                rows = list(normals)
                try:
                    weights = times(inverse([times(rows, a) for a in rows]), times(rows, v))
                except ZeroDivisionError:
                    continue
                p = v
                for weight, a in zip(weights, rows, strict=True):
                    p = moved(p, -weight, a)
                if all(dot(self.walls[i][0], p) <= 1e-9 for i in on):
                    found.append(p)
        return max(found, key=norm)

    def along(self, p: Vector, on: set[int]) -> set[int]:
        return {i for i in on if abs(dot(self.walls[i][0], p)) <= 1e-9}

    def reach(self, x: Vector, p: Vector, on: set[int]) -> tuple[Number, int]:
        """How far the ray goes, and the wall that it meets."""
        ahead = [
            ((b - dot(a, x)) / dot(a, p), i)
            for i, (a, b) in enumerate(self.walls)
            if i not in on and dot(a, p) > 0
        ]
        return min(ahead, default=(math.inf, -1))
