"""What each cell of a table of cubic interpolation may hold, given the earlier cells."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from extremum.solvers.interval.hermite import Hermite, Knot
from extremum.solvers.interval.objective import Objective
from extremum.solvers.interval.written import Written, by_steps, copy_of, option, value_at
from extremum.solvers.stepwise import Entry, Mistake, Numbers, Option, Results, Rules, Stop

COLUMNS = ("a", "b", "x", "f", "derivative")
# A wrong end that leaves less of the interval than this is no slip.
_LEAST_PART = 0.4
# A slip that ends the search does not shrink the derivative this many times.
_TOO_LUCKY = 10


class State(NamedTuple):
    # The row above: its ends and its new point. Knots hold `Written` numbers here.
    above: tuple[Knot, Knot, Knot] | None = None
    # This row's ends, then the cells of its new point.
    ends: tuple[Knot, ...] = ()
    new: tuple[Written, ...] = ()
    left: bool = True


@dataclass(frozen=True)
class CubicRules(Rules[State]):
    objective: Objective
    slope: Objective
    interval: tuple[float, float]
    eps: float
    digits: int
    # Whether the wrong part is kept.
    contrary: bool = False

    @cached_property
    def way(self) -> Hermite:
        return Hermite(self.objective.sign)

    def start(self) -> State:
        return State()

    def next_row(self, state: State) -> State:
        return State((state.ends[0], state.ends[1], Knot(*state.new)))

    def _computed(self, x: Written) -> Knot:
        f, slope = (g.near(x.value, x.error, self.digits) for g in (self.objective, self.slope))
        return Knot(x, Written(*f), Written(*slope))

    def _end(self, state: State, second: bool, left: bool) -> Knot | None:
        """The knot above that becomes this end."""
        if state.above is None:
            return None
        a, b, new = state.above
        return ((a, new) if left else (new, b))[second]

    def options(self, state: State, column: str) -> Sequence[Option]:
        if column in ("a", "b"):
            second = column == "b"
            if state.above is None:
                return [option(self.interval[second], 0, self.digits, True)]
            slope = state.above[2].slope
            left = (self.objective.sign * slope.value > 0) != self.contrary
            sides = [left, not left] if abs(slope.value) <= slope.error else [left]
            knots = {side: self._end(state, second, side) for side in sides}
            chosen = {state.left: self._end(state, True, state.left)} if second else knots
            return [copy_of(knot.x, self.digits, side) for side, knot in chosen.items() if knot]
        if column == "x":
            return list(self._vertices(*state.ends))
        return [value_at(self._function(column), state.new[0], self.digits)]

    def unusual(self, state: State, column: str) -> Sequence[Option]:
        if column in ("f", "derivative"):
            return by_steps(self._function(column), state.new[0], self.digits)
        if column != "x":
            return ()
        # f and f' at the first ends are worked out off the table.
        a, b = (self._by_steps(end.x) for end in state.ends)
        vertices = (self._vertex([*left, *right]) for left, right in zip(a, b, strict=True))
        return [copy_of(vertex, self.digits) for vertex in vertices]

    def _function(self, column: str) -> Objective:
        return self.objective if column == "f" else self.slope

    def _by_steps(self, x: Written) -> list[Knot]:
        values, slopes = (g.by_steps(x.value, self.digits) for g in (self.objective, self.slope))
        pairs = zip(values, slopes, strict=True)
        return [Knot(x, Written(f, x.error), Written(slope, x.error)) for f, slope in pairs]

    def _vertices(self, a: Knot, b: Knot) -> Iterator[Option]:
        """From the values in the table, and from values computed afresh."""
        for ends in ((self._computed(a.x), self._computed(b.x)), (a, b)):
            with suppress(ArithmeticError):
                yield copy_of(self._vertex([*ends[0], *ends[1]]), self.digits)

    def _vertex(self, inputs: Sequence[Written]) -> Written:
        def at(values: Sequence[float]) -> float:
            x: float = self.way.vertex(Knot(*values[:3]), Knot(*values[3:]))[2]
            return x

        values = [written.value for written in inputs]
        x, unit = at(values), 10.0**-self.digits
        # z, w and the share of the interval may be rounded on the way.
        length = abs(values[3] - values[0])
        error = length * unit * (0.5 + 1 / (abs(values[2]) + abs(values[5]) + unit))
        for i, written in enumerate(inputs):
            moved = [*values[:i], written.value + written.error, *values[i + 1 :]]
            with suppress(ArithmeticError):
                error += abs(at(moved) - x)
        return Written(x, min(error, length))

    def enter(self, state: State, column: str, entry: Entry, memo: Any) -> State:
        written = Written(entry.value[0], entry.error[0])
        if column not in ("a", "b"):
            return state._replace(new=(*state.new, written))
        source = self._end(state, column == "b", memo)
        copied = source and abs(source.x.value - written.value) <= source.x.error + written.error
        knot = source._replace(x=written) if source and copied else self._computed(written)
        above = state.above if column == "a" else None
        return State(above, (*state.ends, knot), (), memo)

    def stop(self, state: State) -> Stop:
        slope = state.new[2]
        excess = abs(slope.value) - self.eps
        return "must-not" if excess > slope.error else "must" if excess < -slope.error else "may"

    def plausible(self, state: State, column: str, value: Numbers) -> bool:
        if column == "f":
            return True
        expected = self.options(state, column)
        if not expected:
            return False
        right = expected[0].value[0]
        if column == "derivative":
            return not self._shortcut(value[0], right)
        if column == "x":
            theirs, ours = abs(self.slope(value[0])), abs(self.slope(right))
            lucky = ours > self.eps >= theirs and ours > _TOO_LUCKY * theirs
            return not (lucky or self._shortcut(theirs, ours))
        if column == "b":
            a = state.ends[0].x.value
            return value[0] - a >= _LEAST_PART * (right - a)
        end = self._end(state, True, expected[0].memo)
        b = end.x.value if end else self.interval[1]
        return b - value[0] >= _LEAST_PART * (b - right)

    def _shortcut(self, slope: float, right: float) -> bool:
        """Whether a wrong value meets the stopping rule while the right one is far from it."""
        return abs(slope) <= self.eps and abs(right) > 5 * self.eps

    def results(self, state: State) -> Results:
        x, f, _ = state.new
        computed = value_at(self.objective, x, self.digits)
        answers = tuple({"x": x.value, "f": value} for value in (computed.value[0], f.value))
        return Results(answers, {"x": x.error + 10.0**-self.digits / 2, "f": computed.tolerance[0]})

    def mistakes(self) -> Sequence[Mistake[State]]:
        # The derivative is taken rightly, and the calculator then errs in both formulas.
        slopes = dict(self.slope.misread())
        return [
            Mistake("wrong-part", replace(self, contrary=True), habit=False),
            *(
                Mistake(code, replace(self, objective=f, slope=slopes.get(code, self.slope)))
                for code, f in self.objective.misread()
            ),
        ]
