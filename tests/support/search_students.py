"""Students who work the searches on an interval by hand. They share no code with the solvers."""

import math
from dataclasses import dataclass, field

from extremum.generator.issue import issue
from extremum.grader.score import mark_problem
from extremum.grader.work import Attempt
from extremum.solvers.kinds import build

KINDS = ("grid-search", "dichotomy", "golden-section", "fibonacci", "cubic-interpolation")
FIB = [0, 1]
for _ in range(60):
    FIB.append(FIB[-1] + FIB[-2])


class Calculator:
    def __init__(self, mistake=""):
        angle = math.radians if mistake == "degrees" else float
        self.sin, self.cos = (lambda x: math.sin(angle(x))), (lambda x: math.cos(angle(x)))
        self.ln = math.log10 if mistake == "lg-for-ln" else math.log


# Convex families g(x) - c*x: the formula of g, its terms, and its derivative.
FAMILIES = {
    "polynomial": (
        "x^4 + {p}*x^2",
        lambda k, p, x: [x**4, p * x * x],
        lambda k, p, x: 4 * x**3 + 2 * p * x,
    ),
    "sine": (
        "x^3 - {p}*sin(x)",
        lambda k, p, x: [x**3, -p * k.sin(x)],
        lambda k, p, x: 3 * x * x - p * k.cos(x),
    ),
    "logarithm": (
        "2*x^2 + {p}*x*ln(x)",
        lambda k, p, x: [2 * x * x, p * x * k.ln(x)],
        lambda k, p, x: 4 * x + p * (k.ln(x) + 1),
    ),
}


@dataclass
class Task:
    """A random problem, issued with all its points on the table."""

    kind: str
    rng: object
    family: str = ""

    def __post_init__(self):
        rng = self.rng
        text, self.terms, self.slope = FAMILIES[self.family or rng.choice(list(FAMILIES))]
        self.a = rng.choice([0.3, 0.5, 1])
        self.b = round(self.a + rng.choice([0.7, 1, 1.5, 2]), 1)
        self.p, self.sign = rng.randint(2, 9), rng.choice([1, 1, -1])
        best = self.a + (self.b - self.a) * rng.uniform(0.15, 0.85)
        self.c = round(self.slope(Calculator(), self.p, best), 1)
        coarse = self.kind == "grid-search"
        self.eps = rng.choice([0.1, 0.15, 0.07] if coarse else [0.1, 0.05, 0.03, 0.01, 0.002])
        f = f"{text.format(p=self.p)} - ({self.c})*x"
        table = {"kind": self.kind, "interval": [self.a, self.b], "eps": self.eps}
        table |= {"f": f} if self.sign > 0 else {"f": f"-({f})", "goal": "max"}
        self.by_length = self.kind in ("dichotomy", "golden-section") and rng.random() < 0.3
        table |= {"stop": "length"} if self.by_length else {}
        self.issued = issue(build({**table, "steps_share": 0.5}))
        self.may_mirror = "search.no-mirror" not in str(self.issued.task)

    def marked(self, rows, answer):
        return mark_problem(self.issued, Attempt(answer, rows))


@dataclass
class Student:
    task: Task
    mistake: str = ""
    # The row at which "wrong-part" happens.
    at: int = 0
    # (row, column, size), and whether the work goes on from the wrong value.
    slip: tuple = ()
    carries_slip: bool = True
    rows: list = field(default_factory=list)

    def __post_init__(self):
        task = self.task
        self.digits, self.keys = task.issued.digits, Calculator(self.mistake)
        self.sign = -task.sign if self.mistake == "maximised" else task.sign

    def with_habits(self, rng):
        self.digits += rng.choice([0, 0, 0, 1, 3])
        self.keeps_digits, self.by_terms, self.short_ratio, self.closes = (
            rng.random() < chance for chance in (0.25, 0.25, 0.5, 0.6)
        )
        self.placing = rng.choice(["both", "one", *["mirror"] * self.task.may_mirror])
        return self

    def f(self, x):
        task = self.task
        terms = [*task.terms(self.keys, task.p, x), -task.c * x]
        return task.sign * sum(round(t, self.digits) if self.by_terms else t for t in terms)

    def slope(self, x):
        return self.task.sign * (self.task.slope(self.keys, self.task.p, x) - self.task.c)

    def put(self, column, value):
        """Writes a cell, and gives the number that the work goes on with."""
        if column == ("x" if self.task.kind == "grid-search" else "a"):
            if len(self.rows) > 80:
                raise ArithmeticError("the student gives up")
            self.rows.append({})
        shown = value + self.slip[2] if self.slip[:2] == (len(self.rows) - 1, column) else value
        self.rows[-1][column] = f"{shown:.{self.digits}f}"
        value = shown if self.carries_slip else value
        return value if self.keeps_digits else round(value, self.digits)

    def work(self):
        """The table and the answers."""
        method = {"grid-search": self.grid, "cubic-interpolation": self.cubic}
        x, f = method.get(self.task.kind, self.bracket)()
        return self.rows, {"x": f"{x:.{self.digits}f}", "f": f"{f:.{self.digits}f}"}

    def turned(self, left):
        return left != (self.mistake == "wrong-part" and self.at == len(self.rows) - 1)

    def grid(self):
        a, b = self.task.a, self.task.b
        n = math.ceil((b - a) / self.task.eps - 1e-9)
        h, points = (b - a) / n, []
        h = round(h, self.digits) if self.short_ratio else h
        for k in range(n + 1):
            added = self.placing == "one" and k
            x = self.put("x", points[-1][0] + h if added else b if k == n else a + k * h)
            points.append((x, self.put("f", self.f(x))))
        return min(points, key=lambda point: self.sign * point[1])

    def cubic(self):
        a, b = self.task.a, self.task.b
        jot = (lambda v: round(v, self.digits)) if self.short_ratio else float
        known = {}
        while True:
            a, b = self.put("a", a), self.put("b", b)
            (fa, ga), (fb, gb) = (
                known.get(x, (jot(self.f(x)), jot(self.slope(x)))) for x in (a, b)
            )
            z = jot(3 * (fa - fb) / (b - a) + ga + gb)
            w = self.sign * jot(math.sqrt(z * z - ga * gb))
            x = self.put("x", b - jot((gb + w - z) / (gb - ga + 2 * w)) * (b - a))
            f, g = known[x] = self.put("f", self.f(x)), self.put("derivative", self.slope(x))
            if abs(g) <= self.task.eps:
                return x, f
            a, b = (a, x) if self.turned(self.sign * g > 0) else (x, b)

    def probes(self, a, b, rows_left):
        if self.task.kind == "dichotomy":
            half = self.task.eps / (2 if self.mistake == "whole-delta" else 4)
            return (a + b) / 2 - half, (a + b) / 2 + half
        if self.task.kind == "fibonacci":
            share = FIB[rows_left + 1] / FIB[rows_left + 2]
            share = round(share, self.digits) if self.short_ratio else share
        else:
            share = 0.618 if self.short_ratio else (math.sqrt(5) - 1) / 2
        return b - share * (b - a), a + share * (b - a)

    def bracket(self):
        task, kept, left = self.task, None, True
        a, b, halves = task.a, task.b, task.kind == "dichotomy"
        n = next(n for n in range(1, 50) if FIB[n + 2] >= (b - a) / task.eps - 1e-9)
        n -= self.mistake == "wrong-fibonacci-index"
        factor = 1 if task.by_length else 0.5 if halves else 0.618
        while task.kind == "fibonacci" or factor * (b - a) > task.eps + 1e-12:
            a, b = self.put("a", a), self.put("b", b)
            xs, fs = list(self.probes(a, b, n - len(self.rows) + 1)), [None, None]
            if kept and not halves and self.placing != "both":
                xs[left], fs[left] = kept
                if self.placing == "mirror":
                    xs[not left] = a + b - kept[0]
            xs = [self.put(f"x{i + 1}", xs[i]) for i in (0, 1)]
            fs = [self.put(f"f{i + 1}", self.f(xs[i]) if fs[i] is None else fs[i]) for i in (0, 1)]
            left = self.turned(self.sign * fs[0] <= self.sign * fs[1])
            kept = xs[not left], fs[not left]
            if task.kind == "fibonacci" and len(self.rows) == n:
                return kept
            a, b = (a, xs[1]) if left else (xs[0], b)
        if self.closes:
            a, b = self.put("a", a), self.put("b", b)
        return ((a + b) / 2, self.f((a + b) / 2)) if halves else kept
