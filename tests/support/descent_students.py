"""Students who work a descent by hand, with NumPy and SciPy in place of the solvers' code."""

import itertools
from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import brentq, nnls

from extremum.solvers.formulas import parse, parse_relations

ROUNDABLE = ("x", "gradient", "direction", "step", "matrix")
SWEEPS = ("coordinate-descent", "gauss-seidel")
NEWTONS = ("newton", "newton-raphson", "modified-newton")


def constant(value):
    return float(parse(str(value)))


@dataclass
class Student:
    problem: dict
    digits: int
    # The quantities that are used again as written, rather than as the calculator holds them.
    rounds: tuple = ROUNDABLE
    mistake: str = ""
    # (row, column, coordinate, error): a wrong number that the student goes on with.
    slip: tuple = ()
    most: int = 40
    rows: list = field(default_factory=list)

    def __post_init__(self):
        f = parse(self.problem["f"])
        self.kind, self.names = self.problem["kind"], f.names
        self.sign = (
            -1 if (self.problem.get("goal") == "max") != (self.mistake == "maximised") else 1
        )
        misread = {"degrees": "in_degrees", "lg-for-ln": "with_lg_for_ln"}.get(self.mistake)

        def compiled(g):
            return (getattr(g, misread)() if misread else g).function(self.names)

        self._f, self._g = compiled(f), [compiled(f.diff(n)) for n in self.names]
        self._h = [[compiled(f.diff(m).diff(n)) for n in self.names] for m in self.names]
        self.alpha = self.option("step", 1)
        self.walls = list(self._walls()) if "constraints" in self.problem else []
        self.met, self.last = set(), None

    def option(self, key, default=None):
        return constant(self.problem[key]) if key in self.problem else default

    def f(self, x):
        return self._f(*map(float, x))

    def gradient(self, x):
        return np.array([g(*map(float, x)) for g in self._g])

    def hessian(self, x):
        return np.array([[h(*map(float, x)) for h in row] for row in self._h])

    def kept(self, quantity, value):
        return np.round(value, self.digits) if quantity in self.rounds else value

    def write(self, column, value):
        """Put the value in the table, and return what the student goes on with."""
        if self.slip[:2] == (len(self.rows) - 1, column):
            error = self.slip[3]
            value = value + (error * np.eye(len(value))[self.slip[2]] if np.ndim(value) else error)
        self.rows[-1][column] = np.round(value, self.digits).tolist()
        return self.kept(column, value)

    def work(self):
        x, calm, before = np.array([*map(constant, self.problem["x0"])]), 0, None
        for k in itertools.count():
            self.rows.append({})
            x = self.write("x", x) if k else (self.write("x", x), x)[1]
            f = self.write("f", self.f(x))
            g = self.write("gradient", self.gradient(x))
            if before and (eps2 := self.option("eps2")):
                small = max(np.linalg.norm(x - before[0]), abs(f - before[1])) < eps2
                calm = calm + 1 if small else 0
            if calm == 2 or k >= min(self.most, self.option("max_iterations", 1e9)):
                break
            if k if self.kind == "gradient-step" else self.passes(x, g):
                break
            before = x, f
            x = self.sweep(x, g) if self.kind in SWEEPS else self.move(k, x, f, g)
        return self

    @property
    def answers(self):
        decreased = self.rows[-1]["f"] < self.rows[0]["f"]
        return {"x": self.rows[-1]["x"], "f": self.rows[-1]["f"], "decreased": decreased}

    def passes(self, x, g):
        if self.walls:
            return np.linalg.norm(self.feasible(x, g)[0]) <= self.option("eps")
        if self.problem.get("stop") == "norm":
            return np.linalg.norm(g) < self.option("eps")
        return max(abs(g)) <= self.option("eps")

    def move(self, k, x, f, g):
        p = self.kept("direction", self.direction(k, x, g))
        way = -1 if self.mistake == "along-gradient" else 1
        if self.kind == "newton":
            return x + way * p
        if self.kind == "gradient-step":
            return x + way * self.alpha * p
        if self.kind == "gradient-descent":
            step = self.halved(x, f, p) if way > 0 else self.alpha
            written = self.write("step", step)
            self.alpha = step = written if self.slip[:2] == (k, "step") else step
        else:
            step = self.write("step", self.cut(x, p) if self.walls else self.searched(x, p))
        self.last = x, g, p
        return x + way * step * p

    def direction(self, k, x, g):
        p = -self.sign * g
        if self.kind in NEWTONS:
            if not k or self.kind != "modified-newton":
                hessian = self.kept("matrix", self.hessian(x))
                wrong = self.mistake == "hessian-for-inverse"
                self.matrix = hessian if wrong else self.kept("matrix", np.linalg.inv(hessian))
            return -self.matrix @ g
        if self.kind == "conjugate-gradient" and self.mistake != "dropped-beta":
            if k % self.problem.get("restart", 10**9):
                _, old, direction = self.last
                return p + self.kept("direction", g @ g / (old @ old)) * direction
        elif self.kind == "dfp":
            self.matrix = self.updated(x, g) if k else np.eye(len(x))
            return self.matrix @ p
        elif self.walls:
            p, on = self.feasible(x, g)
            return p / np.linalg.norm(p) if on and self.mistake != "not-normalised" else p
        return p

    def updated(self, x, g):
        s, y = x - self.last[0], self.sign * (g - self.last[1])
        image = self.matrix @ y
        terms = np.outer(s, s) / (s @ y), np.outer(image, image) / (y @ image)
        return self.matrix + self.kept("matrix", terms[0]) - self.kept("matrix", terms[1])

    def halved(self, x, f, p):
        step = self.option("step", 1) if self.mistake == "reset-step" else self.alpha
        while self.mistake != "forgot-to-halve" and step > 1e-9:
            try:
                gain = self.sign * (f - self.f(self.kept("x", x + step * p)))
                if gain > self.option("armijo", 0) * step * (p @ p):
                    break
            except ArithmeticError:
                pass
            step /= 2
        return step

    def searched(self, x, p, reach=1e6):
        def slope(step):
            return self.sign * self.gradient(x + step * p) @ p

        if grid := self.option("line_grid"):
            values = (self.sign * self.f(x + n * grid * p) for n in itertools.count())
            return grid * next(n for n, (a, b) in enumerate(itertools.pairwise(values)) if b >= a)
        way = 1 if slope(0) < 0 else -1
        low, high = 0, 1e-3
        while way * slope(way * high) < 0:
            if high > reach:
                raise ArithmeticError("no optimum on the ray")
            low, high = high, high * 1.3
        return brentq(slope, way * low, way * high, xtol=1e-14)

    def sweep(self, start, g):
        x = start
        for i, axis in enumerate(np.eye(len(x))):
            origin = start if self.mistake == "old-coordinates" else x
            partial = g[i] if origin is start else self.kept("gradient", self.gradient(x))[i]
            p = -self.sign * partial * axis
            if not partial:
                continue
            if self.kind == "gauss-seidel":
                step = self.searched(origin, p)
            elif self.mistake == "along-gradient":
                step = self.alpha
            else:
                step = self.alpha = self.halved(origin, self.f(origin), p)
            x = self.kept("x", x + step * p * (-1 if self.mistake == "along-gradient" else 1))
        if self.kind == "coordinate-descent":
            self.write("step", self.alpha)
        return x

    def _walls(self):
        axes = np.eye(len(self.names))
        yield from ((-axis, 0.0) for axis in axes)
        for relation in (r for text in self.problem["constraints"] for r in parse_relations(text)):
            gap, side = relation.gap.function(self.names), 1 if relation.op == "<=" else -1
            zero = gap(*[0.0] * len(axes))
            yield side * np.array([gap(*axis.tolist()) - zero for axis in axes]), -side * zero

    def feasible(self, x, g):
        """The projection of the steepest direction, and the walls that the point is on."""
        near = 10.0**-self.digits / 2
        on = [i for i, (a, b) in enumerate(self.walls) if b - a @ x <= near * sum(abs(a))]
        self.met = self.met | set(on)
        p = -self.sign * g
        if not self.met:
            return p, False
        normals = np.array([self.walls[i][0] for i in self.met]).T
        return p - normals @ nnls(normals, p)[0], True

    def cut(self, x, p):
        ahead = {
            i: (b - a @ x) / (a @ p)
            for i, (a, b) in enumerate(self.walls)
            if i not in self.met and a @ p > 0 and self.mistake != "left-the-region"
        }
        step = min([self.searched(x, p), *ahead.values()])
        hugged = 10.0**-self.digits * 5
        self.met = {i for i in self.met if self.walls[i][0] @ p > -hugged}
        self.met |= {i for i, limit in ahead.items() if limit <= step}
        return step
