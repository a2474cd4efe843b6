"""Local extrema subject to equations."""

from collections.abc import Mapping, Sequence
from typing import Any, Self

from pydantic import model_validator

from extremum.solvers.analysis.space import constrained_working, shown
from extremum.solvers.analysis.space.constrained import ConstrainedSearch
from extremum.solvers.analysis.space.systems import Space
from extremum.solvers.formulas import Relation
from extremum.solvers.inputs import Constraints
from extremum.solvers.limits import VARIABLES
from extremum.solvers.problem import FunctionProblem, Solution
from extremum.solvers.questions import Question
from extremum.solvers.working import Item, display, say


class Lagrange(FunctionProblem):
    kind = "lagrange"
    topic = "several-variables"
    same_work = True

    constraints: Constraints

    def relations(self) -> Sequence[Relation]:
        return self.constraints

    @model_validator(mode="after")
    def _check(self) -> Self:
        VARIABLES.check(len(self.variables), "Use fewer variables.")
        if not self.constraints:
            raise ValueError('there are no constraints. Add one, or use kind = "local-extrema"')
        for constraint in self.constraints:
            if constraint.op != "=":
                raise ValueError(
                    f"{constraint.text} is an inequality. "
                    'Write an equation, or use kind = "global-extrema"'
                )
            if not constraint.names:
                raise ValueError(f"{constraint.text} has no variable. Remove it")
        if len(self.constraints) >= len(self.variables):
            raise ValueError("the constraints leave no freedom. Give fewer of them than variables")
        return self

    def _search(self) -> ConstrainedSearch:
        return ConstrainedSearch(self.f, self.constraints, Space(self.variables))

    def solve(self) -> Solution:
        search = self._search()
        findings = search.findings
        return Solution(
            findings.answer(),
            lambda: constrained_working.working(search),
            work=len(findings.points) + len(findings.loci),
            described=findings.described(),
        )

    def task(self) -> list[Item]:
        return [
            say("lagrange.task"),
            display(shown.definition(self.f, self.variables)),
            say("lagrange.subject"),
            shown.stacked(self.constraints),
        ]

    def conventions(self) -> list[Item]:
        formulas = [self.f, *(constraint.gap for constraint in self.constraints)]
        return [say("lagrange.conventions"), *shown.edge_convention(formulas)]

    def questions(self) -> list[Question]:
        return [Question("points", "critical-points", say("space.points"), self.variables)]

    def mistakes(self) -> Mapping[str, Sequence[Mapping[str, Any]]]:
        return self._search().findings.omissions()
