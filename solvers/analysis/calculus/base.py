"""What the kinds of this package share."""

from collections.abc import Sequence

from extremum.solvers.formulas import Formula, parse
from extremum.solvers.limits import VARIABLES
from extremum.solvers.problem import FunctionProblem
from extremum.solvers.working import Item, each, math


class CalculusProblem(FunctionProblem):
    topic = "calculus"

    def definition(self) -> Item:
        """f(x, y) = ..."""
        return math("f(<<x>>) = <<f>>", x=each(map(parse, self.variables)), f=self.f)

    def check_point(self, key: str, point: Sequence[Formula] | None) -> None:
        VARIABLES.check(len(self.variables), "Use fewer variables.")
        if point is not None and len(point) != len(self.variables):
            raise ValueError(
                f"{key} has {len(point)} coordinates, but the variables are "
                f"{', '.join(self.variables)}. Give one for each"
            )
