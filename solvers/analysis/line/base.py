"""What the kinds of this package share."""

from typing import Self

from pydantic import model_validator

from extremum.solvers.analysis.line.spans import Span
from extremum.solvers.analysis.line.survey import Stop, survey
from extremum.solvers.errors import Unsolved
from extremum.solvers.problem import FunctionProblem, WarningCode


class LineProblem(FunctionProblem):
    topic = "one-variable"

    @model_validator(mode="after")
    def _check_one_variable(self) -> Self:
        if len(self.variables) > 1:
            raise ValueError(
                f"{self.kind} takes one variable, but there are {', '.join(self.variables)}. "
                "Give the others values under [problem.params]"
            )
        return self

    @property
    def x(self) -> str:
        return self.variables[0]

    def surveyed_inside(self, span: Span, order: int) -> tuple[list[Stop], list[WarningCode]]:
        """The survey of an f that must be defined between the ends, and a warning about those."""
        stops = survey(self.f, span.lo, span.hi, order)
        for stop in stops[:-1]:
            if not stop.right or (stop.left and not stop.value):
                raise Unsolved(
                    f"f is not defined {'at' if stop.right else 'just to the right of'} "
                    f"{self.x} = {stop.x.shown}. Choose an interval inside its domain."
                )
        gone = any(span.holds(stop.x) and not stop.value for stop in (stops[0], stops[-1]))
        return stops, ["undefined-at-end"] if gone else []
