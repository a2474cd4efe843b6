"""The least and greatest values on a closed bounded region: the answer and the usual slips."""

from collections.abc import Mapping, Sequence
from typing import Any

from extremum.solvers.analysis.space.checks import confirm_range
from extremum.solvers.analysis.space.extremes import Candidate, Optimum, Search
from extremum.solvers.analysis.space.findings import (
    all_points,
    conjunction,
    equation,
    in_turn,
    marked,
    point_text,
)
from extremum.solvers.analysis.space.reals import Point, distinct, holds, listed
from extremum.solvers.analysis.space.region import bounding_box, check_continuous, closed, reach_of
from extremum.solvers.analysis.space.systems import Family, Space
from extremum.solvers.formulas import Formula, Relation
from extremum.solvers.working import Item, approximately, say

GOALS = ("min", "max")


class Overall:
    def __init__(
        self, f: Formula, constraints: Sequence[Relation], variables: tuple[str, ...]
    ) -> None:
        constraints = closed(constraints, variables)
        self.box = bounding_box(constraints, variables)
        self.space = Space(variables, reach_of(self.box))
        check_continuous(f, constraints, self.space)
        self.search = Search(f, constraints, self.space)
        self.optima = {goal: self.search.optimum(goal) for goal in GOALS}
        low, high = (float(optimum.value) for optimum in self.optima.values())
        confirm_range(f, constraints, variables, self.box, (low, high))
        # The separate candidates, in the order in which they were found.
        self.points: list[Candidate] = []
        for candidate in self.search.candidates:
            if candidate.family is None and all(c.x != candidate.x for c in self.points):
                self.points.append(candidate)

    def answer(self) -> dict[str, Any]:
        answer: dict[str, Any] = {goal: best.value.plain for goal, best in self.optima.items()}
        for goal, best in self.optima.items():
            curves = [conjunction(self._relations(*family)) for family in best.families]
            words = "; ".join([*curves, *(point_text(listed(x)) for x in best.points)])
            answer[f"arg{goal}"] = words if curves else [*map(listed, best.points)]
        return marked(answer)

    def described(self) -> dict[str, Item]:
        return {
            f"arg{goal}": self.where(best) for goal, best in self.optima.items() if best.families
        }

    def where(self, optimum: Optimum) -> Item:
        curves = [self._curve(*family) for family in optimum.families]
        return in_turn([*curves, *(approximately(listed(x)) for x in optimum.points)])

    def _relations(self, family: Family, limits: Sequence[Relation]) -> list[Relation]:
        return [*map(equation, family.equations), *limits]

    def _curve(self, family: Family, limits: Sequence[Relation]) -> Item:
        if ends := self.segment(family, limits):
            return say("space.segment", a=listed(ends[0]), b=listed(ends[1]))
        return all_points(self._relations(family, limits))

    def segment(self, family: Family, limits: Sequence[Relation]) -> tuple[Point, Point] | None:
        """The ends, if the set is a line that is cut by linear conditions."""
        variables = self.space.variables
        tables = [g.polynomial(variables) for g in (*family.equations, *(c.gap for c in limits))]
        straight = all(
            table is not None and max(map(sum, table), default=0) < 2 for table in tables
        )
        if not straight or family.codimension != len(variables) - 1:
            return None
        on = distinct(
            c.x
            for c in self.search.candidates
            if self.space.lies_on(family, c.x) and all(holds(r, variables, c.x) for r in limits)
        )
        return on[0], on[-1]

    def is_inside(self, candidate: Candidate) -> bool:
        loose = [c for c in self.search.constraints if c.op != "="]
        strict = (Relation(c.left, "!=", c.right) for c in loose)
        return all(holds(relation, self.space.variables, candidate.x) for relation in strict)

    def mistakes(self) -> Mapping[str, Sequence[Mapping[str, Any]]]:
        every, size = self.search.candidates, len(self.space.variables)
        inside = [c for c in every if self.is_inside(c)]
        boundary = [c for c in every if c not in inside]
        corners = [c for c in every if len(c.face.active) >= size]
        slips = {
            "forgot-boundary": [inside, inside + corners],
            "forgot-critical-point": [boundary],
        }
        return {code: [_best_of(some) for some in sets if some] for code, sets in slips.items()}


def _best_of(candidates: Sequence[Candidate]) -> dict[str, Any]:
    answer: dict[str, Any] = {}
    for goal, best in zip(GOALS, (min, max), strict=True):
        value = best(candidate.f for candidate in candidates)
        winners = [candidate for candidate in candidates if candidate.f == value]
        answer[goal] = value.plain
        if not any(candidate.family for candidate in winners):
            answer[f"arg{goal}"] = [*map(listed, distinct(c.x for c in winners))]
    return answer
