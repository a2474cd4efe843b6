"""What each cell of a grid search's table may hold, given the student's earlier cells."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from extremum.solvers.interval.objective import Objective
from extremum.solvers.interval.written import Written, by_steps, option, value_at
from extremum.solvers.rounding import rounded_float
from extremum.solvers.stepwise import Entry, Mistake, Numbers, Option, Results, Rules, Stop

_MOST_CONTENDERS = 12
# By how many rows a slip in a node may move the end of the table.
_LONGEST_SLIP = 3


class State(NamedTuple):
    k: int = 0
    # The node above until this row's is entered.
    x: Written | None = None
    # The nodes, with their values, that may be the best so far.
    best: tuple[tuple[Written, Written], ...] = ()


@dataclass(frozen=True)
class GridRules(Rules[State]):
    objective: Objective
    a: float
    h: float
    n: int
    used: range
    digits: int

    @cached_property
    def _is_tidy(self) -> bool:
        """Whether the nodes need no rounding, so that f owes no error to it."""
        return all(
            math.isclose(v, rounded_float(v, self.digits), rel_tol=1e-12) for v in (self.a, self.h)
        )

    def start(self) -> State:
        return State()

    def next_row(self, state: State) -> State:
        return State(state.k + 1, state.x, state.best)

    def options(self, state: State, column: str) -> Sequence[Option]:
        if column == "f":
            return [value_at(self.objective, state.x, self.digits)] if state.x else []
        rounded = rounded_float(self.h, self.digits)
        nodes = [option(self.a + state.k * h, 0, self.digits) for h in (self.h, rounded)]
        if state.x:
            nodes.append(option(state.x.value + self.h, state.x.error, self.digits))
        return nodes

    def forks(self, column: str) -> bool:
        return False

    def unusual(self, state: State, column: str) -> Sequence[Option]:
        return by_steps(self.objective, state.x, self.digits) if state.x and column == "f" else ()

    def enter(self, state: State, column: str, entry: Entry, memo: Any) -> State:
        written = Written(entry.value[0], entry.error[0])
        if column == "x" or state.x is None:
            if self._is_tidy and math.isclose(
                written.value, self.a + state.k * self.h, rel_tol=1e-14
            ):
                written = Written(written.value, 0)
            return State(state.k, written, state.best)
        sign, known = self.objective.sign, (*state.best, (state.x, written))
        bound = min([sign * f.value + f.error for _, f in known])
        best = [(x, f) for x, f in known if sign * f.value - f.error * (1 + 1e-6) <= bound]
        if len(best) > _MOST_CONTENDERS:
            del best[len(best) // 2]
        return State(state.k, state.x, tuple(best))

    def stop(self, state: State) -> Stop:
        # After a slip in a node, the count of rows and the student's own x can disagree.
        own = state.x is not None and state.x.value > self.a + (self.n - 0.5) * self.h
        if state.k >= self.n:
            return "must" if own or state.k >= self.n + _LONGEST_SLIP else "may"
        near = own and state.k >= self.n - _LONGEST_SLIP
        return "may" if near or state.k == self.used[-1] else "must-not"

    def required(self, state: State, column: str) -> bool:
        return state.k in self.used or state.k > self.n

    def plausible(self, state: State, column: str, value: Numbers) -> bool:
        return True  # no value spares the work on the other nodes

    def results(self, state: State) -> Results:
        half = 10.0**-self.digits / 2
        answers = tuple({"x": x.value, "f": f.value} for x, f in state.best)
        errors = [(x.error + half, f.error + half) for x, f in state.best]
        return Results(answers, dict(zip("xf", map(max, zip(*errors, strict=True)), strict=False)))

    def mistakes(self) -> Sequence[Mistake[State]]:
        # Which node is taken for the best does not show in the table.
        misread = [(code, f) for code, f in self.objective.misread() if code != "maximised"]
        return [Mistake(code, replace(self, objective=f)) for code, f in misread]
