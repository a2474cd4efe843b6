"""All critical points of a function of several variables, each with its type."""

from collections.abc import Sequence

from extremum.solvers.analysis.space import ideals, matrices
from extremum.solvers.analysis.space.degenerate import Argument, by_taylor
from extremum.solvers.analysis.space.findings import (
    TYPES,
    Critical,
    Findings,
    Locus,
    all_points,
    decided,
    equation,
    occupied,
)
from extremum.solvers.analysis.space.neighbourhood import (
    by_ball,
    by_rays,
    by_squares,
    is_inner,
    slope_at_seam,
)
from extremum.solvers.analysis.space.pieces import Piece, pieces
from extremum.solvers.analysis.space.reals import Point, Real, at, holds
from extremum.solvers.analysis.space.systems import Family, Space
from extremum.solvers.errors import Unsolved
from extremum.solvers.formulas import Formula, Relation
from extremum.solvers.working import say

_ZERO = Formula.of(0)
_UNDECIDED = "the critical points fill a curve or a surface, on which their type cannot be decided"


def critical_points(f: Formula, variables: tuple[str, ...]) -> Findings:
    if not any(f.diff(name).expanded().fraction != 0 for name in variables):
        raise Unsolved("f is constant, so every point is a minimum and a maximum. Change f")
    findings = Findings()
    for piece in pieces([f]):
        part = _Part(f, piece, Space(variables), findings)
        if piece.seams:
            part.examine_seam()
        else:
            part.examine()
    findings.points.sort(key=lambda point: point.x)
    return findings


class _Part:
    """Adds the critical points of one smooth piece to the findings."""

    def __init__(self, f: Formula, piece: Piece, space: Space, findings: Findings) -> None:
        self.f, self.piece, self.space, self.findings = f, piece, space, findings
        self.smooth, self.variables = piece.formulas[0], space.variables
        self.gradient = [self.smooth.diff(name) for name in space.variables]
        self.hessian = matrices.jacobian(self.gradient, space.variables)
        self.conditions = (*piece.sides, *self.smooth.domain())

    def examine(self) -> None:
        found = self.space.solve(self.gradient)
        for point in found.points:
            self._add_stationary(point)
        for family in found.families:
            if samples := occupied(family, self.conditions, self.space):
                self._add_family(family, samples)

    def examine_seam(self) -> None:
        """Along a seam, only a stationary point of f on the seam itself can be an extremum."""
        for family in self.space.solve(self.piece.seams).families:
            samples = self._inner(family)
            if any(slope_at_seam(self.f, self.variables, x) is None for x in samples):
                self.findings.loci.append(Locus(self._relations(family)))
        found = self.space.stationary(self.smooth, self.piece.seams)
        for point in filter(self._is_new, found.points):
            if not any(slope_at_seam(self.f, self.variables, point) or ()):
                argument = (
                    by_squares(self.f, self.variables, point)
                    or by_rays(self.f, self.variables, point)
                    or by_ball(self.f, (), self.space, point)
                )
                self._add(point, None, decided(argument, point))
        for family in found.families:
            if (samples := self._inner(family)) and not self._add_by_squares(family, samples):
                raise Unsolved(_UNDECIDED)

    def _inner(self, family: Family) -> list[Point]:
        samples = occupied(family, self.conditions, self.space)
        return [x for x in samples if is_inner([self.f], self.variables, x)]

    def _is_new(self, point: Point) -> bool:
        return (
            all(holds(side, self.variables, point) for side in self.piece.sides)
            and is_inner([self.f], self.variables, point)
            and all(known.x != point for known in self.findings.points)
        )

    def _add(self, point: Point, form: list[list[Real]] | None, how: Argument | str) -> None:
        kind, argument = (how, None) if isinstance(how, str) else (how.type, how)
        value = at(self.f, self.variables, point)
        self.findings.points.append(Critical(point, value, kind, form, argument))

    def _add_stationary(self, point: Point) -> None:
        if not self._is_new(point):
            return
        form = matrices.matrix_at(self.hessian, self.variables, point)
        how = TYPES.get(matrices.definiteness(form)) or decided(
            by_squares(self.f, self.variables, point)
            or by_taylor(self.smooth, (), self.variables, point)
            or by_ball(self.f, (), self.space, point),
            point,
        )
        self._add(point, form, how)

    def _relations(self, family: Family, *more: Relation) -> tuple[Relation, ...]:
        """The family's equations, and the conditions that cut something out of it."""
        cutting = (
            side
            for side in dict.fromkeys(self.conditions)
            if self.space.solve([*family.equations, side.gap]).witnesses
            or not all(holds(side, self.variables, x) for x in family.samples)
        )
        return (*map(equation, family.equations), *cutting, *more)

    def _value(self, samples: Sequence[Point]) -> Real | None:
        first, *others = (at(self.f, self.variables, x) for x in samples)
        return first if all(other == first for other in others) else None

    def _add_by_squares(self, family: Family, samples: Sequence[Point]) -> bool:
        value = self._value(samples)
        argument = None if value is None else by_squares(self.f, self.variables, samples[0])
        if argument:
            relations = self._relations(family)
            loci = self.findings.loci
            loci[:] = [locus for locus in loci if locus.type or locus.relations != relations]
            loci.append(Locus(relations, argument.type, value, argument.items))
        return argument is not None

    def _add_family(self, family: Family, samples: Sequence[Point]) -> None:
        """f is constant along a family, so its curvature across the family decides."""
        if self._add_by_squares(family, samples):
            return
        if family.codimension == 1:
            self._add_by_trace(family, samples)
            return
        flat = self.space.solve(
            [*family.equations, *matrices.minors(self.hessian, family.codimension)]
        )
        forms = (matrices.matrix_at(self.hessian, self.variables, x) for x in samples)
        classes = {matrices.definiteness(form).replace("semi", "") for form in forms}
        if flat.witnesses or len(classes) > 1 or not family.codimension:
            raise Unsolved(_UNDECIDED)
        kind = TYPES[classes.pop()]
        reason = say(f"space.across-{kind}")
        self.findings.loci.append(
            Locus(self._relations(family), kind, self._value(samples), [reason])
        )

    def _add_by_trace(self, family: Family, samples: Sequence[Point]) -> None:
        trace = sum((row[i] for i, row in enumerate(self.hessian)), _ZERO)
        trace = _simplified(trace, family, self.variables)
        flat = self.space.solve([*family.equations, trace])
        if flat.families:
            raise Unsolved(_UNDECIDED)
        for kind, op in (("min", ">"), ("max", "<")):
            side = Relation(trace, op, _ZERO)
            if inside := occupied(family, (*self.conditions, side), self.space):
                whole = not flat.points and all(holds(side, self.variables, x) for x in samples)
                relations = self._relations(family, *([] if whole else [side]))
                reason = say(f"space.trace-{kind}", trace=trace, where=all_points(relations))
                self.findings.loci.append(Locus(relations, kind, self._value(inside), [reason]))
        for point in flat.points:
            self._add_stationary(point)


def _simplified(g: Formula, family: Family, variables: Sequence[str]) -> Formula:
    """A shorter formula that equals g on the family."""
    tables = [each.polynomial(variables) for each in (g, *family.equations)]
    if None in tables:
        return Formula.of(g.expr.factor())
    first, *basis = (
        ideals.element(table or {}, ideals.ring_of(len(variables))) for table in tables
    )
    return ideals.as_formula(first.rem(basis) if first else first, variables)
