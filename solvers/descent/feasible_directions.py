"""The method of feasible directions, under linear constraints and x ≥ 0."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Literal, Self

from pydantic import model_validator

from extremum.solvers.descent.iteration.directions import antigradient
from extremum.solvers.descent.iteration.method import Heading, Leg, Method, Row, Stopping
from extremum.solvers.descent.iteration.objective import Objective
from extremum.solvers.descent.iteration.region import Region
from extremum.solvers.descent.iteration.stationary import Nature, bends_down
from extremum.solvers.descent.iteration.strides import LineSearch
from extremum.solvers.descent.iteration.vectors import Num, Vector, dot, floats, norm
from extremum.solvers.descent.iterative import SearchingDescent
from extremum.solvers.descent.working.boundary import BoundaryKey, boundary_working
from extremum.solvers.descent.working.key import Key
from extremum.solvers.descent.working.shown import Shown, function_of, sign_of
from extremum.solvers.formulas import Relation, Undefined
from extremum.solvers.inputs import Constraints
from extremum.solvers.working import Item, display, say, system


@dataclass(frozen=True)
class BestFeasible:
    """The antigradient inside the region, and on its boundary the best feasible direction."""

    region: Region
    normalises: bool = True

    def active(self, method: Method, row: Row) -> tuple[int, ...]:
        # By hand a point is on a boundary because the step went there, whatever rounding did.
        known = row.legs[-1].stride.active if row.legs else ()
        blur = 10.0**-method.pencil.digits / 2 if method.pencil.rounds else 0
        return tuple(sorted({*known, *self.region.active(row.x, blur)}))

    def residual(self, method: Method, row: Row) -> Vector:
        return self.region.projection(antigradient(method, row).vector, self.active(method, row))[0]

    def __call__(self, method: Method, row: Row) -> Heading:
        vector, active = self.residual(method, row), self.active(method, row)
        if not active or not self.normalises or not any(vector):
            return Heading(vector, active=active)
        length = _length(vector)
        if "direction" in method.pencil.rounds:
            unit = method.pencil.vector("direction", tuple(c / length for c in vector))
            return Heading(unit, active=active)
        return Heading(vector, active=active, length=length)


def _length(vector: Vector) -> Num:
    square = dot(vector, vector)
    if isinstance(square, Fraction):
        root = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
        if root**2 == square:
            return root
    return norm(vector)


class FeasibleDirections(SearchingDescent):
    kind = "feasible-directions"

    constraints: Constraints
    stop: Literal["norm"] = "norm"

    def relations(self) -> tuple[Relation, ...]:
        return self.constraints

    @cached_property
    def region(self) -> Region:
        return Region.of(self.constraints, self.variables)

    @property
    def stopping(self) -> Stopping:
        return replace(super().stopping, test="feasible")

    def method(self, objective: Objective) -> Method:
        rule, search = BestFeasible(self.region), LineSearch(self.grid, self.region)
        return Method(objective, rule, search, self.stopping, residual=rule.residual)

    def own_mistakes(self, method: Method) -> dict[str, Method]:
        free = Method(self.objective, antigradient, LineSearch(self.grid), self.stopping)
        return {
            "not-normalised": replace(method, direction=BestFeasible(self.region, False)),
            "left-the-region": free,
        }

    def is_feasible(self, x: Vector, blur: float) -> bool:
        return not self.region.violated(x, blur)

    @property
    def _final_walls(self) -> tuple[int, ...]:
        return BestFeasible(self.region).active(self.right_method, self.right_run.last)

    def nature(self) -> Nature:
        if not (active := self._final_walls):
            return super().nature()
        x = floats(self.right_run.last.x)
        try:
            if bends_down(self.objective, x, partial(self.region.tangent, active=active)):
                return "saddle"
            convex = self.objective.quadratic and not bends_down(self.objective, x)
        except Undefined:
            return "undecided"
        return "optimum" if convex else "undecided"

    def key(self) -> Key:
        return BoundaryKey(*self.key_parts, self.region, self._final_walls)

    def task(self) -> list[Item]:
        relations = dict.fromkeys(wall.relation for wall in self.region.walls)
        goal, f = say(f"descent.{self.goal}"), function_of(self.objective)
        return [say("feasible-directions.task", goal=goal, f=f), display(system(relations))]

    def sheet_rules(self) -> list[Item]:
        rule = say("feasible-directions.rule", sign=sign_of(self.objective, ""))
        return [rule, self.search_rule(), say("feasible-directions.cut")]

    def leg_working(self, leg: Leg, k: int, shown: Shown) -> list[Item]:
        return boundary_working(leg, k, shown, self.region, self.grid)

    @model_validator(mode="after")
    def _check_feasible(self) -> Self:
        if broken := self.region.violated(self.start):
            raise ValueError(
                f"x0 breaks the constraint {broken[0].relation.text}. Start at a feasible point"
            )
        return self
