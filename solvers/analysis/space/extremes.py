"""The least and greatest values of a continuous function on a closed bounded set."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from statistics import fmean

from extremum.solvers.analysis.space.pieces import pieces
from extremum.solvers.analysis.space.reals import (
    Point,
    Real,
    at,
    distinct,
    holds,
    squared_distance,
    vanish,
)
from extremum.solvers.analysis.space.systems import Family, Solutions, Space
from extremum.solvers.formulas import Formula, Relation


@dataclass(frozen=True)
class Face:
    """A part of the set on which the `active` constraints are equalities and f is smooth."""

    active: tuple[int, ...]
    seams: tuple[Formula, ...]
    # The stationary points of f on the whole curve or surface, inside the set or not.
    found: Solutions
    # What else a point must satisfy to belong to this part.
    sides: tuple[Relation, ...]


@dataclass(frozen=True)
class Candidate:
    x: Point
    f: Real
    face: Face
    # The curve or surface of stationary points that this one stands for.
    family: Family | None = None


@dataclass(frozen=True)
class Optimum:
    value: Real
    points: list[Point]
    # Each with the inequalities that cut it down to the optimal points.
    families: list[tuple[Family, tuple[Relation, ...]]]


class Search:
    """Finds every point at which an extremum can lie, face by face."""

    def __init__(self, f: Formula, constraints: Sequence[Relation], space: Space) -> None:
        self.f, self.constraints, self.space = f, constraints, space
        self.faces = list(self._faces())
        self.candidates: list[Candidate] = []
        for face in self.faces:
            spots: list[tuple[Point, Family | None]] = [(x, None) for x in face.found.points]
            spots += [(x, family) for family in face.found.families for x in family.samples]
            self.candidates += [
                Candidate(x, at(f, space.variables, x), face, family)
                for x, family in spots
                if self.contains(x, face.sides)
            ]

    def _faces(self) -> Iterator[Face]:
        always = [i for i, c in enumerate(self.constraints) if c.op == "="]
        loose = [i for i, c in enumerate(self.constraints) if c.op != "="]
        # By Carathéodory's theorem, larger sets of active constraints give no new point.
        for count in range(len(self.space.variables) - bool(always) + 1):
            for chosen in combinations(loose, count):
                active = tuple(sorted((*always, *chosen)))
                for piece in pieces([self.f, *(self.constraints[i].gap for i in active)]):
                    f, *gaps = piece.formulas
                    found = self.space.stationary(f, [*gaps, *piece.seams])
                    yield Face(active, piece.seams, found, piece.sides)

    def contains(self, x: Point, sides: Sequence[Relation] = ()) -> bool:
        return all(holds(c, self.space.variables, x) for c in (*self.constraints, *sides))

    def extreme(self, goal: str) -> Real:
        values = [candidate.f for candidate in self.candidates]
        best = min(values) if goal == "min" else max(values)
        return next((value for value in values if value == best and value.form), best)

    def optimum(self, goal: str) -> Optimum:
        value = self.extreme(goal)
        points = distinct(candidate.x for candidate in self.candidates if candidate.f == value)
        families: list[tuple[Family, tuple[Relation, ...]]] = []
        covered: list[Point] = []
        every = [(family, face) for face in self.faces for family in face.found.families]
        for family, face in sorted(every, key=lambda pair: pair[0].codimension):
            on = [x for x in points if self.space.lies_on(family, x)]
            wider = (other for other, _ in families if other.codimension < family.codimension)
            if any(all(self.space.lies_on(o, x) for x in family.samples) for o in wider):
                continue
            if any(self._runs_inside(family, face, x) for x in on):
                limits = self._limits(family, face, value)
                if not any(self._same(family, o) and limits == its for o, its in families):
                    families.append((family, limits))
                covered += [x for x in on if all(holds(c, self.space.variables, x) for c in limits)]
        return Optimum(value, [x for x in points if x not in covered], families)

    def _same(self, first: Family, second: Family) -> bool:
        pairs = ((first, second), (second, first))
        return all(self.space.lies_on(a, x) for a, b in pairs for x in b.samples)

    def _runs_inside(self, family: Family, face: Face, x: Point) -> bool:
        """Whether the family has points of the set next to x, and does not just touch it."""
        beside = self.space.around(family.equations, x)
        if any(self.contains(y, face.sides) for y in beside):
            return True
        # A surface is met by the small sphere in a curve, of which `around` gives only samples.
        if len(self.space.variables) - family.codimension < 2:
            return False
        on = distinct(c.x for c in self.candidates if self.space.lies_on(family, c.x))
        if len(on) < 2:
            return False
        weights = [k + 11 for k in range(len(on))]  # unequal, to miss any centre of symmetry
        middle = [
            Real(Fraction(fmean(map(float, column), weights)).limit_denominator(10**4))
            for column in zip(*on, strict=True)
        ]
        distance = squared_distance(self.space.variables, middle)
        nearest = self.space.stationary(distance, family.equations, family.codimension).points
        return any(y not in on and self.contains(y, face.sides) for y in nearest)

    def _crosses(self, family: Family, gap: Formula) -> bool:
        along = all(vanish([gap], self.space.variables, x) for x in family.samples)
        return not along and bool(self.space.solve([*family.equations, gap]).witnesses)

    def _limits(self, family: Family, face: Face, value: Real) -> tuple[Relation, ...]:
        """The inequalities that the family crosses or breaks, and f's value if that varies."""
        variables = self.space.variables
        closed = [Relation(c.left, c.op + "=", c.right) for c in face.sides if c.op != "!="]
        others = [c for i, c in enumerate(self.constraints) if i not in face.active]
        limits = [
            c
            for c in (*others, *closed)
            if not all(holds(c, variables, x) for x in family.samples)
            or self._crosses(family, c.gap)
        ]
        level = Relation(self.f, "=", value.formula)
        inside = [c.x for c in self.candidates if self.space.lies_on(family, c.x)]
        inside = [x for x in inside if all(holds(c, variables, x) for c in limits)]
        if not all(holds(level, variables, x) for x in inside):
            limits.append(level)
        return tuple(limits)
