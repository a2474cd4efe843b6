"""The searches on an interval."""

import math
from collections.abc import Callable
from fractions import Fraction

from simulation.students.formula import Number, number
from simulation.students.paper import Paper, Stuck

# A probe and the value of f there.
Probe = tuple[Number, Number]


def grid(paper: Paper) -> None:
    a, b = paper.sheet.listed("interval")
    n = math.ceil((b - a) / paper.sheet.given("eps"))
    h, x = paper.jot((b - a) / n), a
    nodes = []
    for k in range(n + 1):
        adds_on = k > 0 and paper.habits.probes == "mirror"
        x = paper.write(k, "x", x + h if adds_on else a + k * h)
        nodes.append((x, paper.write(k, "f", paper.f(x))))
    paper.report(*min(nodes, key=lambda node: paper.sign * node[1]))


class _Bracket:
    """The interval as it shrinks, with the probe that is left inside."""

    def __init__(self, paper: Paper) -> None:
        self.paper = paper
        self.a, self.b = paper.sheet.listed("interval")
        self.kept: dict[int, Probe] = {}
        # Some students keep the wrong part every time, others in one early row.
        self.wrong_rows = paper.erring.choice((paper.rows(), [0], [1], [2]))

    def write_ends(self, row: int) -> Number:
        self.a, self.b = self.paper.write(row, "a", self.a), self.paper.write(row, "b", self.b)
        if self.b <= self.a:
            raise Stuck
        return self.b - self.a

    def is_short(self, share: Number) -> bool:
        sheet = self.paper.sheet
        share = 1 if sheet.problem.get("stop") == "length" else share
        return share * (self.b - self.a) <= sheet.given("eps")

    def placed(self, near: Number, far: Number) -> list[Number]:
        """The probes at these shares of the interval, found in the student's own way."""
        paper, a, b = self.paper, self.a, self.b
        xs = [a + near * (b - a), a + far * (b - a)]
        if paper.habits.probes == "both":
            self.kept = {}
        for side, (x, _) in self.kept.items():
            xs[side] = x
            if paper.habits.probes == "mirror" and "search.mirror" in paper.sheet.says:
                xs[1 - side] = a + b - x
        return xs

    def write_probes(self, row: int, xs: list[Number]) -> list[Probe]:
        paper = self.paper
        xs = [paper.write(row, f"x{side + 1}", x) for side, x in enumerate(xs)]
        known = {} if paper.habits.recomputes else dict(self.kept.values())
        return [
            (x, paper.write(row, f"f{side + 1}", known[x] if x in known else paper.f(x)))
            for side, x in enumerate(xs)
        ]

    def reduce(self, row: int, xs: list[Number]) -> None:
        left, right = self.write_probes(row, xs)
        if (self.paper.sign * left[1] <= self.paper.sign * right[1]) != self.errs(row):
            self.b, self.kept = right[0], {1: left}
        else:
            self.a, self.kept = left[0], {0: right}

    def errs(self, row: int) -> bool:
        return self.paper.mistake == "wrong-part" and row in self.wrong_rows

    def report_middle(self) -> None:
        x = self.paper.jot((self.a + self.b) / 2)
        self.paper.report(x, self.paper.f(x))


def dichotomy(paper: Paper) -> None:
    bracket = _Bracket(paper)
    delta = paper.sheet.given("delta", paper.sheet.given("eps") / 2)
    for row in paper.rows():
        bracket.write_ends(row)
        if bracket.is_short(Fraction(1, 2)):
            return bracket.report_middle()
        bracket.reduce(row, [(bracket.a + bracket.b + d) / 2 for d in (-delta, delta)])
    raise Stuck


def golden_section(paper: Paper) -> None:
    bracket = _Bracket(paper)
    tau: Number = (math.sqrt(5) - 1) / 2
    if paper.habits.short_ratio:
        tau = number(paper.sheet.says["golden-section.conventions"]["ratio"])
    for row in paper.rows():
        bracket.write_ends(row)
        if bracket.is_short(tau):
            return paper.report(*bracket.kept.popitem()[1]) if row else bracket.report_middle()
        bracket.reduce(row, bracket.placed(1 - tau, tau))
    raise Stuck


def fibonacci(paper: Paper) -> None:
    bracket, sheet = _Bracket(paper), paper.sheet
    fib = [0, 1]
    while len(fib) < 60:
        fib.append(fib[-1] + fib[-2])
    n = sheet.problem.get("iterations") or next(
        n for n in range(1, 58) if fib[n + 2] >= (bracket.b - bracket.a) / sheet.given("eps")
    )
    if paper.mistake == "wrong-fibonacci-index":
        n = max(1, n + paper.erring.choice((-1, 1, -1, 1, 2)))
    for row in range(n):
        m = n - row
        bracket.write_ends(row)
        xs = bracket.placed(*(paper.jot(Fraction(fib[m + i], fib[m + 2])) for i in (0, 1)))
        if m > 1:
            bracket.reduce(row, xs)
    paper.report(*bracket.write_probes(n - 1, xs)[next(iter(bracket.kept), 0)])


def cubic_interpolation(paper: Paper) -> None:
    bracket, sign, jot = _Bracket(paper), paper.sign, paper.jot
    slope = paper.sheet.gradient[0]
    known: dict[Number, tuple[Number, Number]] = {}

    def at(x: Number) -> list[Number]:
        if x not in known or paper.habits.recomputes:
            known[x] = jot(paper.f(x)), jot(paper.evaluate(slope, x))
        return [sign * each for each in known[x]]

    for row in paper.rows():
        length = bracket.write_ends(row)
        (fa, ga), (fb, gb) = at(bracket.a), at(bracket.b)
        z = jot(3 * (fa - fb) / length + ga + gb)
        w = jot(math.sqrt(z * z - ga * gb))
        x = paper.write(row, "x", bracket.b - jot((gb + w - z) / (gb - ga + 2 * w)) * length)
        f = paper.write(row, "f", paper.f(x))
        g = paper.write(row, "derivative", paper.evaluate(slope, x))
        known[x] = f, g
        if abs(g) <= paper.sheet.given("eps"):
            return paper.report(x, f)
        if (sign * g > 0) != bracket.errs(row):
            bracket.b = x
        else:
            bracket.a = x
    raise Stuck


METHODS: dict[str, Callable[[Paper], None]] = {
    "grid-search": grid,
    "dichotomy": dichotomy,
    "golden-section": golden_section,
    "fibonacci": fibonacci,
    "cubic-interpolation": cubic_interpolation,
}
