"""A program in the plane of two variables, the others being expressed through them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from math import gcd, lcm

from extremum.solvers.errors import Unsolved
from extremum.solvers.linear.optimum import is_feasible
from extremum.solvers.linear.program import (
    ONE,
    REVERSED,
    ZERO,
    Constraint,
    Program,
    Vector,
    axis,
    dot,
    eliminated,
    negated,
)


@dataclass(frozen=True)
class Line:
    """A condition in the plane. The sign condition of an axis has no number."""

    condition: Constraint
    number: int | None

    @cached_property
    def whole(self) -> tuple[int, ...]:
        """(p, q, r) of p·u + q·v <= r, or = r, in whole numbers, which are quick."""
        row = self.condition
        entries = (*row.a, row.b)
        scale = lcm(*(entry.denominator for entry in entries)) * (-1 if row.op == ">=" else 1)
        return tuple(entry.numerator * scale // entry.denominator for entry in entries)

    def admits(self, u: int, v: int, divisor: int) -> bool:
        """Whether (u, v)/divisor meets the condition. With divisor 0 that is a direction."""
        p, q, r = self.whole
        gap = p * u + q * v - r * divisor
        return gap == 0 or (gap < 0 and self.condition.op != "=")


@dataclass(frozen=True)
class Vertex:
    point: Vector
    lines: tuple[Line, ...]


@dataclass(frozen=True)
class Plane:
    program: Program
    axes: tuple[str, ...]
    # Each other variable as (p, q, r) of p·u + q·v + r.
    expressed: Mapping[str, Vector]
    # The objective in the same way.
    objective: Vector
    lines: tuple[Line, ...]

    def value(self, point: Vector) -> Fraction:
        return dot(self.objective, (*point, ONE))

    def lifted(self, point: Vector) -> Vector:
        """The point in all the variables."""
        values = dict(zip(self.axes, point, strict=True))
        values |= {name: dot(row, (*point, ONE)) for name, row in self.expressed.items()}
        return tuple(values[name] for name in self.program.variables)

    def projected(self, x: Vector) -> Vector:
        return tuple(x[self.program.variables.index(name)] for name in self.axes)

    @property
    def improving(self) -> Vector:
        gradient = self.objective[:2]
        return gradient if self.program.maximise else negated(gradient)

    @cached_property
    def vertices(self) -> list[Vertex]:
        """Clockwise from the lowest of the leftmost; for an open region, from end to end."""
        met: dict[Vector, dict[int, None]] = {}
        for (i, first), (j, second) in combinations(enumerate(self.lines), 2):
            (a, b, c), (p, q, r) = first.whole, second.whole
            u, v, divisor = c * q - b * r, a * r - c * p, a * q - b * p
            if divisor < 0:
                u, v, divisor = -u, -v, -divisor
            if divisor and all(line.admits(u, v, divisor) for line in self.lines):
                point = (Fraction(u, divisor), Fraction(v, divisor))
                met.setdefault(point, {}).update({i: None, j: None})
        if not met:
            return []
        left, *others = sorted(met)
        others.sort(
            key=lambda p: (1, (left[1] - p[1]) / (p[0] - left[0])) if p[0] > left[0] else (0, ZERO)
        )
        points = [left, *others]
        for k in range(len(points) if others else 0):
            if not met[points[k - 1]].keys() & met[points[k]].keys():
                points = [*points[k:], *points[:k]][::-1]
                break
        return [Vertex(p, tuple(self.lines[i] for i in sorted(met[p]))) for p in points]

    @cached_property
    def rays(self) -> list[Vector]:
        """Directions that span all those in which a non-empty region runs on without end."""
        normals = [line.whole[:2] for line in self.lines if any(line.whole[:2])] or [(1, 0)]
        ways = dict.fromkeys(way for normal in normals for way in _quarter_turns(*normal))
        open_ways = (way for way in ways if all(line.admits(*way, 0) for line in self.lines))
        return [(Fraction(u), Fraction(v)) for u, v in open_ways]

    def conflict(self) -> list[Line]:
        """Conditions of an empty region that contradict each other, with none to spare."""
        needed = list(self.lines)
        for line in reversed(self.lines):
            rest = [other for other in needed if other is not line]
            rows = tuple(other.condition for other in rest)
            if not is_feasible(Program(self.axes, (ZERO, ZERO), (), self.axes).subject_to(rows)):
                needed = rest
        return needed


def _quarter_turns(p: int, q: int) -> Iterator[tuple[int, int]]:
    p, q = p // gcd(p, q), q // gcd(p, q)
    yield from ((-q, p), (q, -p), (-p, -q), (p, q))


def in_the_plane(program: Program) -> Plane:
    names, size = program.variables, len(program.variables)
    leads = _eliminate(program)
    kept = [j for j in range(size) if j not in leads]
    if len(kept) != 2:
        raise Unsolved(
            f"the graphical method needs two free variables, and this program leaves {len(kept)}. "
            'Use kind = "simplex"'
        )

    def reduced(row: Vector) -> Vector:
        for column, lead in leads.items():
            row = eliminated(row, lead, column)
        return (*(row[j] for j in kept), row[-1])

    def as_function(a: Vector, constant: Fraction) -> Vector:
        p, q, r = reduced((*a, -constant))
        return p, q, -r

    def condition(a: Vector, op: str, b: Fraction) -> Constraint:
        p, q, r = reduced((*a, b))
        # 0 <= 5 - x1 - x2 reads better as x1 + x2 <= 5.
        if leads and p <= 0 and q <= 0:
            return Constraint((-p, -q), REVERSED[op], -r)
        return Constraint((p, q), op, r)

    rows = [
        condition(axis(j, size), ">=", ZERO) for j in sorted(leads) if names[j] in program.signed
    ]
    for row in program.constraints:
        found = condition(row.a, row.op, row.b)
        if row.op != "=" or any(found.a) or found.b:
            rows.append(found)
    signs = [
        Constraint(axis(i, 2), ">=", ZERO) for i, j in enumerate(kept) if names[j] in program.signed
    ]
    return Plane(
        program,
        tuple(names[j] for j in kept),
        {names[j]: as_function(axis(j, size), ZERO) for j in sorted(leads)},
        as_function(program.c, program.constant),
        (*(Line(row, k) for k, row in enumerate(rows, 1)), *(Line(row, None) for row in signs)),
    )


def _eliminate(program: Program) -> dict[int, Vector]:
    """Solve the equations for the last variables, as long as more than two are left."""
    size = len(program.variables)
    rows: Sequence[Vector] = [(*row.a, row.b) for row in program.constraints if row.op == "="]
    leads: dict[int, Vector] = {}
    for column in reversed(range(size)):
        found = next((row for row in rows if row[column]), None)
        if found and size - len(leads) > 2:
            lead = tuple(entry / found[column] for entry in found)
            rows = [eliminated(row, lead, column) for row in rows]
            leads = {j: eliminated(row, lead, column) for j, row in leads.items()} | {column: lead}
    return leads
