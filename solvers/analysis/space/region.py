"""Makes sure that a region is bounded and not empty, and that f is continuous on it."""

import math
from collections.abc import Sequence

import numpy as np

from extremum.solvers.analysis.space.extremes import Search
from extremum.solvers.analysis.space.reals import ZERO, holds, named, place, squared_distance
from extremum.solvers.analysis.space.systems import Space
from extremum.solvers.errors import Unsolved
from extremum.solvers.formulas import Formula, Relation

Box = list[tuple[float, float]]
_EMPTY = "no point satisfies all the constraints. Check their signs"


def closed(constraints: Sequence[Relation], variables: tuple[str, ...]) -> list[Relation]:
    """With the inequalities that their own roots imply. A pole on the boundary is refused."""
    needs = dict.fromkeys(need for c in constraints for need in c.gap.domain())
    opened = [need for need in needs if need.op in ("<", ">", "!=")]
    every = list(dict.fromkeys([*constraints, *(need for need in needs if need not in opened)]))
    sound = [c for c in every if not set(c.gap.domain()) & set(opened)]
    distance = squared_distance(variables, [ZERO] * len(variables))
    for need in opened:
        pole = Relation(need.left, "=", need.right)
        if Search(distance, [*sound, pole], Space(variables)).candidates:
            raise Unsolved(
                f"a constraint is undefined where {pole.text}, so the region may not be closed. "
                "Clear the denominator, or add a constraint that keeps away from there",
                "constraints",
            )
    return every


def bounding_box(constraints: Sequence[Relation], variables: tuple[str, ...]) -> Box:
    """The range of each variable over the region."""
    rough = _between_graphs(constraints, variables)
    space = Space(variables, reach_of(rough) if rough else None)
    if rough is None:
        _check_bounded(constraints, space)
    box = []
    for name in variables:
        values = [float(c.f) for c in Search(named(name), constraints, space).candidates]
        if not values:
            raise Unsolved(_EMPTY, "constraints")
        box.append((min(values), max(values)))
    return box


def reach_of(box: Box) -> float:
    return max(abs(end) for ends in box for end in ends) + 1e-6


def _check_bounded(constraints: Sequence[Relation], space: Space) -> None:
    """Past the last stationary distance from the origin, a region meets every sphere or none."""
    distance = squared_distance(space.variables, [ZERO] * len(space.variables))
    nearest = Search(distance, constraints, space).candidates
    if not nearest:
        raise Unsolved(_EMPTY, "constraints")
    radius = math.isqrt(int(max(candidate.f for candidate in nearest).value)) + 1
    sphere = Relation(distance, "=", Formula.of(radius**2))
    if Search(named(space.variables[0]), [*constraints, sphere], space).candidates:
        raise Unsolved(
            "the region is unbounded, so the extrema need not exist. Add a constraint (the "
            'variables may be negative unless one says "x >= 0")',
            "constraints",
        )


def _between_graphs(constraints: Sequence[Relation], variables: Sequence[str]) -> Box | None:
    """A box round a region such as a <= x <= b, g(x) <= y <= h(x), where g and h are continuous."""
    ends = {name: [-math.inf, math.inf] for name in variables}
    for _ in variables:
        for constraint in constraints:
            for name in constraint.gap.names:
                slope = constraint.gap.diff(name)
                if not slope.fraction:
                    continue
                graph = -constraint.gap.substitute({name: 0}) / slope
                if name not in ends or (span := _span(graph, ends)) is None:
                    continue
                if constraint.op != (">=" if slope.fraction > 0 else "<="):
                    ends[name][1] = min(ends[name][1], span[1])
                if constraint.op != ("<=" if slope.fraction > 0 else ">="):
                    ends[name][0] = max(ends[name][0], span[0])
    box = [(low, high) for low, high in ends.values()]
    return box if math.isfinite(reach_of(box)) else None


def _span(g: Formula, ends: dict[str, list[float]]) -> tuple[float, float] | None:
    """Generous bounds on a function of at most one variable, if it has no pole between its ends."""
    if not g.names:
        return float(g), float(g)
    if len(g.names) > 1 or not all(map(math.isfinite, span := ends.get(g.names[0], [math.inf]))):
        return None
    grid = np.linspace(span[0], span[1], 2001)
    for condition in g.domain():
        gap = condition.gap.function(g.names, "numpy")(grid)
        if "=" not in condition.op.replace("!=", "") and not (gap * np.sign(gap[0]) > 1e-3).all():
            return None
    values = g.function(g.names, "numpy")(grid)
    if np.isnan(values).any():
        return None
    margin = float(abs(np.diff(values)).max())
    return float(values.min()) - margin, float(values.max()) + margin


def check_continuous(f: Formula, constraints: Sequence[Relation], space: Space) -> None:
    """Each condition of f's domain must hold all over the region. Inner ones come first."""
    for condition in f.domain():
        candidates = Search(condition.gap, constraints, space).candidates
        broken = [c.x for c in candidates if not holds(condition, space.variables, c.x)]
        if not broken and condition.op == "!=" and len({c.f.sign for c in candidates}) > 1:
            pole = [*constraints, Relation(condition.left, "=", condition.right)]
            broken = [c.x for c in Search(named(space.variables[0]), pole, space).candidates]
        if broken:
            raise Unsolved(
                f"f is undefined at {place(broken[0])}, a point of the region, since it needs "
                f"{condition.text}. Change f or the constraints"
            )
