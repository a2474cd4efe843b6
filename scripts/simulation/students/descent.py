"""The descent methods."""

from collections.abc import Callable

from simulation.students.algebra import (
    Matrix,
    Vector,
    dot,
    identity,
    inverse,
    moved,
    norm,
    scaled,
    times,
)
from simulation.students.formula import ONE, ZERO, Number
from simulation.students.line import Region, best_step
from simulation.students.paper import Paper, Stuck

_MOST_HALVINGS = 40
# A student whose mistake leads away from the optimum gives up after so many rows.
_ROWS_ASTRAY = 4
_ASTRAY = ("along-gradient", "maximised", "hessian-for-inverse", "forgot-to-halve")


class _Descent:
    """One run. Each method's function takes the current row to the next point."""

    x: Vector
    f: Number
    g: Vector

    def __init__(self, paper: Paper) -> None:
        self.paper, self.sheet, self.row = paper, paper.sheet, 0
        self.alpha = self.sheet.given("step", ONE)
        # The point, the gradient and the direction of the row before.
        self.before: tuple[Vector, Vector, Vector] = ([], [], [])
        self.matrix = identity(len(self.sheet.names))
        self.way = -1 if paper.mistake == "along-gradient" else 1
        self.region = Region(self.sheet) if "constraints" in self.sheet.problem else None
        # The student knows which walls they stepped onto, however the point was rounded.
        self.on: set[int] = set()

    def run(self) -> None:
        paper, sheet = self.paper, self.sheet
        x, settled = sheet.listed("x0"), 0
        seen: set[tuple[str, ...]] = set()
        for self.row in paper.rows():
            x = paper.write_all(self.row, "x", x)
            f = paper.write(self.row, "f", paper.f(*x))
            g = paper.write_all(self.row, "gradient", self.gradient(x))
            if self.row:
                change = max(norm(moved(x, -1, self.x)), abs(f - self.f))
                settled = settled + 1 if change < sheet.given("eps2") else 0
            self.x, self.f, self.g = x, f, g
            paper.report(x, f)
            if self.is_flat() or settled == 2 or self.row == sheet.problem.get("max_iterations"):
                return
            point = tuple(map(paper.text, x))
            if point in seen or (paper.mistake in _ASTRAY and self.row + 1 == _ROWS_ASTRAY):
                break
            seen.add(point)
            x = _STEPS[sheet.kind](self)
        raise Stuck

    def gradient(self, x: Vector) -> Vector:
        return [self.paper.evaluate(partial, *x) for partial in self.sheet.gradient]

    def jotted(self, u: Vector) -> Vector:
        return [self.paper.jot(a) for a in u]

    @property
    def downhill(self) -> Vector:
        return scaled(-self.paper.sign, self.g)

    def is_flat(self) -> bool:
        eps = self.sheet.given("eps")
        if self.region:
            if any(place[:2] == (self.row, "x") for place in self.paper.slip or ()):
                self.on = set()
            self.on |= self.region.touched(self.x, self.paper.unit)
            return norm(self.region.projection(self.downhill, self.on)) <= eps
        if self.sheet.problem.get("stop") == "norm":
            return norm(self.g) < eps
        return max(map(abs, self.g)) <= eps

    def go(self, p: Vector, step: Number) -> Vector:
        self.before = self.x, self.g, p
        return moved(self.x, self.way * self.paper.write(self.row, "step", step), p)

    def search(self, p: Vector) -> Vector:
        return self.go(p, best_step(self.paper, self.x, self.g, p))

    def halve(self, x: Vector, f: Number, p: Vector) -> None:
        """Halve alpha until the move from x along p is accepted."""
        paper = self.paper
        if paper.mistake in ("forgot-to-halve", "along-gradient"):
            return
        demand = self.sheet.given("armijo") * dot(p, p)
        for _ in range(_MOST_HALVINGS):
            try:
                trial = paper.jot(paper.f(*self.jotted(moved(x, self.alpha, p))))
                if paper.sign * (f - trial) > demand * self.alpha:
                    return
            except (OverflowError, ValueError):
                pass
            self.alpha /= 2
        raise Stuck

    def begin_halving(self) -> None:
        if self.paper.mistake == "reset-step":
            self.alpha = self.sheet.given("step", ONE)

    def write_alpha(self) -> None:
        """A halved step is short, so the student keeps all its digits unless they slip."""
        written = self.paper.write(self.row, "step", self.alpha)
        if (self.row, "step", ()) in (self.paper.slip or ()):
            self.alpha = written

    def gradient_descent(self) -> Vector:
        self.begin_halving()
        self.halve(self.x, self.f, self.downhill)
        self.write_alpha()
        return moved(self.x, self.way * self.alpha, self.downhill)

    def steepest_descent(self) -> Vector:
        return self.search(self.downhill)

    def conjugate_gradient(self) -> Vector:
        restart = self.sheet.problem.get("restart", self.row + 1)
        if self.row % restart == 0 or self.paper.mistake == "dropped-beta":
            return self.steepest_descent()
        _, g, p = self.before
        beta = self.paper.jot(dot(self.g, self.g) / dot(g, g))
        return self.search(self.jotted(moved(self.downhill, beta, p)))

    def newton_direction(self) -> Vector:
        paper = self.paper
        if self.row == 0 or self.sheet.kind != "modified-newton":
            rows = self.sheet.hessian
            self.matrix = [self.jotted([paper.evaluate(h, *self.x) for h in row]) for row in rows]
            if paper.mistake != "hessian-for-inverse":
                self.matrix = inverse(self.matrix)
                if len(rows) > 1:  # with one variable the student divides by f''
                    self.matrix = [self.jotted(row) for row in self.matrix]
        return self.jotted(scaled(-1, times(self.matrix, self.g)))

    def newton(self) -> Vector:
        return moved(self.x, self.way, self.newton_direction())

    def newton_with_search(self) -> Vector:
        return self.search(self.newton_direction())

    def dfp(self) -> Vector:
        if self.row:
            x, g, _ = self.before
            s, y = moved(self.x, -1, x), scaled(self.paper.sign, moved(self.g, -1, g))
            if dot(s, y) > 0:
                self.matrix = [self.jotted(row) for row in _updated(self.matrix, s, y)]
        return self.search(self.jotted(times(self.matrix, self.downhill)))

    def partial(self, i: int, x: Vector) -> Number:
        if x == self.x:
            return self.g[i]
        return self.paper.jot(self.paper.evaluate(self.sheet.gradient[i], *x))

    def coordinate_descent(self) -> Vector:
        self.begin_halving()
        x, f = self.x, self.f
        for i, axis in enumerate(identity(len(x))):
            if slope := self.partial(i, x):
                p = scaled(-self.paper.sign * slope, axis)
                self.halve(x, f, p)
                x = self.settle(i, moved(x, self.way * self.alpha, p))
                f = self.paper.jot(self.paper.f(*x))
        self.write_alpha()
        return x

    def gauss_seidel(self) -> Vector:
        x = self.x
        for i, axis in enumerate(identity(len(x))):
            start = self.x if self.paper.mistake == "old-coordinates" else x
            if slope := self.partial(i, start):
                g = scaled(slope, axis)
                p = scaled(-self.paper.sign, g)
                x = moved(x, best_step(self.paper, start, g, p), p)
            x = self.settle(i, x)
        return x

    def settle(self, i: int, x: Vector) -> Vector:
        """A new coordinate goes into the next row at once, and the sweep goes on from it."""
        return [*x[:i], self.paper.write(self.row + 1, "x", x[i], i), *x[i + 1 :]]

    def feasible_directions(self) -> Vector:
        assert self.region
        p = self.region.projection(self.downhill, self.on)
        staying = self.region.along(p, self.on)
        if self.on and self.paper.mistake != "not-normalised":
            p = self.jotted(scaled(1 / self.paper.jot(norm(p)), p))
        reach, wall = self.region.reach(self.x, p, self.on)
        step = best_step(self.paper, self.x, self.g, p)
        self.on = staying | {wall} if reach <= step else staying
        return self.go(p, max(ZERO, min(step, reach)))


def _updated(matrix: Matrix, s: Vector, y: Vector) -> Matrix:
    ay = times(matrix, y)
    return [
        moved(moved(row, s[i] / dot(s, y), s), -ay[i] / dot(y, ay), ay)
        for i, row in enumerate(matrix)
    ]


_STEPS: dict[str, Callable[[_Descent], Vector]] = {
    "gradient-descent": _Descent.gradient_descent,
    "steepest-descent": _Descent.steepest_descent,
    "conjugate-gradient": _Descent.conjugate_gradient,
    "newton": _Descent.newton,
    "newton-raphson": _Descent.newton_with_search,
    "modified-newton": _Descent.newton_with_search,
    "coordinate-descent": _Descent.coordinate_descent,
    "gauss-seidel": _Descent.gauss_seidel,
    "dfp": _Descent.dfp,
    "feasible-directions": _Descent.feasible_directions,
}
KINDS = tuple(_STEPS)


def descend(paper: Paper) -> None:
    _Descent(paper).run()
